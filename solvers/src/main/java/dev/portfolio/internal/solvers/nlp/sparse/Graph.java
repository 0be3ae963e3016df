package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/** An undirected graph. Node {@code v} has its neighbours, each once, from {@code start[v]} up to {@code start[v + 1]}. */
record Graph(int[] start, int[] neighbours) {
    // A node is dense from ten times the root of the size, as in AMD, or sooner if it is far above the mean degree.
    private static final double DENSE_PER_ROOT = 10;
    private static final double LEAST_DENSE = 40;
    private static final double OUTLYING_PER_MEAN = 50.0;
    private static final double LEAST_OUTLYING = 500;

    static Graph of(Pattern pattern) {
        Work.charge(10L * pattern.entryCount());
        int[] rows = pattern.rows();
        int[] columns = pattern.columns();
        int[] start = new int[pattern.size() + 1];
        for (int e = 0; e < rows.length; e++) {
            if (rows[e] != columns[e]) {
                start[rows[e] + 1]++;
                start[columns[e] + 1]++;
            }
        }
        for (int v = 0; v < pattern.size(); v++) {
            start[v + 1] += start[v];
        }
        int[] next = start.clone();
        int[] neighbours = new int[start[pattern.size()]];
        for (int e = 0; e < rows.length; e++) {
            if (rows[e] != columns[e]) {
                neighbours[next[rows[e]]++] = columns[e];
                neighbours[next[columns[e]]++] = rows[e];
            }
        }
        return new Graph(start, neighbours);
    }

    int size() {
        return start.length - 1;
    }

    int degree(int node) {
        return start[node + 1] - start[node];
    }

    /** Whether a node has so many neighbours that it is best eliminated last, and left out of the search for an order. */
    boolean isDense(int node) {
        double outlying = Math.max(LEAST_OUTLYING, OUTLYING_PER_MEAN * start[size()] / size());
        return degree(node) > Math.max(LEAST_DENSE, Math.min(outlying, DENSE_PER_ROOT * Math.sqrt(size())));
    }

    /**
     * Returns the graph among some nodes, which are numbered as they are listed.
     *
     * @param scratch as long as this graph, all -1 before and after
     */
    Graph induced(int[] nodes, int[] scratch) {
        int most = 0;
        for (int k = 0; k < nodes.length; k++) {
            scratch[nodes[k]] = k;
            most += degree(nodes[k]);
        }
        Work.charge(20L * nodes.length + 5L * most);
        int[] begin = new int[nodes.length + 1];
        int[] kept = new int[most];
        int count = 0;
        for (int k = 0; k < nodes.length; k++) {
            for (int p = start[nodes[k]]; p < start[nodes[k] + 1]; p++) {
                if (scratch[neighbours[p]] >= 0) {
                    kept[count++] = scratch[neighbours[p]];
                }
            }
            begin[k + 1] = count;
        }
        for (int node : nodes) {
            scratch[node] = -1;
        }
        return new Graph(begin, Arrays.copyOf(kept, count));
    }
}
