package dev.portfolio.internal.model.expression;

import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/**
 * Runs tapes forwards and backwards. It holds one thread's scratch arrays, which grow to the largest tape seen, so an
 * evaluation allocates nothing.
 */
final class Sweeper {
    private static final ThreadLocal<Sweeper> CURRENT = ThreadLocal.withInitial(Sweeper::new);

    private final Partials partials = new Partials();
    private double[] values = {};
    private double[] adjoints = {};

    /** For each node: its second partials in the first operand, across, and in the second operand. */
    private double[] curvatures = {};

    /** For each edge: the partial of the user in that operand. */
    private double[] slopes = {};

    private double[] gradients = {};

    static Sweeper current() {
        return CURRENT.get();
    }

    double value(Term term, double[] x) {
        Tape tape = load(term, x);
        double[] value = values;
        Work.charge(20 + 18L * (tape.ops.length - tape.inputs) + 3L * tape.edgeNode.length);
        int size = tape.ops.length;
        for (int v = tape.inputs; v < size; v++) {
            Op op = tape.ops[v];
            int edge = tape.edgeStart[v];
            value[v] = switch (op.arity()) {
                case 1 -> op.apply(value[tape.edgeNode[edge]], tape.constants[v]);
                case 2 -> op.apply(value[tape.edgeNode[edge]], value[tape.edgeNode[edge + 1]]);
                case 3 -> choose(tape, edge);
                default -> sum(tape, v);
            };
        }
        return term.weight() * value[size - 1];
    }

    /** Adds {@code factor} times the term's gradient to a dense array. */
    void addGradient(Term term, double[] x, double factor, double[] gradient) {
        differentiate(term, x, factor);
        int[] variables = term.variables();
        for (int k = 0; k < variables.length; k++) {
            gradient[variables[k]] += adjoints[k];
        }
    }

    /** Adds {@code factor} times the term's Hessian: entry {@code e} of its plan goes to {@code slots[offset + e]}. */
    void addHessian(Term term, double[] x, double factor, int[] slots, int offset, double[] hessian) {
        differentiate(term, x, factor);
        HessianPlan plan = term.tape().hessianPlan();
        if (gradients.length < plan.gradientLength()) {
            gradients = new double[2 * plan.gradientLength()];
        }
        Work.charge(30 + 5L * plan.gradientLength() + 6L * plan.entryCount());
        plan.forward(slopes, gradients);
        plan.accumulate(adjoints, curvatures, gradients, slots, offset, hessian);
    }

    /** Fills the values, slopes, curvatures and adjoints. */
    private void differentiate(Term term, double[] x, double factor) {
        Tape tape = load(term, x);
        Work.charge(30 + 40L * (tape.ops.length - tape.inputs) + 7L * tape.edgeNode.length);
        if (adjoints.length < tape.ops.length || slopes.length < tape.edgeNode.length) {
            growForDerivatives(Math.max(tape.ops.length, tape.edgeNode.length));
        }
        double[] value = values;
        int size = tape.ops.length;
        for (int v = tape.inputs; v < size; v++) {
            Op op = tape.ops[v];
            int edge = tape.edgeStart[v];
            int arity = op.arity();
            if (arity <= 0) {
                value[v] = sum(tape, v);
                for (; edge < tape.edgeStart[v + 1]; edge++) {
                    slopes[edge] = tape.edgeWeight[edge];
                }
            } else if (arity == 3) {
                value[v] = choose(tape, edge);
                slopes[edge] = 0;
                slopes[edge + 1] = value[tape.edgeNode[edge]] != 0 ? 1 : 0;
                slopes[edge + 2] = 1 - slopes[edge + 1];
            } else {
                double a = value[tape.edgeNode[edge]];
                double b = arity == 1 ? tape.constants[v] : value[tape.edgeNode[edge + 1]];
                value[v] = op.apply(a, b);
                partials.of(op, a, b, value[v]);
                slopes[edge] = partials.da;
                curvatures[3 * v] = partials.daa;
                if (arity == 2) {
                    slopes[edge + 1] = partials.db;
                    curvatures[3 * v + 1] = partials.dab;
                    curvatures[3 * v + 2] = partials.dbb;
                }
            }
        }
        reverse(tape, factor * term.weight());
    }

    private void reverse(Tape tape, double seed) {
        double[] adjoint = adjoints;
        int last = tape.ops.length - 1;
        Arrays.fill(adjoint, 0, last, 0);
        adjoint[last] = seed;
        for (int v = last; v >= tape.inputs; v--) {
            double bar = adjoint[v];
            // A node without influence may be undefined, as in a branch not taken.
            if (bar != 0) {
                for (int edge = tape.edgeStart[v]; edge < tape.edgeStart[v + 1]; edge++) {
                    adjoint[tape.edgeNode[edge]] += bar * slopes[edge];
                }
            }
        }
    }

    private double sum(Tape tape, int v) {
        double total = tape.constants[v];
        for (int edge = tape.edgeStart[v]; edge < tape.edgeStart[v + 1]; edge++) {
            total += tape.edgeWeight[edge] * values[tape.edgeNode[edge]];
        }
        return Double.isFinite(total) ? total : Double.NaN;
    }

    private double choose(Tape tape, int edge) {
        double condition = values[tape.edgeNode[edge]];
        return Double.isNaN(condition) ? condition : values[tape.edgeNode[edge + (condition != 0 ? 1 : 2)]];
    }

    private Tape load(Term term, double[] x) {
        Tape tape = term.tape();
        if (values.length < tape.ops.length) {
            values = new double[tape.ops.length + tape.ops.length / 2];
        }
        int[] variables = term.variables();
        for (int k = 0; k < variables.length; k++) {
            values[k] = x[variables[k]];
        }
        return tape;
    }

    private void growForDerivatives(int needed) {
        int length = needed + needed / 2;
        adjoints = new double[length];
        curvatures = new double[3 * length];
        slopes = new double[length];
    }
}
