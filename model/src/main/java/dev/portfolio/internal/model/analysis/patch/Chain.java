package dev.portfolio.internal.model.analysis.patch;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lines the integers up so that those which share rows stand close together. The periods of a plan, or the districts of
 * a network, then are stretches of the line. Distances from a far end of the constraint graph give a first line, and
 * averaging each variable with its rows smooths it towards the graph's Fiedler vector.
 */
public final class Chain {
    private static final int SMOOTHINGS = 20;

    /** A row with more than this part of all variables is a total over the whole plan, and ties nothing together. */
    private static final double TOTAL = 0.2;

    private final Structure structure;
    private final Problem problem;

    private Chain(Structure structure) {
        this.structure = structure;
        problem = structure.problem();
    }

    /** Returns lines of the free integers: ours and the model's own order, the one with the shorter rows first, and then both backwards. */
    public static List<int[]> linesOf(Structure structure) {
        Chain chain = new Chain(structure);
        List<int[]> forwards = Stream.of(structure.integers(), chain.line())
                .sorted(Comparator.comparingLong(chain::span))
                .toList();
        return Stream.concat(forwards.stream(), forwards.stream().map(Chain::reversed))
                .toList();
    }

    /** Returns how far apart the first and last integers of each row stand in a line, added up. */
    private long span(int[] line) {
        int[] first = new int[problem.rows().size()];
        int[] last = new int[first.length];
        for (int k = 0; k < line.length; k++) {
            for (int i : structure.rowsOf(line[k])) {
                first[i] = first[i] == 0 ? k + 1 : first[i];
                last[i] = k + 1;
            }
        }
        return IntStream.range(0, first.length)
                .mapToLong(i -> last[i] - first[i])
                .sum();
    }

    /** The line begins at the end that comes first in the model, as the first period tends to. */
    private int[] line() {
        int[] integers = structure.integers();
        double[] fromAnywhere = distancesFrom(integers[0]);
        int farEnd = Arrays.stream(integers)
                .boxed()
                .max(Comparator.comparingDouble(j -> fromAnywhere[j]))
                .orElseThrow();
        double[] places = distancesFrom(farEnd);
        for (int k = 0; k < SMOOTHINGS; k++) {
            smooth(places);
        }
        int[] line = Arrays.stream(integers)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> places[j]))
                .mapToInt(j -> j)
                .toArray();
        int half = line.length / 2;
        boolean forwards = Arrays.stream(line, 0, half).asLongStream().sum()
                <= Arrays.stream(line, line.length - half, line.length)
                        .asLongStream()
                        .sum();
        return forwards ? line : reversed(line);
    }

    private static int[] reversed(int[] line) {
        return IntStream.range(0, line.length)
                .map(k -> line[line.length - 1 - k])
                .toArray();
    }

    /** Each part of the graph that cannot be reached comes after those before it. */
    private double[] distancesFrom(int start) {
        double[] distances = new double[problem.variableCount()];
        BitSet reached = new BitSet();
        BitSet rowReached = new BitSet();
        IntList queue = new IntList();
        double farthest = -1;
        for (int next = 0, unreached = 0; next < distances.length; next++) {
            if (next == queue.size()) {
                unreached = reached.nextClearBit(unreached);
                int root = next == 0 ? start : unreached;
                reached.set(root);
                distances[root] = farthest + 1;
                queue.add(root);
            }
            int j = queue.get(next);
            farthest = distances[j];
            for (int i : problem.isFixed(j) ? new int[0] : structure.rowsOf(j)) {
                Formula body = problem.rows().get(i).body();
                for (int k = 0; !rowReached.get(i) && ties(body) && k < body.size(); k++) {
                    if (!reached.get(body.variable(k))) {
                        reached.set(body.variable(k));
                        distances[body.variable(k)] = farthest + 1;
                        queue.add(body.variable(k));
                    }
                }
                rowReached.set(i);
            }
        }
        return distances;
    }

    private void smooth(double[] places) {
        double[] sums = places.clone();
        int[] counts = new int[places.length];
        for (Row row : problem.rows()) {
            Formula body = row.body();
            // With this pass's share of the searches and sorts.
            Work.charge(150 + 25L * body.size());
            double middle = IntStream.range(0, body.size())
                    .mapToDouble(k -> places[body.variable(k)])
                    .average()
                    .orElse(0);
            for (int k = 0; ties(body) && k < body.size(); k++) {
                sums[body.variable(k)] += middle;
                counts[body.variable(k)]++;
            }
        }
        Arrays.setAll(places, j -> sums[j] / (1 + counts[j]));
    }

    private boolean ties(Formula body) {
        return body.size() <= Math.max(10, TOTAL * problem.variableCount());
    }
}
