package dev.portfolio.internal.model.io.nl;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Graph;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.io.text.Numbers;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Stream;

/**
 * Writes expressions in the text .nl format, with only those operators that every release of the AMPL Solver Library
 * knows. A node with several users is written once, as a defined variable.
 */
final class ExpressionWriter {
    private static final int SMALL = 100;
    private static final int ROWS = 1;
    private static final int OBJECTIVE = 2;

    /** Defined variables come in this order of their users, so each still comes after its operands. */
    private static final int[] USERS = {ROWS | OBJECTIVE, ROWS, OBJECTIVE};

    /** Text to write, or a node to expand. */
    private sealed interface Piece {}

    private record Text(String lines) implements Piece {}

    private record Node(Expression node) implements Piece {}

    private final NlOrder order;
    private final List<Expression> defined = new ArrayList<>();
    private final IdentityHashMap<Expression, Integer> definedNumbers = new IdentityHashMap<>();
    private final int[] definedCounts = new int[USERS.length];

    ExpressionWriter(NlOrder order, List<Expression> rows, Expression objective) {
        this.order = order;
        // Two sums, with weights that keep them from being folded, make one graph of everything.
        Expression ofRows = Expression.sum(rows).times(2);
        Expression ofObjective = objective.times(2);
        Graph graph = new Graph(ofRows.plus(ofObjective));
        int[] uses = new int[graph.size()];
        int[] users = new int[graph.size()];
        for (int v = graph.size() - 1; v >= 0; v--) {
            Expression node = graph.node(v);
            users[v] |= (node.equals(ofRows) ? ROWS : 0) | (node.equals(ofObjective) ? OBJECTIVE : 0);
            for (int k = 0; k < node.operandCount(); k++) {
                uses[graph.operand(v, k)] += mentions(node);
                users[graph.operand(v, k)] |= users[v];
            }
        }
        boolean[] guarded = smallAndGuarded(graph);
        for (int kind = 0; kind < USERS.length; kind++) {
            for (int v = 0; v < graph.size(); v++) {
                if (uses[v] > 1
                        && !guarded[v]
                        && users[v] == USERS[kind]
                        && graph.node(v).operandCount() > 0) {
                    definedNumbers.put(graph.node(v), order.variables().length + defined.size());
                    defined.add(graph.node(v));
                    definedCounts[kind]++;
                }
            }
        }
    }

    /**
     * A defined variable must have a value everywhere, so a node that only the branches of conditions use is better
     * repeated, if it is small.
     */
    private static boolean[] smallAndGuarded(Graph graph) {
        boolean[] always = new boolean[graph.size()];
        always[graph.size() - 1] = true;
        for (int v = graph.size() - 1; v >= 0; v--) {
            int evaluated = graph.node(v).op() == Op.IF ? 1 : graph.node(v).operandCount();
            for (int k = 0; always[v] && k < evaluated; k++) {
                always[graph.operand(v, k)] = true;
            }
        }
        boolean[] guarded = new boolean[graph.size()];
        int[] sizes = new int[graph.size()];
        for (int v = 0; v < graph.size(); v++) {
            sizes[v] = 1;
            for (int k = 0; k < graph.node(v).operandCount(); k++) {
                sizes[v] = Math.min(SMALL, sizes[v] + mentions(graph.node(v)) * sizes[graph.operand(v, k)]);
            }
            guarded[v] = !always[v] && sizes[v] < SMALL;
        }
        return guarded;
    }

    /** Returns how often, at most, an operand is written for one use by this node. */
    private static int mentions(Expression node) {
        return node.op() == Op.SIGNED_POWER ? 3 : 1;
    }

    /** Returns the last line of the header. */
    String definedCounts() {
        return " " + definedCounts[0] + " " + definedCounts[1] + " " + definedCounts[2] + " 0 0\n";
    }

    void writeDefinedVariables(Appendable out) throws IOException {
        for (Expression node : defined) {
            out.append("V" + definedNumbers.get(node) + " 0 0\n");
            write(expand(node), out);
        }
    }

