package dev.portfolio.internal.heuristics.toolkit.subproblem;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Optional;

/** Depth-first branch and bound over NLPs, a node at a time. It prunes on the newest incumbent of any worker. */
public final class BranchAndBound {
    private static final double INTEGRAL = 1e-4;

    /** Looks for solutions at a node whose relaxed point is fractional. It may begin another solve. */
    @FunctionalInterface
    public interface Visitor {
        void visit(Problem node, double[] relaxed, Deadline deadline);
    }

    private final Context context;
    private final Tree tree;
    private final ObjectiveCut cut;
    private final Visitor visitor;

    public BranchAndBound(Context context, Tree tree, Visitor visitor) {
        this.context = context;
        this.tree = tree;
        this.visitor = visitor;
        cut = ObjectiveCut.finest(context);
    }

    /** Begins to solve one node, when no solve is pending. Returns false if there was none left. */
    public boolean explore(PendingSolve pending) {
        Optional<Tree.Node> next = tree.next();
        double level = cut.level();
        if (next.isEmpty()) {
            return false;
        }
        Tree.Node node = next.get();
        if (node.value() >= level) {
            tree.prune();
        } else {
            tree.subproblem(node, level)
                    .ifPresent(subproblem -> tree.relax(
                            pending,
                            node,
                            subproblem,
                            level,
                            (relaxed, deadline) -> examine(node, subproblem, relaxed, deadline)));
        }
        return true;
    }

    /** Returns what the exhausted tree proves, if anything. It must have covered the whole search problem. */
    public Optional<Outcome> conclusion() {
        double level = cut.level();
        return tree.proves(level) ? Optional.of(tree.conclusion(level)) : Optional.empty();
    }

    private void examine(Tree.Node node, Problem subproblem, Solution relaxed, Deadline deadline) {
        if (subproblem.fractionality(relaxed.point()) <= INTEGRAL) {
            context.completer().accept(relaxed.point(), deadline);
        } else {
            visitor.visit(subproblem, relaxed.point(), deadline);
        }
        if (relaxed.objective() >= cut.level()) {
            tree.prune();
        } else {
            tree.branch(node, subproblem, relaxed.point(), relaxed.objective());
        }
    }
}
