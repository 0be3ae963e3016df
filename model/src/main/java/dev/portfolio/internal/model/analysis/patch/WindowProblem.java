package dev.portfolio.internal.model.analysis.patch;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The subproblem that settles a window. Its unsettled neighbours may take any value within their bounds. Of the room that is left in a
 * long row, or of its excess, the window gets the part that it has of the row's unsettled variables. It may overdraw that at a high
 * price, which later windows then make up.
 */
public final class WindowProblem {
    /** An overdraft of a long row costs this many times what the dearest variable of the window costs for as much. */
    private static final double PRICE = 20;

    private WindowProblem() {}

    /** The patch is that of all the window's variables. The problem has those first.  */
    public static Problem of(Patch patch, Frontier.Window window, Frontier frontier, Structure structure) {
        Problem cut = patch.problem();
        Set<Integer> touched = new HashSet<>();
        Arrays.stream(window.bound())
                .forEach(j -> Arrays.stream(structure.rowsOf(j)).forEach(touched::add));
        double[] gradient = new double[cut.variableCount()];
        cut.objective().addGradient(Starts.central(cut), 1, gradient);
        double dearest = Arrays.stream(gradient)
                .map(Math::abs)
                .filter(Double::isFinite)
                .max()
                .orElse(0);

        Work.charge(300L * cut.size());
        List<Row> rows = new ArrayList<>();
        Slacks slacks = new Slacks(cut.variableCount());
        for (int r = 0; r < patch.rows().length; r++) {
            int i = patch.rows()[r];
            Row row = cut.rows().get(r);
            if (!touched.contains(i)) {
                continue;
            }
            double part = frontier.isLong(i) ? partOf(row.body(), patch, window, frontier.unsettledIn(i)) : 1;
            double value = row.body().value(patch.centre());
            if (part == 1) {
                rows.add(row);
            } else if (Double.isFinite(value)) {
                Row shared = new Row(row.body(), share(row.lower(), value, part), share(row.upper(), value, part));
                rows.add(slacks.ease(
                        shared, value, largestCoefficient(row.body()), PRICE * (dearest > 0 ? dearest : 1)));
            }
        }
        Problem wider = cut.withVariables(slacks.count(), 0, Double.POSITIVE_INFINITY, false);
        boolean[] integer = new boolean[wider.variableCount()];
        for (int k = 0; k < cut.variableCount(); k++) {
            integer[k] = cut.isInteger(k) && Arrays.binarySearch(window.inside(), patch.variables()[k]) >= 0;
        }
        return Problem.of(wider.lowerBounds(), wider.upperBounds(), integer, rows, slacks.costPlus(1, cut.objective()));
    }

    private static double share(double limit, double value, double part) {
        return Double.isFinite(limit) ? value + part * (limit - value) : limit;
    }

    private static double partOf(Formula body, Patch patch, Frontier.Window window, int unsettled) {
        long fresh = IntStream.range(0, body.size())
                .filter(k -> Arrays.binarySearch(window.fresh(), patch.variables()[body.variable(k)]) >= 0)
                .count();
        return fresh >= unsettled ? 1 : (double) fresh / unsettled;
    }

    private static double largestCoefficient(Formula body) {
        return IntStream.range(0, body.size())
                .mapToDouble(k -> Math.abs(body.linear(k)))
                .filter(size -> size > 0)
                .max()
                .orElse(1);
    }
}
