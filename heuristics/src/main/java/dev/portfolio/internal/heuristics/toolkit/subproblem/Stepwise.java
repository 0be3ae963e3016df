package dev.portfolio.internal.heuristics.toolkit.subproblem;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Optional;

/** A search for integer values that advances in short steps. It can pause after any, and within the sub-solves on its pending. */
public abstract class Stepwise implements Heuristic {
    protected final Context context;
    protected final Problem problem;

    /** The integer variables that are not fixed. */
    protected final int[] integers;

    protected final PendingSolve pending;

    private long workedNanos;

    protected Stepwise(Context context) {
        this.context = context;
        problem = context.problem();
        integers = context.structure().integers();
        pending = new PendingSolve(context);
    }

    @Override
    public final Outcome run(Slice slice) {
        Outcome outcome = objection().<Outcome>map(Outcome.Skipped::new).orElse(Outcome.PAUSED);
        while (outcome instanceof Outcome.Paused) {
            if (problem.objective().size() == 0 && context.board().incumbent().isPresent()) {
                return new Outcome.Exhausted();
            } else if (slice.over()) {
                break;
            }
            long begun = Work.ticks();
            if (pending.isBusy()) {
                pending.advance(slice.stop());
            } else {
                outcome = step(slice.stop());
            }
            workedNanos += Work.ticks() - begun;
        }
        return outcome;
    }

    @Override
    public void close() {
        pending.close();
    }

    /** Returns how long all its steps so far have taken. */
    protected final double workedSeconds() {
        return workedNanos * 1e-9;
    }

    /** Returns why this does not apply to the problem. */
    protected Optional<String> objection() {
        return integers.length == 0 ? Optional.of("no integer variables") : Optional.empty();
    }

    /** Takes one step when the pending is empty, and returns {@link Outcome#PAUSED} if there are more. */
    protected abstract Outcome step(Deadline deadline);
}
