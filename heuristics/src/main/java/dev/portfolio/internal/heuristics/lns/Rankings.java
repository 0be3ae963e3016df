package dev.portfolio.internal.heuristics.lns;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.patch.GraphOrder;
import dev.portfolio.internal.model.util.Shuffle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The orders in which integers are freed. */
final class Rankings {
    /** Values that differ by less than this agree. */
    private static final double AGREEING = 0.02;

    private static final int GUIDES_TRIED = 3;

    private Rankings() {}

    /** Returns a new instance of each, by its name. One that is listed here is tried in every scope, with every sub-solver. */
    static Map<String, Ranking> all() {
        Map<String, Ranking> all = new LinkedHashMap<>();
        all.put("random", (context, centre) -> new int[0]);
        all.put("window", Rankings::window);
        all.put("rows", Rankings::rows);
        all.put("stars", Rankings::stars);
        all.put("graph", (context, centre) -> order(context).walk().integers());
        all.put("support", Rankings::support);
        all.put("rins", (context, centre) -> disagreements(context, centre, relaxedPoints(context)));
        all.put("crossover", (context, centre) -> disagreements(context, centre, pooledPoints(context)));
        return all;
    }

    /** Returns all free integers in a ranking's order. */
    static int[] complete(Ranking ranking, Context context, double[] centre) {
        return order(context)
                .addAll(ranking.rank(context, centre))
                .addAll(shuffledIntegers(context))
                .integers();
    }

    /** Returns what RINS moves towards (Danna, Rothberg and Le Pape, 2005): the optima of linear and nonlinear relaxations. */
    static List<double[]> relaxedPoints(Context context) {
        List<double[]> points = new ArrayList<>(context.board().guides());
        context.board().relaxedOptima().forEach(relaxed -> points.add(relaxed.point()));
        return points;
    }

    /** Returns what crossover moves towards. */
    static List<double[]> pooledPoints(Context context) {
        return context.board().pool().stream().map(Solution::point).toList();
    }

    /** The integers at their lower bound: fixing some choices leaves the rest to be made anew. */
    static int[] support(Context context, double[] centre) {
        return Arrays.stream(shuffledIntegers(context))
                .filter(j -> centre[j] == context.problem().lower(j))
                .toArray();
    }

    /** Integers that follow one another in the model, which tends to list them by period or by unit. */
    private static int[] window(Context context, double[] centre) {
        int[] integers = context.structure().integers();
        int first = context.random().nextInt(integers.length);
        return IntStream.range(0, integers.length)
                .map(k -> integers[(first + k) % integers.length])
                .toArray();
    }

    /** The integers of random rows. */
    private static int[] rows(Context context, double[] centre) {
        GraphOrder order = order(context);
        for (int j : shuffledIntegers(context)) {
            int[] rows = context.structure().rowsOf(j);
            if (rows.length > 0 && !order.has(j)) {
                order.addRow(rows[context.random().nextInt(rows.length)]);
            }
        }
        return order.integers();
    }

    /** The integers that share a row with random variables: all decisions about a few objects. */
    private static int[] stars(Context context, double[] centre) {
        Problem problem = context.problem();
        boolean mostlyContinuous =
                problem.variableCount() > 2 * context.structure().integers().length;
        GraphOrder order = order(context);
        for (int hub : Shuffle.of(IntStream.range(0, problem.variableCount()).toArray(), context.random())) {
            if (!problem.isFixed(hub) && !(mostlyContinuous && problem.isInteger(hub))) {
                order.addRowsOf(hub);
            }
        }
        return order.integers();
    }

    /** The integers on which another point disagrees, and then their surroundings. */
    private static int[] disagreements(Context context, double[] centre, List<double[]> others) {
        int[] differing = {};
        for (int tries = 0; tries < GUIDES_TRIED && !others.isEmpty() && differing.length == 0; tries++) {
            double[] other = others.get(context.random().nextInt(others.size()));
            differing = Arrays.stream(shuffledIntegers(context))
                    .filter(j -> Math.abs(other[j] - centre[j]) > AGREEING)
                    .toArray();
        }
        return order(context).addAll(differing).walk().integers();
    }

    private static GraphOrder order(Context context) {
        return new GraphOrder(context.structure(), context.random());
    }

    private static int[] shuffledIntegers(Context context) {
        return Shuffle.of(context.structure().integers(), context.random());
    }
}
