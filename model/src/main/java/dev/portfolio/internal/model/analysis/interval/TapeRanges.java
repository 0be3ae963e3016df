package dev.portfolio.internal.model.analysis.interval;

import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Tape;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/** The range of every node of one term at a time, found forwards from bounds and narrowed backwards from the result. */
public final class TapeRanges {
    private final Preimages preimages = new Preimages();
    private final SumRanges sum = new SumRanges();
    private final Interval scratch = new Interval();
    private Interval[] ranges = {};
    private boolean[] total = {};

    /** The nodes that are certain to be evaluated; those in a branch that may be untaken are not. */
    private boolean[] needed = {};

    /** Returns the range of a node, which is empty if it is defined nowhere. Valid until the next sweep. */
    public Interval range(int node) {
        return ranges[node];
    }

    /** Whether a node and all below it are defined everywhere within the bounds. */
    public boolean isTotal(int node) {
        return total[node];
    }

    /** Finds the nodes' ranges and returns that of the last, without the term's weight. */
    public Interval forward(Term term, double[] lower, double[] upper) {
        Work.charge(50L * term.tape().size());
        Tape tape = term.tape();
        reserve(tape.size());
        int[] variables = term.variables();
        for (int k = 0; k < variables.length; k++) {
            ranges[k].set(lower[variables[k]], upper[variables[k]]);
            total[k] = true;
        }
        for (int v = variables.length; v < tape.size(); v++) {
            boolean defined = true;
            total[v] = true;
            for (int k = 0; k < tape.operandCount(v); k++) {
                defined &= !ranges[tape.operand(v, k)].isEmpty();
                total[v] &= total[tape.operand(v, k)];
            }
            if (tape.op(v) == Op.IF) {
                choose(tape, v);
            } else if (defined) {
                apply(tape, v);
            } else {
                ranges[v].clear();
            }
            total[v] &= !ranges[v].isEmpty();
        }
        return ranges[tape.size() - 1];
    }

    private void apply(Tape tape, int v) {
        Op op = tape.op(v);
        Interval out = ranges[v];
        if (op.arity() <= 0) {
            addUp(tape, v);
            out.set(sum.least(), sum.most());
            return;
        }
        Interval a = ranges[tape.operand(v, 0)];
        if (op.arity() == 1) {
            total[v] &= Images.isTotal(op, tape.constant(v), a);
            Images.restrict(op, tape.constant(v), scratch.set(a.lower, a.upper));
            if (scratch.isEmpty()) {
                out.clear();
            } else {
                Images.unary(op, tape.constant(v), scratch, out);
            }
        } else if (op == Op.PRODUCT && tape.operand(v, 0) == tape.operand(v, 1)) {
            Images.unary(Op.POWER, 2, a, out);
        } else {
            total[v] &= Images.isTotal(op, a, ranges[tape.operand(v, 1)]);
            Images.binary(op, a, ranges[tape.operand(v, 1)], out);
        }
    }

    private void choose(Tape tape, int v) {
        Interval condition = ranges[tape.operand(v, 0)];
        ranges[v].clear();
        for (int k = 1; k <= 2 && !condition.isEmpty(); k++) {
            Interval branch = ranges[tape.operand(v, k)];
            if (mayTake(condition, k) && !branch.isEmpty()) {
                ranges[v].join(branch.lower, branch.upper);
            }
        }
    }

    private static boolean mayTake(Interval condition, int branch) {
        return branch == 1 ? condition.lower != 0 || condition.upper != 0 : condition.contains(0);
    }

    private void addUp(Tape tape, int v) {
        sum.clear();
        sum.add(tape.constant(v), tape.constant(v));
        for (int k = 0; k < tape.operandCount(v); k++) {
            Interval operand = ranges[tape.operand(v, k)];
            scratch.set(operand.lower, operand.upper).scale(tape.weight(v, k));
            sum.add(scratch.lower, scratch.upper);
        }
    }

    /** After {@link #forward}: narrows the ranges so that the result is defined and wanted. False if it cannot be. */
    boolean backward(Tape tape, Interval wanted) {
        Work.charge(60L * tape.size());
        int last = tape.size() - 1;
        Arrays.fill(needed, 0, last, false);
        needed[last] = true;
        ranges[last].meet(wanted.lower, wanted.upper);
        for (int v = last; v >= 0; v--) {
            if (needed[v] && ranges[v].isEmpty()) {
                return false;
            } else if (needed[v] && tape.op(v) == Op.IF) {
                narrowBranch(tape, v);
            } else if (needed[v] && tape.operandCount(v) > 0 && !narrowOperands(tape, v)) {
                return false;
            }
        }
        return true;
    }

    private void narrowBranch(Tape tape, int v) {
        Interval condition = ranges[tape.operand(v, 0)];
        needed[tape.operand(v, 0)] = true;
        if (mayTake(condition, 1) != mayTake(condition, 2)) {
            int taken = tape.operand(v, mayTake(condition, 1) ? 1 : 2);
            needed[taken] = true;
            ranges[taken].meet(ranges[v].lower, ranges[v].upper);
        }
    }

    private boolean narrowOperands(Tape tape, int v) {
        for (int k = 0; k < tape.operandCount(v); k++) {
            needed[tape.operand(v, k)] = true;
            if (ranges[tape.operand(v, k)].isEmpty()) {
                return false;
            }
        }
        Op op = tape.op(v);
        Interval a = ranges[tape.operand(v, 0)];
        if (op == Op.SUM) {
            return narrowSummands(tape, v);
        } else if (op.arity() == 1) {
            preimages.unary(op, tape.constant(v), ranges[v], a);
        } else if (op == Op.PRODUCT && tape.operand(v, 0) == tape.operand(v, 1)) {
            preimages.unary(Op.POWER, 2, ranges[v], a);
        } else {
            preimages.binary(op, ranges[v], a, ranges[tape.operand(v, 1)]);
        }
        return true;
    }

    private boolean narrowSummands(Tape tape, int v) {
        addUp(tape, v);
        sum.prepare();
        for (int k = 0; k < tape.operandCount(v); k++) {
            if (tape.weight(v, k) != 0) {
                sum.leftFor(k + 1, ranges[v].lower, ranges[v].upper, scratch);
                scratch.scale(1 / tape.weight(v, k)).widen(Preimages.ROUNDING);
                ranges[tape.operand(v, k)].meet(scratch.lower, scratch.upper);
            }
        }
        return !sum.misses(ranges[v].lower, ranges[v].upper);
    }

    private void reserve(int size) {
        int old = ranges.length;
        if (old < size) {
            ranges = Arrays.copyOf(ranges, size + size / 2);
            for (int v = old; v < ranges.length; v++) {
                ranges[v] = new Interval();
            }
            total = new boolean[ranges.length];
            needed = new boolean[ranges.length];
        }
    }
}
