package dev.portfolio.internal.model.analysis.structure;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/**
 * The order in which a packing or covering model is filled: by the gain of an integer's better bound over the share of the rows'
 * slack that it uses (Dantzig, "Discrete-variable extremum problems", 1957).
 *
 * @param point the better bound of each integer, and the origin for the rest
 */
public record Greedy(int[] order, double[] point) {
    /** Whether the costs are linear and lie mostly on the integers. */
    public static boolean suits(Problem problem) {
        Formula objective = problem.objective();
        int integers = 0;
        for (int k = 0; k < objective.size(); k++) {
            integers += problem.isInteger(objective.variable(k)) ? 1 : 0;
        }
        return objective.isLinear() && 2 * integers > problem.variableCount();
    }

    public static Greedy of(Problem problem) {
        double[] point = problem.clamp(new double[0]);
        double[] cost = new double[point.length];
        problem.objective().addGradient(point, 1, cost);
        double[] use = new double[point.length];
        problem.rows().forEach(row -> addUse(problem, row, cost, use));
        int[] integers = problem.freeIntegers();
        long[] keys = new long[integers.length];
        for (int k = 0; k < keys.length; k++) {
            int j = integers[k];
            double better = cost[j] < 0 ? problem.upper(j) : problem.lower(j);
            point[j] = Double.isFinite(better) ? better : point[j];
            float price = cost[j] == 0 ? Float.POSITIVE_INFINITY : (float) (use[j] / Math.abs(cost[j]));
            keys[k] = (long) Float.floatToIntBits(price) << Integer.SIZE | j;
        }
        Arrays.sort(keys);
        Work.charge(150L * keys.length);
        return new Greedy(Arrays.stream(keys).mapToInt(key -> (int) key).toArray(), point);
    }

    private static void addUse(Problem problem, Row row, double[] cost, double[] use) {
        Formula body = row.body();
        double least = body.constant();
        double most = least;
        for (int k = 0; k < body.size(); k++) {
            double atLower = body.linear(k) * problem.lower(body.variable(k));
            double atUpper = body.linear(k) * problem.upper(body.variable(k));
            least += Math.min(atLower, atUpper);
            most += Math.max(atLower, atUpper);
        }
        for (int k = 0; k < body.size(); k++) {
            boolean rises = cost[body.variable(k)] < 0 == body.linear(k) > 0;
            double slack = rises ? row.upper() - least : most - row.lower();
            use[body.variable(k)] += slack > 0 ? Math.abs(body.linear(k)) / slack : 0;
        }
        Work.charge(20L * body.size());
    }
}
