package dev.portfolio.internal.solvers.presolve;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A problem in units that suit a solver with absolute tolerances. Only what is far from 1 is scaled, and by powers of two, so the
 * problem stays exactly the same and an ordinary one is not touched. Integers and nonlinear variables keep their units.
 */
public final class Scaling {
    /** A row, an objective or a variable whose largest number is below this is scaled up to 1. */
    private static final double SMALL = 1e-3;

    /** A variable whose largest coefficient is below this is counted in a larger unit. */
    private static final double WEAK = 1e-5;

    /** One whose numbers pass this is scaled down, but only to {@link #LARGE}, since that loosens the solver's tolerance. */
    private static final double HUGE = 1e9;

    private static final double LARGE = 1e6;

    private final double[] units;
    private final boolean sameUnits;
    private final double objectiveFactor;
    private final Problem scaled;

    public Scaling(Problem problem) {
        units = units(problem);
        sameUnits = Arrays.stream(units).allMatch(unit -> unit == 1);
        double[] lower = restrict(problem.lowerBounds());
        double[] upper = restrict(problem.upperBounds());
        objectiveFactor = factor(problem.objective());
        List<Row> rows = problem.rows().stream().map(this::restrict).toList();

        scaled = problem.withBounds(lower, upper)
                .withOnlyRows(rows)
                .minimising(inUnits(problem.objective(), objectiveFactor));
    }

    /** Returns the scaled problem, whose rows and their entries are in the same order. */
    public Problem problem() {
        return scaled;
    }

    /** Returns the scaled objective divided by the original. */
    public double objectiveFactor() {
        return objectiveFactor;
    }

    /** Returns the scaled problem's point for one of the original, which may be shorter or longer. */
    public double[] restrict(double[] point) {
        double[] inner = Arrays.copyOf(point, Math.min(point.length, units.length));
        Arrays.setAll(inner, j -> point[j] / units[j]);
        return inner;
    }

    /** Returns a row of the original's variables as the scaled problem would have it. */
    public Row restrict(Row row) {
        double factor = factor(row.body());
        Formula body = inUnits(row.body(), factor);
        return body == row.body() ? row : new Row(body, factor * row.lower(), factor * row.upper());
    }

    public double[] expand(double[] point) {
        double[] outer = new double[units.length];
        Arrays.setAll(outer, j -> point[j] * units[j]);
        return outer;
    }

    private static double[] units(Problem problem) {
        double[] largest = new double[problem.variableCount()];
        double[] smallest = new double[largest.length];
        Arrays.fill(smallest, Double.POSITIVE_INFINITY);
        BitSet nonlinear = new BitSet();
        problem.objective().markNonlinear(nonlinear);
        for (Row row : problem.rows()) {
            Formula body = row.body();
            Work.charge(60 + 20L * body.size());
            body.markNonlinear(nonlinear);
            for (int k = 0; k < body.size(); k++) {
                int j = body.variable(k);
                largest[j] = Math.max(largest[j], Math.abs(body.linear(k)));
                smallest[j] = Math.min(smallest[j], Math.abs(body.linear(k)));
            }
        }
        Work.charge(500 + 60L * largest.length);
        double[] units = new double[largest.length];
        Arrays.setAll(
                units,
                j -> problem.isInteger(j) || nonlinear.get(j)
                        ? 1
                        : powerOfTwo(unit(problem.lower(j), problem.upper(j), smallest[j], largest[j])));
        return units;
    }

    private static double unit(double lower, double upper, double smallestCoefficient, double largestCoefficient) {
        double farthest = Math.max(-lower, upper);
        double nearest = Math.max(lower, -upper);
        if (farthest > 0 && farthest < SMALL) {
            return farthest;
        } else if (largestCoefficient > 0 && largestCoefficient < WEAK) {
            return Math.max(1, Math.min(farthest, 1 / largestCoefficient));
        } else if (largestCoefficient > 0 && smallestCoefficient > LARGE) {
            return 1 / smallestCoefficient;
        }
        return nearest > HUGE ? nearest / LARGE : 1;
    }

    /** The size of a nonlinear part cannot be told from its coefficient, so its formula is left alone. */
    private double factor(Formula formula) {
        double largest = 0;
        for (int k = 0; k < formula.size(); k++) {
            largest = Math.max(largest, Math.abs(formula.linear(k)) * units[formula.variable(k)]);
        }
        if (!formula.isLinear() || largest == 0) {
            return 1;
        }
        return powerOfTwo(largest < SMALL ? 2 / largest : largest > HUGE ? LARGE / largest : 1);
    }

    private Formula inUnits(Formula formula, double factor) {
        if (sameUnits && factor == 1) {
            return formula;
        }
        return formula.withLinear(
                k -> factor * formula.linear(k) * units[formula.variable(k)], factor * formula.constant());
    }

    /** Far beyond the exponents of real data, and safe from overflow. */
    private static double powerOfTwo(double value) {
        return Math.scalb(1.0, Math.max(-300, Math.min(300, Math.getExponent(value))));
    }
}
