package dev.portfolio.internal.solvers.local;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IndexSet;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Mends a broken path by the cheapest detour. An equation that adds and subtracts binaries is a node, and a binary in two of them is an
 * arc: flipping it passes an imbalance from one to the other. Dijkstra's method looks for the way to an opposite imbalance, pricing each
 * arc as a move of its own. It does not matter with which sign a node's equation is written.
 */
final class Detours {
    static final int NONE = -1;

    private static final int MOST_NODES = 300;

    /** In typical costs of a move. An arc is never free, so that a detour is short among equals. */
    private static final double LEAST_COST = 0.01;

    private final Walker walker;
    private final Activities state;
    private final SplittableRandom random;

    /** 0 for a node, whose imbalance is no damage, and 1 for any other row. */
    private final double[] weights;

    /** For an arc's entry in a node, its entry in the other one. Else {@link #NONE}. */
    private final int[] otherEnd;

    private final int arcCount;

    // For each node reached: how far it is, the imbalance that arrives, and the entry of the arc by which it does.
    private final double[] distance;
    private final double[] arriving;
    private final int[] cameBy;
    private final IndexSet reached;
    private final IndexSet frontier;

    Detours(Walker walker, SplittableRandom random) {
        this.walker = walker;
        this.random = random;
        state = walker.state;
        Problem problem = walker.problem;
        weights = problem.rows().stream()
                .mapToDouble(row -> isNode(row, problem) ? 0 : 1)
                .toArray();
        otherEnd = new int[state.entryRow.length];
        Arrays.fill(otherEnd, NONE);
        int arcs = 0;
        for (int j : walker.integers) {
            int[] ends = Arrays.stream(state.column[j])
                    .filter(entry -> isNode(state.entryRow[entry]))
                    .toArray();
            if (ends.length == 2) {
                otherEnd[ends[0]] = ends[1];
                otherEnd[ends[1]] = ends[0];
                arcs++;
            }
        }
        arcCount = arcs;
        distance = new double[weights.length];
        arriving = new double[weights.length];
        cameBy = new int[weights.length];
        reached = new IndexSet(weights.length);
        frontier = new IndexSet(weights.length);
        Work.charge(100L * problem.size() + 10L * otherEnd.length);
    }

    /** Whether most integers are arcs. */
    boolean suit() {
        return 2 * arcCount > walker.integers.length;
    }

    boolean isNode(int i) {
        return i < weights.length && weights[i] == 0;
    }

    /** Returns an arc in use whose removal relieves a node and breaks the next, or {@link #NONE}. */
    int arcBehind(int i) {
        for (int entry = state.rowStart[i]; entry < state.rowStart[i + 1]; entry++) {
            int j = state.entryVariable[entry];
            if (passes(entry, imbalance(i)) && state.x[j] == 1 && imbalance(state.entryRow[otherEnd[entry]]) == 0) {
                return j;
            }
        }
        return NONE;
    }

    /**
     * Returns the arcs to flip so that a violated node holds again; none if there is no way.
     *
     * @param caution what damage to other rows counts
     */
    IntList from(int start, int barred, double caution) {
        double noise = random.nextDouble();
        reached.clear();
        frontier.clear();
        reach(start, 0, imbalance(start), NONE);
        IntList path = new IntList();
        for (int settled = 0; frontier.size() > 0 && settled < MOST_NODES; settled++) {
            int i = takeNearest();
            if (i != start && arriving[i] * imbalance(i) < 0) {
                for (int at = i; at != start; at = state.entryRow[cameBy[at]]) {
                    path.add(state.entryVariable[cameBy[at]]);
                }
                break;
            }
            for (int entry = state.rowStart[i]; entry < state.rowStart[i + 1]; entry++) {
                int j = state.entryVariable[entry];
                int next = j != barred && passes(entry, arriving[i]) ? state.entryRow[otherEnd[entry]] : NONE;
                if (next != NONE
                        && (!reached.contains(next)
                                || (frontier.contains(next) && distance[next] > distance[i] + 2 * LEAST_COST))) {
                    walker.price(j, 1 - state.x[j], weights);
                    double cost = Math.max(LEAST_COST, walker.cost * walker.objectiveScale());
                    reach(
                            next,
                            distance[i]
                                    + cost * (1 + noise * random.nextDouble())
                                    + caution * Math.max(0, walker.damage),
                            state.change(otherEnd[entry], 1 - state.x[j]),
                            entry);
                }
            }
            Work.charge(30L * (state.rowStart[i + 1] - state.rowStart[i]) + 5L * frontier.size());
        }
        return path;
    }

    private void reach(int i, double far, double imbalance, int entry) {
        if (reached.add(i) || far < distance[i]) {
            frontier.add(i);
            distance[i] = far;
            arriving[i] = imbalance;
            cameBy[i] = entry;
        }
    }

    private int takeNearest() {
        int nearest = frontier.get(0);
        for (int k = 1; k < frontier.size(); k++) {
            nearest = distance[frontier.get(k)] < distance[nearest] ? frontier.get(k) : nearest;
        }
        frontier.remove(nearest);
        return nearest;
    }

    private boolean passes(int entry, double imbalance) {
        return otherEnd[entry] != NONE && imbalance * state.change(entry, 1 - state.x[state.entryVariable[entry]]) < 0;
    }

    private double imbalance(int i) {
        return state.activity[i] - walker.problem.rows().get(i).lower();
    }

    /** A source or a sink whose arcs all point one way is a node too. */
    private static boolean isNode(Row row, Problem problem) {
        Formula body = row.body();
        return row.isEquation()
                && body.isLinear()
                && IntStream.range(0, body.size())
                        .allMatch(k -> Math.abs(body.linear(k)) == 1
                                && (problem.isBinary(body.variable(k)) || problem.isFixed(body.variable(k))));
    }
}
