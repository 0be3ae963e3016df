package dev.portfolio.internal.heuristics.bounding;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.subsolver.RelaxedSearch;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.solvers.Deadline;
import java.util.List;

/**
 * Branch and cut on the whole of a small model, with our own simplex. It restarts often and keeps its cuts and nogoods, so it
 * soon branches on the integers that cause the conflicts. That finds first solutions where feasibility is a combinatorial puzzle.
 */
public final class Branching implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
            "branch",
            "Depth-first branch and cut with restarts, on a small model's linear relaxation",
            HeuristicType.Role.CONSTRUCTS,
            true,
            List.of(),
            Branching::new);

    private static final int SHORTEST_RUN = 200;

    private static final double FIRST_SECONDS = 0.7;

    private final Context context;
    private final RelaxedSearch search;
    private int runs;

    private Branching(Context context) {
        this.context = context;
        search = new RelaxedSearch(context, context.problem(), Starts.middle(context.problem()));
    }

    @Override
    public Outcome run(Slice slice) {
        if (context.structure().integers().length == 0) {
            return new Outcome.Skipped("no integers");
        } else if (search.isTooLarge()) {
            return new Outcome.Skipped("too many variables for a dense simplex");
        }
        // Until there is a solution, a second turn comes only after everyone's first.
        Deadline pause = runs == 0 && context.board().incumbent().isEmpty()
                ? slice.stop().within(FIRST_SECONDS)
                : slice.pause();
        while (!pause.expired() && !(slice.over() && context.board().incumbent().isPresent())) {
            context.board().incumbent().map(Solution::point).ifPresent(search::guideBy);
            // The ruler sequence: mostly short runs, and now and then one of any length.
            long nodes = (long) SHORTEST_RUN * Integer.lowestOneBit(++runs);
            if (search.search(context.board().best(), nodes, pause)) {
                return new Outcome.Exhausted();
            }
        }
        return Outcome.PAUSED;
    }
}
