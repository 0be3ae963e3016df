package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.Work;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.SplittableRandom;

/**
 * Finds a separator by the multilevel method of Karypis and Kumar, "A fast and high quality multilevel scheme for
 * partitioning irregular graphs" (1998): merge pairs of nodes until few are left, cut those, and improve the cut at
 * each level on the way back.
 */
final class Bisection {
    private static final int COARSEST = 60;
    private static final int TRIES = 4;

    /** A matching that leaves more of the nodes than this has stalled, as it does around hubs. */
    private static final double MOST_LEFT = 0.9;

    /** {@code merged} is the node of this level that each node of the finer one went into. */
    private record Level(Graph graph, int[] nodeWeights, int[] edgeWeights, int[] merged) {}

    private final Deque<Level> levels = new ArrayDeque<>();
    private final SplittableRandom random;
    private final int heaviest;
    private int[] sides = {};
    private boolean coarsening = true;

    Bisection(Graph graph, SplittableRandom random) {
        this.random = random;
        heaviest = 2 + 2 * graph.size() / COARSEST;
        levels.push(new Level(graph, ones(graph.size()), ones(graph.neighbours().length), new int[0]));
    }

    private static int[] ones(int count) {
        int[] ones = new int[count];
        Arrays.fill(ones, 1);
        return ones;
    }

    /** Returns for each node 0, 1 or {@link Separator#BETWEEN}. */
    int[] sides() {
        return sides;
    }

    /** Goes down or up one level, and says whether the separator is found. */
    boolean step() {
        Level level = levels.element();
        Work.charge(60L * level.graph.size() + 15L * level.graph.neighbours().length);
        if (coarsening) {
            Level coarser = coarsen(level);
            coarsening = level.graph.size() > COARSEST && coarser.graph.size() < MOST_LEFT * level.graph.size();
            if (coarsening) {
                levels.push(coarser);
                return false;
            }
            double least = Double.POSITIVE_INFINITY;
            for (int k = 0; k < TRIES; k++) {
                int[] tried = Separator.grown(level.graph, level.nodeWeights, random.nextInt(level.graph.size()));
                double cost = new Separator(level.graph, level.nodeWeights, tried).improve();
                if (k == 0 || cost < least) {
                    least = cost;
                    sides = tried;
                }
            }
        } else {
            int[] coarse = sides;
            sides = new int[level.merged.length];
            Arrays.setAll(sides, v -> coarse[level.merged[v]]);
            levels.pop();
            new Separator(levels.element().graph, levels.element().nodeWeights, sides).improve();
        }
        return levels.size() == 1;
    }

    /** Pairs each node along its heaviest edge or, failing that, with another that hangs on the same neighbour. */
    private int[] mates(Level level) {
        int size = level.graph.size();
        int[] start = level.graph.start();
        int[] neighbours = level.graph.neighbours();
        int[] mates = new int[size];
        int[] waiting = new int[size + 1];
        Arrays.fill(mates, -1);
        Arrays.fill(waiting, -1);
        int offset = random.nextInt(size);
        for (int k = 0; k < size; k++) {
            int v = (k + offset) % size;
            if (mates[v] >= 0) {
                continue;
            }
            int mate = v;
            double strongest = 0;
            for (int p = start[v]; p < start[v + 1]; p++) {
                int u = neighbours[p];
                if (mates[u] < 0 && level.nodeWeights[u] + level.nodeWeights[v] <= heaviest) {
                    double strength = (level.edgeWeights[p] + 0.5 * random.nextDouble()) / level.nodeWeights[u];
                    if (strength > strongest) {
                        strongest = strength;
                        mate = u;
                    }
                }
            }
            if (mate == v && 2 * level.nodeWeights[v] <= heaviest) {
                int hub = start[v] < start[v + 1] ? neighbours[start[v]] : size;
                mate = waiting[hub] < 0 ? v : waiting[hub];
                waiting[hub] = mate == v ? v : -1;
            }
            mates[v] = mate;
            mates[mate] = v;
        }
        return mates;
    }

    private Level coarsen(Level level) {
        int[] mates = mates(level);
        int[] merged = new int[mates.length];
        int size = 0;
        for (int v = 0; v < mates.length; v++) {
            merged[v] = mates[v] < v ? merged[mates[v]] : size++;
        }
        int[] fineStart = level.graph.start();
        int[] fine = level.graph.neighbours();
        int[] start = new int[size + 1];
        int[] neighbours = new int[fineStart[mates.length]];
        int[] edgeWeights = new int[neighbours.length];
        int[] nodeWeights = new int[size];
        int[] place = new int[size];
        Arrays.fill(place, -1);
        int count = 0;
        for (int v = 0; v < mates.length; v++) {
            if (mates[v] < v) {
                continue;
            }
            int node = merged[v];
            for (int member = v; member >= 0; member = member == mates[v] ? -1 : mates[v]) {
                nodeWeights[node] += level.nodeWeights[member];
                for (int p = fineStart[member]; p < fineStart[member + 1]; p++) {
                    int other = merged[fine[p]];
                    if (other != node) {
                        if (place[other] < start[node]) {
                            place[other] = count;
                            neighbours[count++] = other;
                        }
                        edgeWeights[place[other]] += level.edgeWeights[p];
                    }
                }
            }
            start[node + 1] = count;
        }
        return new Level(new Graph(start, neighbours), nodeWeights, edgeWeights, merged);
    }
}
