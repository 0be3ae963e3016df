package dev.portfolio.internal.model.expression;

import dev.portfolio.internal.model.util.DoubleList;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * An expression as flat arrays. Nodes {@code 0 .. inputCount() - 1} are its inputs, operands come before their users,
 * and the last node is the result. A tape does not know which variables feed it (a {@link Term} does), so terms of one
 * shape share a tape. Immutable.
 */
public final class Tape {
    final int inputs;
    final Op[] ops;
    final double[] constants;

    /** The operands of node {@code v} are the edges {@code edgeStart[v] .. edgeStart[v + 1] - 1}. */
    final int[] edgeStart;

    final int[] edgeNode;
    final double[] edgeWeight;

    /** Made when first needed. Threads may race to make it, which is harmless since it is immutable. */
    private @Nullable HessianPlan hessianPlan;

    Tape(int inputs, Op[] ops, double[] constants, int[] edgeStart, int[] edgeNode, double[] edgeWeight) {
        this.inputs = inputs;
        this.ops = ops;
        this.constants = constants;
        this.edgeStart = edgeStart;
        this.edgeNode = edgeNode;
        this.edgeWeight = edgeWeight;
    }

    /** Compiles a graph whose variables, in increasing order, are {@code variables}. */
    Tape(Graph graph, int[] variables) {
        inputs = variables.length;
        int[] position = new int[graph.size()];
        int count = inputs;
        for (int v = 0; v < graph.size(); v++) {
            Expression node = graph.node(v);
            position[v] = node.op() == Op.VARIABLE ? Arrays.binarySearch(variables, node.index()) : count++;
        }
        ops = new Op[count];
        Arrays.fill(ops, 0, inputs, Op.VARIABLE);
        constants = new double[count];
        edgeStart = new int[count + 1];
        IntList targets = new IntList();
        DoubleList weights = new DoubleList();
        for (int v = 0; v < graph.size(); v++) {
            Expression node = graph.node(v);
            if (node.op() != Op.VARIABLE) {
                ops[position[v]] = node.op();
                constants[position[v]] = node.constantPart();
                for (int k = 0; k < node.operandCount(); k++) {
                    targets.add(position[graph.operand(v, k)]);
                    weights.add(node.op() == Op.SUM ? node.weight(k) : 1);
                }
                edgeStart[position[v] + 1] = targets.size();
            }
        }
        edgeNode = targets.toArray();
        edgeWeight = weights.toArray();
    }

    public int inputCount() {
        return inputs;
    }

    public int size() {
        return ops.length;
    }

    public Op op(int node) {
        return ops[node];
    }

    public double constant(int node) {
        return constants[node];
    }

    public int operandCount(int node) {
        return edgeStart[node + 1] - edgeStart[node];
    }

    public int operand(int node, int k) {
        return edgeNode[edgeStart[node] + k];
    }

    /** Returns the weight of an operand of a sum. */
    public double weight(int node, int k) {
        return edgeWeight[edgeStart[node] + k];
    }

    public boolean isSmooth() {
        return Arrays.stream(ops).allMatch(Op::isSmooth);
    }

    /** Whether any of its operators {@link Op#jumps}. */
    public boolean jumps() {
        for (Op op : ops) {
            if (op.jumps()) {
                return true;
            }
        }
        return false;
    }

    /** Rebuilds the expression on other inputs, folding what has become constant. */
    public Expression toExpression(IntFunction<Expression> input) {
        Work.charge(80L * size());
        Expression[] built = new Expression[size()];
        for (int v = 0; v < built.length; v++) {
            built[v] = v < inputs ? input.apply(v) : rebuild(v, built);
        }
        return built[built.length - 1];
    }

    /** Returns the expression of one operator node, given those of the nodes before it. */
    public Expression rebuild(int node, Expression[] built) {
        int edge = edgeStart[node];
        return switch (ops[node].arity()) {
            case 0 -> Expression.constant(constants[node]);
            case 1 -> Expression.of(ops[node], built[edgeNode[edge]], constants[node]);
            case 2 -> Expression.of(ops[node], built[edgeNode[edge]], built[edgeNode[edge + 1]]);
            case 3 ->
                Expression.ifThenElse(built[edgeNode[edge]], built[edgeNode[edge + 1]], built[edgeNode[edge + 2]]);
            default -> {
                Expression[] operands = new Expression[operandCount(node)];
                Arrays.setAll(operands, k -> built[edgeNode[edge + k]]);
                yield Expression.sum(
                        constants[node], Arrays.copyOfRange(edgeWeight, edge, edge + operands.length), operands);
            }
        };
    }

    HessianPlan hessianPlan() {
        HessianPlan plan = hessianPlan;
        if (plan == null) {
            plan = new HessianPlan(this);
            hessianPlan = plan;
        }
        return plan;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Tape that
                && Arrays.equals(ops, that.ops)
                && Arrays.equals(edgeStart, that.edgeStart)
                && Arrays.equals(edgeNode, that.edgeNode)
                && Arrays.equals(edgeWeight, that.edgeWeight)
                && Arrays.equals(constants, that.constants);
    }

    @Override
    public int hashCode() {
        // An enum's own hash differs from one process to the next.
        int shape = 0;
        for (Op op : ops) {
            shape = 31 * shape + op.name().hashCode();
        }
        return Objects.hash(shape, Arrays.hashCode(edgeNode), Arrays.hashCode(edgeWeight), Arrays.hashCode(constants));
    }
}