    void write(Expression root, Appendable out) throws IOException {
        write(List.of(new Node(root)), out);
    }

    static String finite(double value) {
        if (!Double.isFinite(value)) {
            throw new InputException(
                    "An expression holds the constant " + value + ". Look for missing data or a division by zero.");
        }
        return Numbers.format(value);
    }

    private void write(List<Piece> first, Appendable out) throws IOException {
        Deque<Piece> pending = new ArrayDeque<>(first);
        while (!pending.isEmpty()) {
            Piece piece = pending.pop();
            if (piece instanceof Text text) {
                out.append(text.lines).append('\n');
            } else if (piece instanceof Node next) {
                Integer number = definedNumbers.get(next.node);
                List<Piece> pieces = number == null ? expand(next.node) : List.of(new Text("v" + number));
                for (int k = pieces.size() - 1; k >= 0; k--) {
                    pending.push(pieces.get(k));
                }
            }
        }
    }

    private List<Piece> expand(Expression node) {
        return switch (node.op()) {
            case CONSTANT -> List.of(number(node.constantPart()));
            case VARIABLE -> List.of(new Text("v" + order.position(node.index())));
            case SUM -> sum(node);
            case POWER -> List.of(new Text("o5"), operand(node, 0), number(node.constantPart()));
            case EXPONENTIAL -> List.of(new Text("o5"), number(node.constantPart()), operand(node, 0));
            case LOGISTIC -> List.of(new Text("o3\nn1\no0\nn1\no44\no16"), operand(node, 0));
            case SIGNED_POWER -> List.of(new Node(signedPower(node.operand(0), node.constantPart())));
            case MIN -> applied("o11\n2", node);
            case MAX -> applied("o12\n2", node);
            case IF -> join(condition(node.operand(0)), List.of(operand(node, 1), operand(node, 2)));
            case LESS, LESS_OR_EQUAL, EQUAL -> join(comparison(node), List.of(number(1), number(0)));
            default -> applied("o" + Operators.code(node.op()), node);
        };
    }

    private static Expression signedPower(Expression base, double exponent) {
        return exponent > 1
                ? base.times(Expression.of(Op.ABS, base).pow(exponent - 1))
                : Operators.signedPower(base, Expression.constant(exponent));
    }

    /** Starts an if-then-else. The format keeps truth values and numbers apart. */
    private List<Piece> condition(Expression node) {
        return Operators.isComparison(node) && !definedNumbers.containsKey(node)
                ? comparison(node)
                : List.of(new Text("o35\no30"), new Node(node), number(0));
    }

    private static List<Piece> comparison(Expression node) {
        return applied("o35\no" + Operators.code(node.op()), node);
    }

    private static List<Piece> sum(Expression node) {
        List<Piece> pieces = new ArrayList<>();
        int count = node.operandCount() + (node.constantPart() == 0 ? 0 : 1);
        if (count > 1) {
            pieces.add(new Text(count == 2 ? "o0" : "o54\n" + count));
        }
        if (node.constantPart() != 0) {
            pieces.add(number(node.constantPart()));
        }
        for (int k = 0; k < node.operandCount(); k++) {
            if (node.weight(k) != 1) {
                pieces.add(new Text(node.weight(k) == -1 ? "o16" : "o2\nn" + finite(node.weight(k))));
            }
            pieces.add(operand(node, k));
        }
        return pieces;
    }

    private static List<Piece> applied(String operator, Expression node) {
        return node.operandCount() == 1
                ? List.of(new Text(operator), operand(node, 0))
                : List.of(new Text(operator), operand(node, 0), operand(node, 1));
    }

    private static List<Piece> join(List<Piece> first, List<Piece> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private static Piece operand(Expression node, int k) {
        return new Node(node.operand(k));
    }

    private static Piece number(double value) {
        return new Text("n" + finite(value));
    }
}
