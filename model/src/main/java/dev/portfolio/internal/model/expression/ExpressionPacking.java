package dev.portfolio.internal.model.expression;

import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Packer;
import dev.portfolio.internal.model.util.Unpacker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntFunction;

/** The packed form of expressions. They arrive node for node, and what they shared they still share. */
public final class ExpressionPacking {
    private static final Op[] OPS = Op.values();
    private static final Expression[] NO_OPERANDS = {};

    private ExpressionPacking() {}

    /**
     * Each node follows its operands, and refers to one as {@code 2 j} for variable {@code j}, or {@code 2 k + 1} for the {@code k}-th
     * node written.
     */
    public static void pack(List<Expression> roots, Packer out) {
        IdentityHashMap<Expression, Integer> references = new IdentityHashMap<>();
        List<Expression> path = new ArrayList<>();
        IntList nextOperand = new IntList();
        int[] rootReferences = new int[roots.size()];
        int written = 0;
        for (int r = 0; r < rootReferences.length; r++) {
            rootReferences[r] = reference(roots.get(r), references);
            if (rootReferences[r] < 0) {
                path.add(roots.get(r));
                nextOperand.add(0);
            }
            while (!path.isEmpty()) {
                int top = path.size() - 1;
                Expression node = path.get(top);
                int k = nextOperand.get(top);
                while (k < node.operandCount() && reference(node.operand(k), references) >= 0) {
                    k++;
                }
                nextOperand.set(top, k);
                if (k < node.operandCount()) {
                    path.add(node.operand(k));
                    nextOperand.add(0);
                } else {
                    path.remove(top);
                    nextOperand.removeLast();
                    packNode(node, references, out.flag(true));
                    rootReferences[r] = 2 * written++ + 1;
                    references.put(node, rootReferences[r]);
                }
            }
        }
        out.flag(false).indices(rootReferences);
    }

    public static List<Expression> unpack(int variableCount, Unpacker in) {
        Expression[] variables = new Expression[variableCount];
        Arrays.setAll(variables, Expression::variable);
        List<Expression> nodes = new ArrayList<>();
        IntFunction<Expression> referred = k -> k % 2 == 0 ? variables[k / 2] : nodes.get(k / 2);
        while (in.flag()) {
            Op op = in.tag(OPS);
            double constant = in.number();
            int count = in.count();
            Expression[] operands = count == 0 ? NO_OPERANDS : new Expression[count];
            double[] weights = op == Op.SUM ? new double[count] : Expression.NO_WEIGHTS;
            for (int k = 0; k < count; k++) {
                operands[k] = referred.apply(in.count());
                if (op == Op.SUM) {
                    weights[k] = in.number();
                }
            }
            nodes.add(new Expression(op, operands, weights, constant));
        }
        return Arrays.stream(in.indices()).mapToObj(referred).toList();
    }

    private static void packNode(Expression node, IdentityHashMap<Expression, Integer> references, Packer out) {
        out.tag(node.op()).number(node.constantPart()).count(node.operandCount());
        for (int k = 0; k < node.operandCount(); k++) {
            out.count(reference(node.operand(k), references));
            if (node.op() == Op.SUM) {
                out.number(node.weight(k));
            }
        }
    }

    /** Returns -1 for a node that has not been written. */
    private static int reference(Expression node, IdentityHashMap<Expression, Integer> references) {
        return node.op() == Op.VARIABLE ? 2 * node.index() : references.getOrDefault(node, -1);
    }
}
