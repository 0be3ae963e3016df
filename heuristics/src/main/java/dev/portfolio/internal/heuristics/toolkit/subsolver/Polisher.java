package dev.portfolio.internal.heuristics.toolkit.subsolver;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.mip.Partner;
import java.util.Optional;

/**
 * Gives SCIP the NLP solver that its OR-Tools build lacks: it polishes the solutions of a search, and completes its
 * integral LP points in a bounded share of the time.
 */
public class Polisher implements Partner {
    /** The part of the time that completions may take, so that the search keeps most of it. */
    private static final double USUAL_SHARE = 0.3;

    /** A subproblem's last hundredth of a percent is not worth proving. */
    private static final double GAP = 1e-4;

    private final Context context;
    private final double share;
    private Deadline deadline = Deadline.after(0);
    private long begunNanos;
    private long spentNanos;
    private Optional<Solution> best = Optional.empty();

    public Polisher(Context context) {
        this(context, USUAL_SHARE);
    }

    public Polisher(Context context, double share) {
        this.context = context;
        this.share = share;
    }

    /** Searches a subproblem in the variables of the search for solutions below a cutoff. */
    public final MipResult search(Problem subproblem, double cutoff, Deadline end) {
        until(end.extended());
        MipOptions options = options().withCutoff(cutoff).withGap(GAP);
        MipResult result = context.solvers().mip(subproblem, options, end);
        result.best()
                .filter(context.completer()::isNew)
                .ifPresent(point -> keep(context.completer().accept(point, deadline)));
        return result;
    }

    /** Returns options under which a search works with this polisher. */
    public final MipOptions options() {
        return MipOptions.DEFAULT
                .withSeed(context.random().nextInt())
                .withListener(this::solution)
                .withPartner(this);
    }

    /** Starts the clock for a stretch of search. */
    public final void until(Deadline end) {
        deadline = end;
        begunNanos = Work.ticks();
        spentNanos = 0;
    }

    /** Returns the best solution that has passed through here. */
    public final Optional<Solution> best() {
        return best;
    }

    @Override
    public final boolean wantsIntegralPoint() {
        return spentNanos <= share * (Work.ticks() - begunNanos);
    }

    @Override
    public final void integralPoint(double[] point) {
        long begun = Work.ticks();
        keep(context.completer().complete(point, deadline));
        spentNanos += Work.ticks() - begun;
    }

    /** Takes a solution of the search. */
    public final void solution(double[] point) {
        long begun = Work.ticks();
        keep(context.completer().accept(point, deadline));
        spentNanos += Work.ticks() - begun;
    }

    @Override
    public double cutoff() {
        return best.map(Solution::objective).orElse(Double.POSITIVE_INFINITY);
    }

    private void keep(Optional<Solution> found) {
        if (found.isPresent()
                && (best.isEmpty() || found.get().objective() < best.get().objective())) {
            best = found;
        }
    }
}
