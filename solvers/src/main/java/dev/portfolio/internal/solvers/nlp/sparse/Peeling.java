package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Eliminates the nodes of at most three neighbours, in rounds that each cost one pass over the graph. Any good order
 * begins with them. They are most of a planning model, and minimum degree would scan a long row anew for each.
 */
final class Peeling {
    private static final int MOST_NEIGHBOURS = 3;

    /** A round that removes less than this share of the nodes does not pay for its pass. */
    private static final double LEAST_YIELD = 0.03;

    private final IntList eliminated = new IntList();
    private Graph core;

    /** The node of the whole graph that each node of the core is. */
    private int[] names;

    private int limit = 2;

    Peeling(Graph graph) {
        core = graph;
        names = IntStream.range(0, graph.size()).toArray();
    }

    /** Returns what is left, with the edges that the eliminations have added. */
    Graph core() {
        return core;
    }

    /** Returns the order of the whole graph that ends in this order of the core. */
    int[] complete(int[] coreOrder) {
        int[] order = Arrays.copyOf(eliminated.toArray(), eliminated.size() + coreOrder.length);
        for (int k = 0; k < coreOrder.length; k++) {
            order[eliminated.size() + k] = names[coreOrder[k]];
        }
        return order;
    }

    /** Makes one round, and says whether that was the last. */
    boolean step() {
        int size = core.size();
        Work.charge(25L * size);
        boolean[] gone = new boolean[size];
        boolean[] stays = new boolean[size];
        int count = 0;
        for (int degree = 0; degree <= limit; degree++) {
            for (int v = 0; v < size; v++) {
                if (core.degree(v) == degree && !stays[v]) {
                    gone[v] = true;
                    count++;
                    for (int p = core.start()[v]; p < core.start()[v + 1]; p++) {
                        stays[core.neighbours()[p]] = true;
                    }
                }
            }
        }
        if (count <= LEAST_YIELD * size) {
            return limit++ == MOST_NEIGHBOURS;
        }
        remove(gone, size - count);
        return false;
    }

    /** No two of the nodes are neighbours. */
    private void remove(boolean[] gone, int left) {
        int[] start = core.start();
        int[] neighbours = core.neighbours();
        Work.charge(20L * gone.length + 10L * neighbours.length);
        int[] renamed = new int[gone.length];
        int[] kept = new int[left];
        for (int v = 0, next = 0; v < gone.length; v++) {
            if (gone[v]) {
                eliminated.add(names[v]);
            } else {
                kept[next] = names[v];
                renamed[v] = next++;
            }
        }
        int[] begin = new int[left + 1];
        int[] joined = new int[neighbours.length];
        int[] seenFrom = new int[gone.length];
        Arrays.fill(seenFrom, -1);
        int count = 0;
        for (int v = 0; v < gone.length; v++) {
            if (gone[v]) {
                continue;
            }
            seenFrom[v] = v;
            for (int p = start[v]; p < start[v + 1]; p++) {
                int u = neighbours[p];
                int end = gone[u] ? start[u + 1] : p + 1;
                for (int q = gone[u] ? start[u] : p; q < end; q++) {
                    if (seenFrom[neighbours[q]] != v) {
                        seenFrom[neighbours[q]] = v;
                        joined[count++] = renamed[neighbours[q]];
                    }
                }
            }
            begin[renamed[v] + 1] = count;
        }
        core = new Graph(begin, Arrays.copyOf(joined, count));
        names = kept;
    }
}
