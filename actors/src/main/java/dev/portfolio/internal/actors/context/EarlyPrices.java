package dev.portfolio.internal.actors.context;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.plan.PricedPlan;
import dev.portfolio.internal.worker.wire.Report;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** What the workers have priced during the search: the best such solution, and how long the last solve took. Thread-safe. */
public final class EarlyPrices {
    private Optional<PricedPlan> plan = Optional.empty();
    private double objective = Double.POSITIVE_INFINITY;
    private OptionalDouble seconds = OptionalDouble.empty();

    public synchronized void add(Report.PricedEarly priced) {
        seconds = OptionalDouble.of(priced.seconds());
        if (priced.plan().isPresent() && priced.objective() < objective) {
            plan = priced.plan();
            objective = priced.objective();
        }
    }

    synchronized OptionalDouble seconds() {
        return seconds;
    }

    /** Returns the plan if it has a solution's integers, and was priced from one whose objective is the same to a relative tolerance. */
    public synchronized Optional<PricedPlan> of(Model model, double[] point, double minimised, double tolerance) {
        return plan.filter(priced -> Math.abs(objective - minimised) <= tolerance * Math.max(1, Math.abs(minimised))
                && IntStream.range(0, point.length)
                        .allMatch(j -> !model.integer()[j] || Math.rint(point[j]) == Math.rint(priced.point()[j])));
    }
}
