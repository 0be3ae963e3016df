package dev.portfolio.internal.model.io.nl;

import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Graph;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.util.DoubleList;
import dev.portfolio.internal.model.util.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A row or an objective in the two parts that a .nl file has.
 *
 * @param variables all that occur, in increasing order
 * @param coefficients the linear one of each
 * @param nonlinear whether each occurs in the rest
 * @param rest the constant and all that is not linear
 */
record SplitBody(int[] variables, double[] coefficients, boolean[] nonlinear, Expression rest) {
    static SplitBody of(Expression body) {
        Graph graph = new Graph(body);
        int[] variables = variablesOf(graph);
        double[] coefficients = new double[variables.length];
        boolean[] nonlinear = new boolean[variables.length];
        Reach reach = new Reach(graph);
        List<Expression> parts = new ArrayList<>();
        DoubleList partWeights = new DoubleList();
        double constant = 0;
        for (int v = 0; v < graph.size(); v++) {
            Expression node = graph.node(v);
            if (node.op() == Op.VARIABLE) {
                int k = Arrays.binarySearch(variables, node.index());
                coefficients[k] += reach.weights[v];
                nonlinear[k] |= reach.inner[v];
            } else if (reach.outer[v] && node.op().arity() <= 0) {
                constant += reach.weights[v] * node.constantPart();
            } else if (reach.outer[v]) {
                parts.add(node);
                partWeights.add(reach.weights[v]);
            }
        }
        Expression rest = Expression.sum(constant, partWeights.toArray(), parts.toArray(new Expression[0]));
        return new SplitBody(variables, coefficients, nonlinear, rest);
    }

    private static int[] variablesOf(Graph graph) {
        IntList found = new IntList();
        for (int v = 0; v < graph.size(); v++) {
            if (graph.node(v).op() == Op.VARIABLE) {
                found.add(graph.node(v).index());
            }
        }
        return found.toSortedSet();
    }

    /** How the root reaches each node: through sums alone (outer, with a weight), through another operator, or both. */
    private static final class Reach {
        final boolean[] outer;
        final boolean[] inner;
        final double[] weights;

        Reach(Graph graph) {
            outer = new boolean[graph.size()];
            inner = new boolean[graph.size()];
            weights = new double[graph.size()];
            outer[graph.size() - 1] = true;
            weights[graph.size() - 1] = 1;
            for (int v = graph.size() - 1; v >= 0; v--) {
                Expression node = graph.node(v);
                for (int k = 0; k < node.operandCount(); k++) {
                    int operand = graph.operand(v, k);
                    inner[operand] |= inner[v] || node.op() != Op.SUM;
                    if (outer[v] && node.op() == Op.SUM) {
                        outer[operand] = true;
                        weights[operand] += weights[v] * node.weight(k);
                    }
                }
            }
        }
    }
}
