package dev.portfolio.internal.bench.score;

import dev.portfolio.internal.bench.results.Measurement.Improvement;
import dev.portfolio.internal.bench.results.RecordedRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A run held against the best known value.
 *
 * @param bestKnown empty if there is no reference and no run found a solution
 * @param steps the improvements that came in time
 */
public record Score(RecordedRun run, OptionalDouble bestKnown, List<Step> steps) {
    /** A solution found at the deadline needs a moment to be reported. */
    private static final double REPORTING_SECONDS = 0.5;

    /** An improvement, with its gap and with its time cut to the budget. */
    public record Step(double seconds, double objective, double gap, String heuristic) {}

    public static Score of(RecordedRun run, OptionalDouble bestKnown) {
        List<Step> steps = new ArrayList<>();
        for (Improvement found : inTime(run)) {
            double gap = new Gap(bestKnown.orElse(found.objective()), run.maximises()).of(found.objective());
            if (steps.isEmpty() || gap <= steps.get(steps.size() - 1).gap()) {
                double seconds = Math.min(found.seconds(), run.configuration().seconds());
                steps.add(new Step(seconds, found.objective(), gap, found.heuristic()));
            }
        }
        return new Score(run, bestKnown, List.copyOf(steps));
    }

    static List<Improvement> inTime(RecordedRun run) {
        return run.measurement().trace().stream()
                .filter(found -> found.seconds() <= run.configuration().seconds() + REPORTING_SECONDS)
                .toList();
    }

    public double budget() {
        return run.configuration().seconds();
    }

    public Optional<Step> first() {
        return steps.stream().findFirst();
    }

    public Optional<Step> last() {
        return steps.isEmpty() ? Optional.empty() : Optional.of(steps.get(steps.size() - 1));
    }

    public double gap() {
        return gapAt(budget());
    }

    /** Returns the gap at a time, which is 1 before the first solution. */
    public double gapAt(double seconds) {
        double gap = 1;
        for (Step step : steps) {
            gap = step.seconds() <= seconds ? step.gap() : gap;
        }
        return gap;
    }

    /** Returns when the run first had a solution within a gap. Every solution is within 1. */
    public OptionalDouble secondsTo(double gap) {
        return steps.stream()
                .filter(step -> step.gap() <= gap)
                .mapToDouble(Step::seconds)
                .findFirst();
    }

    public boolean isWithin(double gap) {
        return secondsTo(gap).isPresent();
    }

    /** Returns the primal integral: the gap averaged over the budget. */
    public double integral() {
        double area = 0;
        double gap = 1;
        double since = 0;
        for (Step step : steps) {
            area += gap * (step.seconds() - since);
            gap = step.gap();
            since = step.seconds();
        }
        return (area + gap * (budget() - since)) / budget();
    }

    /** Whether the run is better than the reference by more than rounding explains. */
    public boolean beatsReference() {
        Double reference = run.reference();
        return reference != null
                && last().filter(step -> new Gap(step.objective(), run.maximises()).of(reference) > Gap.BEST)
                        .isPresent();
    }
}
