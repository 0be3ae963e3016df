package dev.portfolio.internal.model.expression;

import dev.portfolio.internal.model.util.IntList;
import java.util.stream.IntStream;

/** A weight times a tape, whose input {@code k} is the variable {@code variables[k]}. The variables are distinct. */
public record Term(double weight, Tape tape, int[] variables) {
    /** Compiles an expression as it stands, so that its value and its domain are exactly those written. */
    public static Term of(Expression expression) {
        Graph graph = new Graph(expression);
        IntList found = new IntList();
        for (int v = 0; v < graph.size(); v++) {
            if (graph.node(v).op() == Op.VARIABLE) {
                found.add(graph.node(v).index());
            }
        }
        int[] variables = found.toSortedSet();
        return new Term(1, new Tape(graph, variables), variables);
    }

    /** Returns the value, weight included, or NaN where it is undefined. */
    public double value(double[] x) {
        return Sweeper.current().value(this, x);
    }

    /** Whether it is the product of its variables, each once. */
    public boolean isMonomial() {
        return tape.size() == 2 * tape.inputCount() - 1
                && IntStream.range(tape.inputCount(), tape.size()).allMatch(v -> tape.op(v) == Op.PRODUCT);
    }

    /** Returns the expression, without the weight. */
    public Expression toExpression() {
        return tape.toExpression(k -> Expression.variable(variables[k]));
    }
}
