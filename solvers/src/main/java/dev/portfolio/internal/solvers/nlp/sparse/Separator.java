package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/**
 * Improves a set of nodes that separates side 0 of a graph from side 1, in the manner of Fiduccia and Mattheyses. A pass
 * moves nodes of the separator to one side, which draws their neighbours on the other side into it, and keeps the best
 * state that it has seen.
 */
final class Separator {
    static final int BETWEEN = 2;

    private static final double LARGEST_SHARE = 0.7;
    private static final int MOST_PASSES = 8;
    private static final int MOST_FRUITLESS_MOVES = 300;

    private final int[] start;
    private final int[] neighbours;
    private final int[] weights;
    private final int[] sides;
    private final int[] totals = new int[3];

    /** For a node of the separator, the weight that its move would draw in. */
    private final int[] drawn;

    /** Holds the separator's nodes by what their moves would add to it, plus {@link #offset}. */
    private final DegreeQueue queue;

    private final int offset;

    /** Pairs of a node and its former side. */
    private final IntList moves = new IntList();

    /** The sides are changed in place. */
    Separator(Graph graph, int[] weights, int[] sides) {
        start = graph.start();
        neighbours = graph.neighbours();
        this.weights = weights;
        this.sides = sides;
        drawn = new int[sides.length];
        int heaviest = 0;
        for (int v = 0; v < sides.length; v++) {
            totals[sides[v]] += weights[v];
            heaviest = Math.max(heaviest, weights[v]);
        }
        offset = heaviest;
        queue = new DegreeQueue(sides.length, offset + totals[0] + totals[1] + totals[BETWEEN]);
    }

    /** Returns the sides that come of a breadth-first search from a node, whose last frontier is the separator. */
    static int[] grown(Graph graph, int[] weights, int seed) {
        int[] sides = new int[graph.size()];
        Arrays.fill(sides, 1);
        IntList reached = new IntList();
        int wanted = Arrays.stream(weights).sum() / 2;
        for (int next = 0, root = seed; wanted > 0; next++) {
            if (next == reached.size()) {
                while (sides[root] != 1) {
                    root = (root + 1) % sides.length;
                }
                reached.add(root);
            }
            int v = reached.get(next);
            sides[v] = 0;
            wanted -= weights[v];
            for (int p = graph.start()[v]; p < graph.start()[v + 1]; p++) {
                int u = graph.neighbours()[p];
                if (sides[u] == 1) {
                    sides[u] = BETWEEN;
                    reached.add(u);
                }
            }
        }
        return sides;
    }

    /** Returns the cost that is reached. */
    double improve() {
        int side = totals[0] < totals[1] ? 0 : 1;
        for (int pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++) {
            failures = improvesTowards(side) ? 0 : failures + 1;
            side = 1 - side;
        }
        return cost();
    }

    /** The separator's weight, for the pairs of nodes that it separates. */
    private double cost() {
        return (totals[BETWEEN] + 0.1) / ((totals[0] + 0.1) * (totals[1] + 0.1));
    }

    private boolean improvesTowards(int side) {
        int other = 1 - side;
        Work.charge(3L * sides.length);
        int queued = 0;
        for (int v = 0; v < sides.length; v++) {
            if (sides[v] == BETWEEN) {
                enqueue(v, other);
                queued++;
            }
        }
        double most = LARGEST_SHARE * (totals[0] + totals[1] + totals[BETWEEN]);
        int patience = Math.min(MOST_FRUITLESS_MOVES, 3 * queued);
        double least = cost();
        int kept = 0;
        moves.clear();
        for (int fruitless = 0; queued > 0; queued--) {
            int v = queue.poll();
            if (fruitless++ > patience || totals[side] + weights[v] > most) {
                patience = -1;
                continue;
            }
            move(v, side);
            for (int p = start[v]; p < start[v + 1]; p++) {
                if (sides[neighbours[p]] == other) {
                    drawIn(neighbours[p], other);
                    queued++;
                }
            }
            if (cost() < least) {
                least = cost();
                kept = moves.size();
                fruitless = 0;
            }
        }
        while (moves.size() > kept) {
            int former = moves.removeLast();
            place(moves.removeLast(), former);
        }
        return kept > 0;
    }

    private void drawIn(int v, int other) {
        move(v, BETWEEN);
        enqueue(v, other);
        for (int p = start[v]; p < start[v + 1]; p++) {
            int u = neighbours[p];
            if (sides[u] == BETWEEN) {
                queue.remove(u, key(u));
                drawn[u] -= weights[v];
                queue.add(u, key(u));
            }
        }
    }

    private void enqueue(int v, int other) {
        Work.charge(60 + 10L * (start[v + 1] - start[v]));
        drawn[v] = 0;
        for (int p = start[v]; p < start[v + 1]; p++) {
            drawn[v] += sides[neighbours[p]] == other ? weights[neighbours[p]] : 0;
        }
        queue.add(v, key(v));
    }

    private int key(int v) {
        return offset + drawn[v] - weights[v];
    }

    private void move(int v, int side) {
        moves.add(v);
        moves.add(sides[v]);
        place(v, side);
    }

    private void place(int v, int side) {
        totals[sides[v]] -= weights[v];
        totals[side] += weights[v];
        sides[v] = side;
    }
}
