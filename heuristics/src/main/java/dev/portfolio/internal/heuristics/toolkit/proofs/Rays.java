package dev.portfolio.internal.heuristics.toolkit.proofs;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.interval.FormulaRanges;
import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.analysis.structure.FixedVariables;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Looks for a way from a solution on which the rows keep holding while the objective falls without limit. A huge objective is none. */
final class Rays {
    /** A direction's effect on a row is 0 if it is this small a part of its terms. */
    private static final double CANCELLED = 1e-12;

    /** A direction's entries are at most 1, and smaller ones than this are what rounding leaves of 0. */
    private static final double NOISE = 1e-13;

    private static final double MAGNIFIED = 1e6;

    /** A curved way is followed in steps of this factor, until its variables are {@link #FAR}: beyond any limit that is meant. */
    private static final double STRIDE = 1e4;

    private static final double FAR = 1e40;

    /** The variables that are at least such a part of the largest are tried as those that run away. */
    private static final double[] SHARES = {1, 1e-3, 1e-9, 0};

    private final Context context;
    private final Problem problem;
    private final double[] solution;

    Rays(Context context, double[] solution) {
        this.context = context;
        this.solution = solution;
        problem = context.problem();
    }

    boolean exist(Deadline deadline) {
        return hasStraightRay(deadline) || Arrays.stream(SHARES).anyMatch(share -> runsAway(runaways(share)));
    }

    /** With the nonlinear integers fixed, a direction in the variables that are then linear is judged by their coefficients alone. */
    private boolean hasStraightRay(Deadline deadline) {
        int[] nonlinearIntegers = Arrays.stream(problem.freeIntegers())
                .filter(context.structure()::isNonlinear)
                .toArray();
        FixedVariables fixed = new FixedVariables(problem.fixing(nonlinearIntegers, solution));
        BitSet nonlinear = new BitSet();
        Arrays.stream(nonlinearIntegers).forEach(nonlinear::set);
        Formula slope = linearPart(fixed.removeFrom(problem.objective()), nonlinear);
        List<Row> cone = new ArrayList<>();
        for (Row row : problem.rows()) {
            cone.add(new Row(
                    linearPart(fixed.removeFrom(row.body()), nonlinear),
                    Double.isFinite(row.lower()) ? 0 : row.lower(),
                    Double.isFinite(row.upper()) ? 0 : row.upper()));
        }
        double[] lower = new double[solution.length];
        double[] upper = new double[solution.length];
        Arrays.setAll(lower, j -> nonlinear.get(j) || Double.isFinite(problem.lower(j)) ? 0 : -1);
        Arrays.setAll(upper, j -> nonlinear.get(j) || Double.isFinite(problem.upper(j)) ? 0 : 1);
        Problem directions = Problem.of(lower, upper, new boolean[lower.length], cone, slope);
        return solve(directions, deadline)
                .map(Rays::withoutNoise)
                .filter(direction -> sign(slope, direction) < 0)
                .flatMap(direction ->
                        keeps(cone, direction) ? Optional.of(direction) : refined(directions, direction, deadline))
                .filter(direction -> sign(slope, direction) < 0 && keeps(cone, direction))
                .isPresent();
    }

    /**
     * An LP's solution misses its rows by far more than a ray may. So a second LP finds the correction, magnified.
     */
    private Optional<double[]> refined(Problem directions, double[] rough, Deadline deadline) {
        List<Row> rows = new ArrayList<>();
        for (Row row : directions.rows()) {
            double value = row.body().value(rough);
            rows.add(new Row(row.body(), MAGNIFIED * (row.lower() - value), MAGNIFIED * (row.upper() - value)));
        }
        double[] room = Arrays.stream(rough)
                .map(entry -> Math.min(1, MAGNIFIED * Math.abs(entry)))
                .toArray();
        double[] below = Arrays.stream(room).map(entry -> -entry).toArray();
        return solve(Problem.of(below, room, new boolean[room.length], rows, Formula.ZERO), deadline)
                .map(change -> IntStream.range(0, rough.length)
                        .mapToDouble(j -> rough[j] + change[j] / MAGNIFIED)
                        .toArray())
                .map(Rays::withoutNoise);
    }

    private Optional<double[]> solve(Problem linear, Deadline deadline) {
        return context.solvers()
                .mip(linear, MipOptions.DEFAULT, deadline)
                .best()
                .map(linear::clamp);
    }

    private static double[] withoutNoise(double[] direction) {
        return Arrays.stream(direction)
                .map(entry -> Math.abs(entry) < NOISE ? 0 : entry)
                .toArray();
    }

    private static boolean keeps(List<Row> cone, double[] direction) {
        return cone.stream()
                .allMatch(row ->
                        row.lower() <= sign(row.body(), direction) && sign(row.body(), direction) <= row.upper());
    }

    private static Formula linearPart(Formula formula, BitSet nonlinear) {
        formula.markNonlinear(nonlinear);
        FormulaBuilder part = Formula.builder();
        for (int k = 0; k < formula.size(); k++) {
            part.linear(formula.linear(k), formula.variable(k));
        }
        return part.build();
    }

    private static double sign(Formula linear, double[] direction) {
        double size = 0;
        for (int k = 0; k < linear.size(); k++) {
            size += Math.abs(linear.linear(k) * direction[linear.variable(k)]);
        }
        double value = linear.value(direction);
        return Math.abs(value) <= CANCELLED * size ? 0 : Math.signum(value);
    }

    /** Returns the larger ones of the variables that have no bound on their side of 0. */
    private int[] runaways(double share) {
        int[] free = IntStream.range(0, solution.length)
                .filter(j ->
                        solution[j] != 0 && Double.isInfinite(solution[j] > 0 ? problem.upper(j) : problem.lower(j)))
                .toArray();
        double largest = largest(free, solution);
        return Arrays.stream(free)
                .filter(j -> Math.abs(solution[j]) >= share * largest)
                .toArray();
    }

    /** Whether every stride keeps the rows, and at least doubles the depth of the objective until that overflows. */
    private boolean runsAway(int[] runaways) {
        double[] point = solution.clone();
        double objective = problem.objective().value(point);
        double far = Math.max(FAR, STRIDE * STRIDE * largest(runaways, solution));
        while (runaways.length > 0 && largest(runaways, point) < far) {
            for (int j : runaways) {
                point[j] *= STRIDE;
            }
            double next = valueOrOverflow(point);
            if (!(problem.violation(point) <= Tolerance.FEASIBILITY && next < 0 && next <= 2 * objective)) {
                return false;
            }
            objective = next;
        }
        return runaways.length > 0;
    }

    /** Evaluating calls an overflow undefined, but the range along the way tells in which direction it went. */
    private double valueOrOverflow(double[] point) {
        double value = problem.objective().value(point);
        if (!Double.isNaN(value)) {
            return value;
        }
        double[] lower = new double[point.length];
        double[] upper = new double[point.length];
        Arrays.setAll(lower, j -> Math.min(solution[j], point[j]));
        Arrays.setAll(upper, j -> Math.max(solution[j], point[j]));
        Interval range = new FormulaRanges().of(problem.objective(), lower, upper);
        return range.lower() == Double.NEGATIVE_INFINITY && range.upper() < Double.POSITIVE_INFINITY
                ? range.lower()
                : Double.NaN;
    }

    private static double largest(int[] variables, double[] point) {
        return Arrays.stream(variables)
                .mapToDouble(j -> Math.abs(point[j]))
                .max()
                .orElse(0);
    }
}
