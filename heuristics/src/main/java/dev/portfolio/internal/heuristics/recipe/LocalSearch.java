package dev.portfolio.internal.heuristics.recipe;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.subproblem.BranchAndBound;
import dev.portfolio.internal.heuristics.toolkit.subproblem.ObjectiveCut;
import dev.portfolio.internal.heuristics.toolkit.subproblem.PendingSolve;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Tree;
import dev.portfolio.internal.heuristics.toolkit.subsolver.Polisher;
import dev.portfolio.internal.heuristics.toolkit.subsolver.RelaxedSearch;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.OpenMip;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import org.jspecify.annotations.Nullable;

/**
 * RECIPE's local search, in stages: solve the relaxation from the sample, then search the sub-MINLP until one solver settles the matter.
 * Our branch and cut searches a small one first, then SCIP where it may, and then NLP branch and bound from the relaxed point. Each prunes
 * on the newest incumbent of any worker.
 */
final class LocalSearch implements AutoCloseable {
    private static final NlpOptions RELAXATION = NlpOptions.DEFAULT
            .withTolerance(1e-5)
            .withIterations(PendingSolve.NLP_ITERATIONS)
            .impatiently();
    private static final double POLISHING_SHARE = 0.4;

    /** Branch and cut begins again from its root after a multiple of this many nodes, with what it has learnt. */
    private static final int SHORTEST_RUN = 500;

    private enum Stage {
        RELAX,
        CUTS,
        SCIP,
        TREE,
        DONE
    }

    private final Context context;
    private final Problem subproblem;
    private final double seconds;
    private final PendingSolve pending;
    private final ObjectiveCut cut;
    private final Polisher polisher;
    private Stage stage = Stage.RELAX;
    private double stageSeconds;
    private double[] start;
    private @Nullable RelaxedSearch cuts;
    private int runs;
    private @Nullable OpenMip scip;
    private @Nullable BranchAndBound tree;
    private boolean complete;

    /** Each search of the sub-MINLP gets that many seconds, over as many slices as it takes. */
    LocalSearch(Context context, Problem subproblem, double[] sample, double seconds) {
        this.context = context;
        this.subproblem = subproblem;
        this.seconds = seconds;
        start = sample;
        pending = new PendingSolve(context);
        cut = ObjectiveCut.finest(context);
        polisher = new Polisher(context, POLISHING_SHARE) {
            @Override
            public double cutoff() {
                return cut.level();
            }
        };
    }

    /** Takes a step, and returns whether there are more. */
    boolean advance(Deadline deadline) {
        long begun = Work.ticks();
        Stage next = stage;
        if (pending.isBusy()) {
            pending.advance(deadline);
        } else {
            next = switch (stage) {
                case RELAX -> relax();
                case CUTS -> branchAndCut(deadline);
                case SCIP -> searchGlobally(deadline);
                case TREE -> exploreNode();
                case DONE -> Stage.DONE;
            };
        }
        // The relaxation, which is on the pending when the next stage begins, is not charged to it.
        stageSeconds = next == stage && cuts != null ? stageSeconds + Work.secondsSince(begun) : 0;
        stage = next;
        return stage != Stage.DONE;
    }

    /** Whether a search came to its end in time. */
    boolean isComplete() {
        return complete;
    }

    @Override
    public void close() {
        pending.close();
        if (scip != null) {
            scip.close();
        }
    }

    private Stage relax() {

        pending.nlp(subproblem, start, RELAXATION, (relaxed, deadline) -> {
            if (relaxed.isNearlyFeasible()) {
                start = relaxed.point();
                context.completer().complete(start, deadline);
            }
        });
        return Stage.CUTS;
    }

    /** It finds the optimum of a convex subproblem, so no other search need follow there. */
    private Stage branchAndCut(Deadline deadline) {
        boolean convex = context.structure().convexity().isConvex();
        if (cuts == null) {
            cuts = new RelaxedSearch(context, subproblem, start);
        }
        if (cuts.isTooLarge()) {
            return Stage.SCIP;
        } else if (stageSeconds >= seconds) {
            return convex || cuts.best().isPresent() ? Stage.DONE : Stage.SCIP;
        }
        double before = context.board().best();
        cuts.guideBy(context.board().incumbent().map(Solution::point).orElse(start));
        long nodes = (long) SHORTEST_RUN * Integer.lowestOneBit(++runs);
        if (!cuts.search(before, nodes, deadline.within(seconds - stageSeconds))) {
            return Stage.CUTS;
        }
        complete = convex || context.board().best() < before;
        return complete ? Stage.DONE : Stage.SCIP;
    }

    private Stage searchGlobally(Deadline deadline) {
        if (scip == null && context.canSolveGlobally(subproblem)) {
            scip = context.solvers()
                    .beginMip(subproblem, polisher.options().withCutoff(cut.level()))
                    .orElse(null);
        }
        if (scip == null || stageSeconds >= seconds) {
            return Stage.TREE;
        }
        polisher.until(deadline);
        MipResult result = scip.resume(seconds - stageSeconds, deadline);
        result.points().forEach(context.board()::offer);
        if (result.status() == MipResult.Status.STOPPED && deadline.expired()) {
            return Stage.SCIP;
        }
        complete = result.isComplete() && context.board().incumbent().isPresent();
        return complete || !result.points().isEmpty() ? Stage.DONE : Stage.TREE;
    }

    private Stage exploreNode() {
        if (stageSeconds >= seconds) {
            return Stage.DONE;
        } else if (tree == null) {
            tree = new BranchAndBound(
                    context,
                    new Tree(context, subproblem, Tree.Order.DEPTH, start),
                    (node, relaxed, limit) -> context.completer().complete(relaxed, limit));
        }
        complete = !tree.explore(pending);
        return complete ? Stage.DONE : Stage.TREE;
    }
}
