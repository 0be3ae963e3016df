package dev.portfolio.internal.actors.planning;

import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.amendment.Amendment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The plan that the user would get now, and the bound that goes with it. It tells the run's listeners of both.
 *
 * <p>Where changes cost, the search bounds the objective plus that cost. Less the cost of the leading plan, that is a bound on the
 * objective of every plan with no more changes, and it is the one that is reported. Thread-safe.
 */
final class Leader {
    /** Cleaning changes an objective by less than this gap. */
    private static final double SAME_PLAN = 1e-6;

    private final Model model;
    private final Amendment restriction;
    private final LiveRun handle;
    private final List<Result.Improvement> trace = new ArrayList<>();
    private Optional<Incumbent> plan = Optional.empty();

    /** On the first goal's search, in the user's sense; not finite if there is none. */
    private double searchBound = Double.NaN;

    Leader(Model model, Amendment restriction, LiveRun handle) {
        this.model = model;
        this.restriction = restriction;
        this.handle = handle;
    }

    /** Takes the events of the first goal's stage. */
    synchronized void follow(Event event) {
        OptionalDouble before = bound();
        if (event instanceof Event.Bound proven) {
            searchBound = proven.value();
        } else if (event instanceof Event.Improved improved && !isLeading(improved.incumbent())) {
            plan = Optional.of(improved.incumbent());
            trace.add(Result.Improvement.of(improved.incumbent()));
            handle.publish(event);
        }
        if (!bound().equals(before)) {
            handle.publish(new Event.Bound(event.seconds(), bound().orElse(Double.NaN)));
        }
    }

    /** Takes the events of a stage whose bounds say nothing of the reported objective. */
    void followPlans(Event event) {
        if (event instanceof Event.Improved) {
            follow(event);
        }
    }

    void announce(Incumbent better) {
        follow(new Event.Improved(better));
    }

    /** Takes a stage's final plan, which is mostly the last that it announced without its noise. */
    synchronized void settle(Incumbent clean) {
        if (plan.isEmpty() || Result.gap(plan.get().objective(), clean.objective()) > SAME_PLAN) {
            announce(clean);
            return;
        }
        Incumbent found = plan.get();
        Incumbent credited =
                new Incumbent(found.seconds(), clean.objective(), found.heuristic(), clean.point(), found.work());
        plan = Optional.of(credited);
        trace.set(trace.size() - 1, Result.Improvement.of(credited));
    }

    synchronized Optional<Incumbent> plan() {
        return plan;
    }

    synchronized double searchBound() {
        return searchBound;
    }

    synchronized OptionalDouble bound() {
        boolean charges = restriction.distances().stream().anyMatch(distance -> distance.cost() > 0);
        if (!Double.isFinite(searchBound) || (charges && plan.isEmpty())) {
            return OptionalDouble.empty();
        }
        double least = model.flipIfMaximising(searchBound);
        if (plan.isPresent()) {
            least = Math.min(
                    least - restriction.cost(plan.get().point()),
                    model.flipIfMaximising(plan.get().objective()));
        }
        return OptionalDouble.of(model.flipIfMaximising(least));
    }

    synchronized List<Result.Improvement> trace() {
        return List.copyOf(trace);
    }

    /** A stage announces its start, which is the plan of the stage before. */
    private boolean isLeading(Incumbent found) {
        return plan.filter(known -> Arrays.equals(known.point(), found.point())).isPresent();
    }
}
