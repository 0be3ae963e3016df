package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.interval.FormulaRanges;
import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.DoubleList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The variables of the extended space: the problem's, then auxiliaries. Their ranges are valid, but may be huge. */
final class Columns {
    /** An auxiliary that never gets larger than this is counted in a smaller unit, or solvers would take it for 0. */
    private static final double SMALL = 1e-3;

    private final Problem problem;
    private @Nullable Switches switches;
    private @Nullable Map<Integer, Formula> definitions;
    private final DoubleList units = new DoubleList();
    private final FormulaRanges ranges = new FormulaRanges();

    /** The auxiliaries that some row would like to be smaller than they are, and larger. */
    private final BitSet pushedDown = new BitSet();

    private final BitSet pushedUp = new BitSet();

    double[] lower;
    double[] upper;
    int count;

    Columns(Problem problem) {
        this.problem = problem;
        lower = problem.lowerBounds();
        upper = problem.upperBounds();
        count = lower.length;
    }

    int add(Interval range) {
        if (count == lower.length) {
            lower = Arrays.copyOf(lower, 2 * count + 1);
            upper = Arrays.copyOf(upper, lower.length);
        }
        double size = Math.max(-range.lower(), range.upper());
        double unit = size < SMALL && size > Double.MIN_NORMAL ? Math.scalb(1.0, Math.getExponent(size)) : 1;
        units.add(unit);
        lower[count] = range.isEmpty() ? Double.NEGATIVE_INFINITY : range.lower() / unit;
        upper[count] = range.isEmpty() ? Double.POSITIVE_INFINITY : range.upper() / unit;
        return count++;
    }

    /** Returns the power of two by which an auxiliary must be multiplied to give the value that it stands for. */
    double unit(int w) {
        return units.get(w - problem.variableCount());
    }

    /** Returns the binary that switches a linear form off, if there is one. */
    Optional<Switches.Switch> switchOf(Formula form) {
        if (switches == null) {
            switches = new Switches(problem);
        }
        return switches.of(form);
    }

    /** Returns the values that a linear form can take, also where it has continuous variables that equations define by integers. */
    Lattice latticeOf(Formula form) {
        FormulaBuilder inIntegers = Formula.builder().constant(form.constant());
        for (int k = 0; k < form.size(); k++) {
            Formula value = isInteger(form.variable(k))
                    ? variable(form.variable(k))
                    : definitions().get(form.variable(k));
            if (value == null) {
                return Lattice.NONE;
            }
            inIntegers.add(form.linear(k), value);
        }
        return Lattice.of(inIntegers.build(), this::isInteger);
    }

    private Map<Integer, Formula> definitions() {
        Map<Integer, Formula> known = definitions;
        if (known == null) {
            known = new HashMap<>();
            for (Row row : problem.rows()) {
                Formula body = row.body();
                int k = row.isEquation() && body.isLinear() ? onlyContinuous(body) : -1;
                if (k >= 0) {
                    Formula others = Formula.builder()
                            .add(1, body)
                            .linear(-body.linear(k), body.variable(k))
                            .constant(-row.upper())
                            .build();
                    known.putIfAbsent(body.variable(k), others.times(-1 / body.linear(k)));
                }
            }
            definitions = known;
        }
        return known;
    }

    private int onlyContinuous(Formula body) {
        int found = -1;
        for (int k = 0; k < body.size(); k++) {
            if (!problem.isInteger(body.variable(k))) {
                if (found >= 0) {
                    return -1;
                }
                found = k;
            }
        }
        return found;
    }

    boolean isBinary(int j) {
        return j < problem.variableCount() && problem.isBinary(j);
    }

    boolean isInteger(int j) {
        return j < problem.variableCount() && problem.isInteger(j);
    }

    /** Returns a new interval. */
    Interval range(Formula formula) {
        Interval range = ranges.of(formula, lower, upper);
        return new Interval().set(range.lower(), range.upper());
    }

    /** Notes in which directions a linear form is pushed. Only those sides of its auxiliaries get rows. */
    void push(Formula form, boolean down, boolean up) {
        for (int k = 0; k < form.size(); k++) {
            if (form.linear(k) == 0) {
                continue;
            }
            if (form.linear(k) > 0 ? down : up) {
                pushedDown.set(form.variable(k));
            }
            if (form.linear(k) > 0 ? up : down) {
                pushedUp.set(form.variable(k));
            }
        }
    }

    /** Whether an auxiliary needs estimates from below (side 1) or from above (side -1). */
    boolean needs(int j, int side) {
        return (side > 0 ? pushedDown : pushedUp).get(j);
    }

    static Expression expression(Formula form) {
        return Expression.sum(
                form.constant(),
                IntStream.range(0, form.size()).mapToDouble(form::linear).toArray(),
                IntStream.range(0, form.size())
                        .mapToObj(k -> Expression.variable(form.variable(k)))
                        .toArray(Expression[]::new));
    }

    static Formula variable(int j) {
        return Formula.builder().linear(1, j).build();
    }
}
