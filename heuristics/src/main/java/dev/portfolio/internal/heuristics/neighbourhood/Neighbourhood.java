package dev.portfolio.internal.heuristics.neighbourhood;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Variety;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A way to choose which integers to free. It only ranks them: the driver decides how many. */
enum Neighbourhood {
    /** Integers at random. */
    RANDOM,
    /** Integers that follow one another in the model, which tends to list them by period or by unit. */
    WINDOW,
    /** The integers of random rows. */
    ROWS,
    /** The integers that share a row with random variables: all decisions about a few objects. */
    STARS,
    /** A breadth-first walk of the constraint graph from a random variable. */
    GRAPH,
    /** The integers that are 0, and then the others at random: fixing some choices leaves the rest to be made anew. */
    SUPPORT,
    /** Where a relaxed optimum disagrees (Danna, Rothberg and Le Pape, 2005), then their surroundings. */
    RINS,
    /** Where another good solution disagrees, then their surroundings. */
    CROSSOVER;

    /** Returns all free integers, those to free first at the front. */
    int[] rank(Context context, double[] centre) {
        Ranking ranking = new Ranking(context);
        int[] integers = ranking.shuffled(context.structure().integers());
        switch (this) {
            case RANDOM -> {}
            case WINDOW -> {
                int first = context.random().nextInt(integers.length);
                for (int k = 0; k < integers.length; k++) {
                    ranking.add(context.structure().integers()[(first + k) % integers.length]);
                }
            }
            case ROWS -> {
                for (int j : integers) {
                    int[] rows = context.structure().rowsOf(j);
                    if (rows.length > 0 && !ranking.has(j)) {
                        ranking.addRow(rows[context.random().nextInt(rows.length)]);
                    }
                }
            }
            case STARS -> ranking.addStars();
            case GRAPH -> ranking.walk();
            case SUPPORT -> {
                for (int j : integers) {
                    if (centre[j] == context.problem().lower(j)) {
                        ranking.add(j);
                    }
                }
            }
            case RINS ->
                ranking.addDifferences(integers, centre, context.board().relaxedOptima());
            case CROSSOVER ->
                ranking.addDifferences(integers, centre, context.board().pool());
        }
        for (int j : integers) {
            ranking.add(j);
        }
        return ranking.integers.toArray();
    }

    /** Variables in the order in which they were reached. */
    private static final class Ranking {
        private final Context context;
        private final Problem problem;
        private final SplittableRandom random;
        private final boolean[] reached;
        private final boolean[] rowReached;
        private final IntList variables = new IntList();
        private final IntList integers = new IntList();

        /** A row with more variables than this links everything, and says nothing about what belongs together. */
        private final int longestRow;

        Ranking(Context context) {
            this.context = context;
            problem = context.problem();
            random = context.random();
            reached = new boolean[problem.variableCount()];
            rowReached = new boolean[problem.rows().size()];
            longestRow = Math.max(12, problem.variableCount() / 5);
        }

        boolean has(int j) {
            return reached[j];
        }

        void add(int j) {
            if (!reached[j] && !problem.isFixed(j)) {
                reached[j] = true;
                variables.add(j);
                if (problem.isInteger(j)) {
                    integers.add(j);
                }
            }
        }

        void addRow(int i) {
            Formula body = problem.rows().get(i).body();
            if (!rowReached[i] && body.size() <= longestRow) {
                rowReached[i] = true;
                int first = random.nextInt(Math.max(1, body.size()));
                for (int k = 0; k < body.size(); k++) {
                    add(body.variable((first + k) % body.size()));
                }
            }
        }

        void addStars() {
            int[] all = new int[problem.variableCount()];
            Arrays.setAll(all, j -> j);
            for (int hub : shuffled(all)) {
                boolean continuousModel = all.length > 2 * context.structure().integers().length;
                if (!problem.isFixed(hub) && !(continuousModel && problem.isInteger(hub))) {
                    addRowsOf(hub);
                }
            }
        }

        void addDifferences(int[] candidates, double[] centre, List<Solution> others) {
            for (int tries = 0; tries < 3 && !others.isEmpty() && integers.isEmpty(); tries++) {
                double[] other = others.get(random.nextInt(others.size())).point();
                for (int j : candidates) {
                    if (Math.abs(other[j] - centre[j]) > 0.02) {
                        add(j);
                    }
                }
            }
            walk();
        }

        /** Goes on from the variables reached so far, and from a random integer whenever they lead nowhere new. */
        void walk() {
            int next = 0;
            for (int seed : shuffled(context.structure().integers())) {
                if (next == variables.size()) {
                    add(seed);
                }
                while (next < variables.size()) {
                    addRowsOf(variables.get(next++));
                }
            }
        }

        private void addRowsOf(int j) {
            for (int i : shuffled(context.structure().rowsOf(j))) {
                addRow(i);
            }
        }

        int[] shuffled(int[] values) {
            return Variety.shuffled(values, random);
        }
    }
}
