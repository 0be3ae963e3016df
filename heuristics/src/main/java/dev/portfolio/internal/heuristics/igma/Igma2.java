package dev.portfolio.internal.heuristics.igma;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.toolkit.subproblem.BranchAndBound;
import dev.portfolio.internal.heuristics.toolkit.subproblem.PendingSolve;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Stepwise;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Tree;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Variety;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.distance.Distance;
import dev.portfolio.internal.model.analysis.distance.Norm;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * IGMA2, Algorithm 3 of Melo, Fampa and Raupp, "Integrality gap minimization heuristics for binary mixed integer
 * nonlinear programming" (2018). At each node of a depth-first NLP tree, with the relaxed point {@code (x~, y~)}, solve
 *
 * <pre>min Σ β_j y_j (1 - y_j)   subject to   g(x, y) <= 0,   ||x - x~|| <= ω,   y in the node's bounds,</pre>
 *
 * then round the result and complete it.
 */
public final class Igma2 extends Stepwise {
    static final Setting<Double> RADIUS = Setting.number(
            "igma2.radius", 0.05, 0, 1e6, "The ball around a relaxed point has the radius 1 + ceil(this * variables).");

    public static final HeuristicType TYPE = new HeuristicType(
            "igma2",
            "Depth-first NLP tree that minimises the integrality gap near each relaxed point",
            HeuristicType.Role.BOTH,
            false,
            List.of(RADIUS, Gap.GAMMA, Gap.EARLY_EXIT),
            Igma2::new);

    private static final NlpOptions OPTIONS =
            NlpOptions.DEFAULT.withIterations(PendingSolve.NLP_ITERATIONS).impatiently();

    /** A depth-first tree finds most of what it will find in its first dives. */
    private static final int PROMISING_NODES = 20;

    private final Gap gap;
    private final int[] continuous;
    private final double radius;
    private @Nullable BranchAndBound search;
    private int trees;
    private long nodes;

    private Igma2(Context context) {
        super(context);
        gap = new Gap(context);
        continuous = IntStream.range(0, problem.variableCount())
                .filter(j -> !problem.isInteger(j) && !problem.isFixed(j))
                .toArray();
        int variables = context.isWhole() ? context.model().variableCount() : problem.variableCount();
        radius = 1 + Math.ceil(context.settings().get(RADIUS) * variables);
    }

    @Override
    public boolean hasStalled() {
        return trees > 1 || nodes > PROMISING_NODES;
    }

    @Override
    protected Outcome step(Deadline deadline) {
        nodes++;
        BranchAndBound current = search;
        if (current == null) {
            double[] start =
                    trees++ == 0 ? context.relaxation().point(deadline) : Variety.relaxedPoint(context, deadline);
            search = new BranchAndBound(context, new Tree(context, problem, Tree.Order.DEPTH, start), this::roundNear);
        } else if (!current.explore(pending)) {
            search = null;
            return current.conclusion().orElse(Outcome.PAUSED);
        }
        return Outcome.PAUSED;
    }

    private void roundNear(Problem node, double[] relaxed, Deadline unused) {
        Problem ball = new Distance(Norm.L2, continuous, relaxed).atMost(radius, node);
        gap.minimise(
                pending,
                ball,
                relaxed,
                OPTIONS,
                (least, later) ->
                        context.completer().complete(least.isNearlyFeasible() ? least.point() : relaxed, later));
    }
}
