package dev.portfolio.internal.heuristics.igma;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.toolkit.subproblem.ObjectiveCut;
import dev.portfolio.internal.heuristics.toolkit.subproblem.PendingSolve;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Stepwise;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Tree;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Variety;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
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

    /** The paper's iteration limit. */
    private static final NlpOptions OPTIONS = NlpOptions.DEFAULT.withIterations(6000);

    /** The fourth tree asks for a thousandth of the first one's improvement. */
    private static final int PROMISING_TREES = 3;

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
    public boolean hasStalled() {
        return trees > PROMISING_TREES || patience > FIRST_PATIENCE;
    }

    @Override
    protected Outcome step(Deadline deadline) {
        Tree current = tree;
        if (current == null) {
            tree = new Tree(context, problem, context.settings().get(ORDER), rootStart(deadline));
            fruitlessNodes = 0;
            return Outcome.PAUSED;
        } else if (fruitlessNodes++ > patience && (cut.shrink() || !current.isConvex())) {
            patience += patience / 2;
            tree = null;
            return Outcome.PAUSED;
        }
        Optional<Tree.Node> node = current.next();
        if (node.isEmpty()) {
            return exhausted(current);
        }
        current.subproblem(node.get(), cut.level())
                .ifPresent(subproblem -> minimiseGap(
                        current,
                        node.get(),
                        subproblem,
                        (point, later) -> examine(current, node.get(), subproblem, point, later)));
        return Outcome.PAUSED;
    }

    private void examine(Tree current, Tree.Node node, Problem subproblem, double[] point, Deadline deadline) {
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

    /** Hands on a point of the node under the cut, of locally least gap if possible, unless the tree has dealt with the node. */
    private void minimiseGap(Tree current, Tree.Node node, Problem subproblem, PendingSolve.Then<double[]> then) {
        Runnable relax = () -> current.relax(
                pending, node, subproblem, cut.level(), (relaxed, deadline) -> then.accept(relaxed.point(), deadline));
        if (subproblem.freeIntegers().length == 0) {
            relax.run();
        } else if (!Gap.hasOneCell(subproblem)) {
            // The relaxation chooses the cells, and so makes sure that they hold a point.
            current.relax(
                    pending,
                    node,
                    subproblem,
                    cut.level(),
                    (relaxed, unused) -> gap.minimise(
                            pending,
                            cut.appliedTo(subproblem),
                            relaxed.point(),
                            node.options(OPTIONS),
                            (result, deadline) -> then.accept(
                                    result.isNearlyFeasible() ? result.point() : relaxed.point(), deadline)));
        } else {
            gap.minimise(
                    pending, cut.appliedTo(subproblem), node.start(), node.options(OPTIONS), (result, deadline) -> {
                        boolean infeasible = result.status() == NlpResult.Status.INFEASIBLE;
                        if (result.isFeasible() || (result.isNearlyFeasible() && !infeasible && !current.isConvex())) {
                            then.accept(result.point(), deadline);
                        } else if (current.isConvex()) {
                            // A failed solve of a concave problem proves nothing. The convex relaxation does.
                            relax.run();
                        } else if (!infeasible) {
                            current.setAside(node, subproblem, result.point());
                        }
                    });
        }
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
