package dev.portfolio.internal.heuristics.bounding;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.board.Domain;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.solvers.bounds.BoundTightening;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** One sweep of {@link BoundTightening} over the nonlinear variables, on a solved root LP and below the incumbent. */
final class Tightening implements Heuristic {

    private final Context context;
    private final Problem box;
    private final BoundTightening sweep;

    /** The objective that no point in the new box need beat. */
    private final double level;

    Tightening(Context context, RootBound root) {
        this.context = context;
        box = root.box();
        level = Domain.levelFor(context.board().best());
        Problem linear = root.relaxation().problem();
        sweep = new BoundTightening(
                box,
                linear.withRows(root.bindingCuts()).withRow(Row.atMost(linear.objective(), level)),
                wanted(context, box));
    }

    /** Returns the variables on whose bounds the envelopes depend. */
    static int[] wanted(Context context, Problem box) {
        return context.structure().convexity().isConvex()
                ? new int[0]
                : IntStream.range(0, box.variableCount())
                        .filter(j -> context.structure().isNonlinear(j) && !box.isBinary(j) && !box.isFixed(j))
                        .toArray();
    }

    @Override
    public Outcome run(Slice slice) {
        return sweep.resume(slice.pause(), slice.stop()) ? new Outcome.Exhausted() : Outcome.PAUSED;
    }

    /** Shares the new bounds, and returns the problem within them if they are worth another root LP. */
    Optional<Problem> conclude() {
        Optional<Problem> tightened = sweep.tightened();
        tightened.ifPresent(tighter -> context.board().domain().share(tighter, level));
        return tightened.filter(
                tighter -> Arrays.stream(wanted(context, box)).anyMatch(j -> Domain.isTighter(tighter, box, j)));
    }

    @Override
    public void close() {
        sweep.close();
    }
}
