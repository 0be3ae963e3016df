package dev.portfolio.internal.heuristics.igma;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.subproblem.ObjectiveCut;
import dev.portfolio.internal.heuristics.subproblem.Stepwise;
import dev.portfolio.internal.heuristics.subproblem.Tree;
import dev.portfolio.internal.heuristics.subproblem.Variety;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * IGMA1, Algorithm 2 of Melo, Fampa and Raupp, "Integrality gap minimization heuristics for binary mixed integer
 * nonlinear programming" (2018). Each node of a tree minimises the integrality gap under the objective cut:
 *
 * <pre>min Σ β_j y_j (1 - y_j)   subject to   g(x, y) <= 0,   f(x, y) <= z - ε,   y in the node's bounds.</pre>
 *
 * An integral solution is polished, and the node solved again under the tighter cut. A fractional one is branched on,
 * and an infeasible node is pruned. When the tree is exhausted or stalls, a new one begins with a smaller {@code ε}.
 */
public final class Igma1 extends Stepwise {
    static final Setting<Tree.Order> ORDER = Setting.choice(
            "igma1.order", Tree.Order.BEST, "Which node is next: that of least gap, the deepest or the oldest.");
    static final Setting<Double> ABSOLUTE = Setting.number(
            "igma1.absolute", 1e-4, 0, 1e9, "The least improvement that the objective cut asks for at first.");
    static final Setting<Double> RELATIVE = Setting.number(
            "igma1.relative",
            0.1,
            0,
            1,
            "The same as a share of the incumbent's objective. The larger of the two counts.");

    public static final HeuristicType TYPE = new HeuristicType(
            "igma1",
            "Branch and bound that minimises the integrality gap under an objective cut",
            HeuristicType.Role.BOTH,
            true,
            List.of(ORDER, ABSOLUTE, RELATIVE, Gap.GAMMA, Gap.EARLY_EXIT),
            Igma1::new);

    private static final int FIRST_PATIENCE = 50;

    private final Gap gap;
    private final ObjectiveCut cut;
    private @Nullable Tree tree;
    private int trees;

    /** A tree that takes this many nodes without an improvement has stalled. */
    private long patience = FIRST_PATIENCE;

    private long fruitlessNodes;

    private Igma1(Context context) {
        super(context);
        gap = new Gap(context);
        cut = new ObjectiveCut(
                context, context.settings().get(ABSOLUTE), context.settings().get(RELATIVE));
    }

    @Override
    protected Outcome step(Deadline deadline) {
        Tree current = tree;
        if (current == null) {
            tree = new Tree(context, problem, context.settings().get(ORDER), rootStart(deadline));
            fruitlessNodes = 0;
            return Outcome.PAUSED;
        }
        Optional<Tree.Node> node = current.next();
        if (node.isEmpty()) {
            return exhausted(current);
        }
        current.subproblem(node.get(), cut.level())
                .ifPresent(subproblem -> explore(current, node.get(), subproblem, deadline));
        if (++fruitlessNodes > patience && (cut.shrink() || !current.isConvex())) {
            patience += patience / 2;
            tree = null;
        }
        return Outcome.PAUSED;
    }

    private void explore(Tree current, Tree.Node node, Problem subproblem, Deadline deadline) {
        Optional<double[]> solved = minimiseGap(current, node, subproblem, deadline);
        if (solved.isEmpty()) {
            return;
        }
        double[] point = solved.get();
        double before = context.board().best();
        if (gap.isNearlyIntegral(point)) {
            context.completer().accept(point, deadline);
        }
        if (context.board().best() < before) {
            fruitlessNodes = 0;
            current.putBack(node);
        } else {
            current.branch(node, subproblem, point, gap.of(point));
        }
    }

    /** Returns a point of the node under the cut, of locally least gap if possible. Empty if the tree has dealt with it. */
    private Optional<double[]> minimiseGap(Tree current, Tree.Node node, Problem subproblem, Deadline deadline) {
        if (!Gap.hasOneCell(subproblem)) {
            // The relaxation chooses the cells, and so makes sure that they hold a point.
            return current.relax(node, subproblem, cut.level(), deadline).map(relaxed -> {
                NlpResult result = gap.minimise(cut.appliedTo(subproblem), relaxed.point(), deadline);
                return result.isFeasible() ? result.point() : relaxed.point();
            });
        }
        if (subproblem.freeIntegers().length > 0) {
            NlpResult result = gap.minimise(cut.appliedTo(subproblem), node.start(), deadline);
            if (result.isFeasible()) {
                return Optional.of(result.point());
            } else if (deadline.expired() || !current.isConvex()) {
                current.giveUp(node, result.point(), deadline);
                return Optional.empty();
            }
        }
        // A failed solve of a concave problem proves nothing. The convex relaxation does.
        return current.relax(node, subproblem, cut.level(), deadline).map(Solution::point);
    }

    private Outcome exhausted(Tree current) {
        double level = cut.level();
        boolean proven = current.proves(level);
        tree = null;
        if (!proven) {
            cut.cycle();
            return Outcome.PAUSED;
        }
        return cut.shrink() ? Outcome.PAUSED : current.conclusion(level);
    }

    private double[] rootStart(Deadline deadline) {
        if (trees++ == 0) {
            return context.relaxation().point(deadline);
        }
        double[] relaxed = Variety.relaxedPoint(context, deadline);
        return Variety.shaken(problem, relaxed, context.random().nextDouble(), context.random());
    }
}
