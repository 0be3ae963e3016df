package dev.portfolio.internal.heuristics.toolkit.proofs;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.board.Board;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Optional;

/** Decides when a search for {@link Rays} is worth its LP. A local search may walk along a ray for ever, with no solver saying so. */
public final class Unboundedness {
    /** Without a bound, an incumbent is suspect that is this many times as deep as the last suspect. */
    private static final double DEEPER = 1e4;

    private final Context context;
    private double suspectBelow;

    public Unboundedness(Context context) {
        this.context = context;
        // Whether a linear model is unbounded does not depend on the solution, so its first is asked.
        suspectBelow = context.problem().isLinear() ? Double.POSITIVE_INFINITY : -DEEPER * DEEPER;
    }

    /** Whether a solution that is new since the last call leads on to objectives that fall without limit. */
    public boolean isShown(Deadline deadline) {
        return context.board()
                .verifier()
                .takeRunaway()
                .or(this::suspectIncumbent)
                .filter(solution -> new Rays(context, solution).exist(deadline))
                .isPresent();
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
