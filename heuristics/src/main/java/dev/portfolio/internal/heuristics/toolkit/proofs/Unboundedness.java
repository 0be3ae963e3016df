package dev.portfolio.internal.heuristics.toolkit.proofs;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.board.Board;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipOptions;
import java.util.Optional;

/** Decides when a search for {@link Rays} is worth its LP. A local search may walk along a ray for ever, with no solver saying so. */
public final class Unboundedness {
    /** Without a bound, an incumbent is suspect that is this many times as deep as the last suspect. */
    private static final double DEEPER = 1e4;

    private final Context context;
    private double suspectBelow;
    private boolean started;

    public Unboundedness(Context context) {
        this.context = context;
        // Whether a linear model is unbounded does not depend on the solution, so its first is asked.
        suspectBelow = context.problem().isLinear() ? Double.POSITIVE_INFINITY : -DEEPER * DEEPER;
    }

    /** Whether a solution that is new since the last call leads on to objectives that fall without limit. */
    public boolean isShown(Deadline deadline) {
        startAnLp(deadline);
        return context.board()
                .verifier()
                .takeRunaway()
                .or(this::suspectIncumbent)
                .filter(solution -> new Rays(context, solution).exist(deadline))
                .isPresent();
    }

    /** A ray needs a solution to start from, and a solver that finds an LP unbounded gives none. */
    private void startAnLp(Deadline deadline) {
        Problem problem = context.problem();
        if (!started
                && context.board().incumbent().isEmpty()
                && context.board().bound() == Double.NEGATIVE_INFINITY
                && problem.isLinear()
                && problem.freeIntegers().length == 0) {
            Deadline brief = context.solvers().withGrace(deadline.within(1), problem);
            context.solvers()
                    .mip(problem.minimising(Formula.ZERO), MipOptions.DEFAULT, brief)
                    .best()
                    .ifPresent(context.board()::offer);
        }
        started = true;
    }

    private Optional<double[]> suspectIncumbent() {
        Board board = context.board();
        if (board.bound() > Double.NEGATIVE_INFINITY || board.best() >= suspectBelow) {
            return Optional.empty();
        }
        suspectBelow = DEEPER * Math.min(board.best(), -DEEPER);
        return board.incumbent().map(Solution::point);
    }
}
