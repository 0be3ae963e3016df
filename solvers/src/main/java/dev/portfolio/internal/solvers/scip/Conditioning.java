package dev.portfolio.internal.solvers.scip;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.analysis.interval.TapeRanges;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Tape;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.solvers.presolve.ReliableRange;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Whether a nonlinear problem keeps SCIP away from where its spatial branch and bound goes wrong: poles, the edges of domains, and
 * intermediate values that it takes for 0 or for infinity.
 */
public final class Conditioning {
    /** How near to a pole an operand may come. The usual guard of a perspective, 1e-6, passes. */
    private static final double CLEARANCE = 9e-7;

    private static final double SMALLEST_FACTOR = 1e-7;
    private static final double LARGEST_FACTOR = 1e7;
    private static final double LARGEST_VALUE = 1e13;

    /** A node that never gets larger than this drowns in SCIP's tolerance. */
    private static final double SMALLEST_VALUE = 1e-4;

    /** Values below this are lost, which is harmless only in a whole term of modest weight. */
    private static final double LOST = 1e-8;

    private static final double MODEST_WEIGHT = 100;

    private final Problem problem;
    private final double[] lower;
    private final double[] upper;
    private final boolean convex;

    /** The binaries, and the variables that an equation ties to one. */
    private final BitSet twoValued = new BitSet();

    private final TapeRanges ranges = new TapeRanges();

    /** Nonlinear variables may be unbounded only in a convex problem, where SCIP need not branch on them. */
    public Conditioning(Problem problem, boolean convex) {
        this.problem = problem;
        lower = problem.lowerBounds();
        upper = problem.upperBounds();
        this.convex = convex;
        IntStream.range(0, lower.length).filter(problem::isBinary).forEach(twoValued::set);
        for (Row row : problem.rows()) {
            Formula body = row.body();
            for (int k = 0; k < 2 && row.isEquation() && body.isLinear() && body.size() == 2; k++) {
                if (problem.isBinary(body.variable(k))) {
                    twoValued.set(body.variable(1 - k));
                }
            }
        }
    }

    /** Whether the whole problem is well conditioned, its linear parts included. */
    public boolean holds() {
        return ReliableRange.holds(problem)
                && isWellConditioned(problem.objective())
                && problem.rows().stream().allMatch(row -> isWellConditioned(row.body()));
    }

    /** Whether the nonlinear parts of a formula in the problem's variables are well conditioned. */
    public boolean isWellConditioned(Formula formula) {
        for (int q = 0; q < formula.productCount(); q++) {
            double size = size(formula.productFirst(q)) * size(formula.productSecond(q));
            boolean switched = twoValued.get(formula.productFirst(q)) || twoValued.get(formula.productSecond(q));
            // Branching on a binary makes its product linear, however wide the other factor is.
            if (!isModerateFactor(formula.productCoefficient(q))
                    || !(isModerateSize(size) || (switched && Double.isInfinite(size)))) {
                return false;
            }
        }
        return formula.terms().stream().allMatch(this::isWellConditioned);
    }

    private boolean isWellConditioned(Term term) {
        Tape tape = term.tape();
        ranges.forward(term, lower, upper);
        boolean sound = isModerateFactor(term.weight()) && ranges.isTotal(tape.size() - 1);
        for (int v = 0; sound && v < tape.size(); v++) {
            Interval range = ranges.range(v);
            boolean mayVanish = v == tape.size() - 1 && Math.abs(term.weight()) <= MODEST_WEIGHT;
            sound = isModerateSize(Math.max(-range.lower(), range.upper()))
                    && isClear(tape, v)
                    && (mayVanish || !fades(tape, v));
        }
        return sound;
    }

    private boolean isClear(Tape tape, int v) {
        return switch (tape.op(v)) {
            case LOG, LOG10, POW -> isClearOfPole(tape.operand(v, 0)) && !flattens(tape.operand(v, 0));
            case DIVIDE -> isClearOfPole(tape.operand(v, 1)) && !flattens(tape.operand(v, 1));
            case POWER, SIGNED_POWER ->
                (tape.constant(v) >= 0.5 || isClearOfPole(tape.operand(v, 0)))
                        && (tape.constant(v) >= 1 || !flattens(tape.operand(v, 0)));
            case SQRT -> !flattens(tape.operand(v, 0));
            case SUM -> IntStream.range(0, tape.operandCount(v)).allMatch(k -> isModerateFactor(tape.weight(v, k)));
            default -> true;
        };
    }

    private boolean isClearOfPole(int operand) {
        return distanceFromZero(operand) >= CLEARANCE;
    }

    /** Whether the operand of a logarithm, a root or a quotient gets so large that SCIP loses the slope. */
    private boolean flattens(int operand) {
        return Math.max(-ranges.range(operand).lower(), ranges.range(operand).upper()) > LARGEST_FACTOR;
    }

    /** Whether a node that is never 0 comes so near to it that SCIP cannot tell. */
    private boolean fades(Tape tape, int v) {
        boolean neverZero =
                switch (tape.op(v)) {
                    case EXP, EXPONENTIAL, POW, LOGISTIC -> true;
                    case POWER -> tape.constant(v) < 0;
                    default -> false;
                };
        return neverZero && distanceFromZero(v) < LOST;
    }

    private double distanceFromZero(int node) {
        return Math.max(ranges.range(node).lower(), -ranges.range(node).upper());
    }

    private double size(int variable) {
        return Math.max(-lower[variable], upper[variable]);
    }

    /** NaN is 0 times infinity. */
    private boolean isModerateSize(double size) {
        return size == 0
                || Double.isNaN(size)
                || (size >= SMALLEST_VALUE && size <= LARGEST_VALUE)
                || (convex && Double.isInfinite(size));
    }

    private static boolean isModerateFactor(double factor) {
        return Math.abs(factor) >= SMALLEST_FACTOR && Math.abs(factor) <= LARGEST_FACTOR;
    }
}
