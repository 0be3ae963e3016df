package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/**
 * A fill-reducing order, after Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm" (1996).
 *
 * <p>In the quotient graph an eliminated node is an <i>element</i>, which stands for the clique of its neighbours. Nodes
 * with the same neighbours merge into one of greater weight. Dense nodes are left out, and ordered last.
 *
 * <p>Nodes are eliminated stage by stage. In place of the degree, the score may be the approximate mean fill of Rothberg
 * and Eisenstat, "Node selection strategies for bottom-up sparse matrix ordering" (1998).
 */
final class MinimumDegree {
    private static final int PIVOTS_IN_A_STEP = 64;

    /** For a node, its elements and then its other neighbours. For an element, its nodes. */
    private final int[][] lists;

    private final int[] length;
    private final int[] elementCount;

    /** How many nodes this one stands for; 0 once it is eliminated, merged or left out. */
    private final int[] weight;

    /** For a node, a bound on the weight of its neighbours. For an element, the weight of its nodes; -1 if absorbed. */
    private final int[] degree;

    /** For an element seen from the current pivot, the weight of its nodes outside the pivot's clique. */
    private final int[] outside;

    /** The last pivot whose clique held this node, or from which this element was seen. */
    private final int[] seenFrom;

    /** Circular lists of the nodes that have merged. */
    private final int[] nextMerged;

    private final int[] hash;
    private final int[] hashHead;
    private final int[] hashNext;
    private final int[] mark;
    private final int[] clique;
    private final int[] order;
    private final DegreeQueue queue;
    private final int[] stages;
    private final boolean byFill;

    /** For a node, its place in the queue. Only those of the current stage are in it. */
    private final int[] score;

    private int stage = -1;
    private int queued;
    private int cliqueSize;
    private int ordered;
    private int remaining;
    private int stamp;

    MinimumDegree(Graph graph, int[] stages, boolean byFill) {
        this.stages = stages;
        this.byFill = byFill;
        int size = graph.size();
        Work.charge(80L * size + 4L * graph.neighbours().length);
        score = new int[size];
        length = new int[size];
        lists = new int[size][];
        elementCount = new int[size];
        weight = new int[size];
        degree = new int[size];
        outside = new int[size];
        seenFrom = new int[size];
        nextMerged = new int[size];
        hash = new int[size];
        hashHead = new int[size];
        hashNext = new int[size];
        mark = new int[size];
        clique = new int[size];
        order = new int[size];
        queue = new DegreeQueue(size, size);
        Arrays.fill(seenFrom, -1);
        Arrays.fill(hashHead, -1);
        load(graph);
    }

    /** Eliminates a few nodes, and says whether the order is complete. */
    boolean step() {
        for (int pivots = 0; remaining > 0 && pivots < PIVOTS_IN_A_STEP; pivots++) {
            while (queued == 0) {
                stage++;
                Work.charge(2L * order.length);
                for (int node = order.length - 1; node >= 0; node--) {
                    if (weight[node] > 0) {
                        enqueue(node);
                    }
                }
            }
            queued--;
            eliminate(queue.poll());
        }
        return remaining == 0;
    }

    /** Returns the nodes in the order of their elimination. */
    int[] order() {
        return order;
    }

    private void load(Graph graph) {
        remaining = order.length;
        for (int node = 0; node < order.length; node++) {
            lists[node] = Arrays.copyOfRange(graph.neighbours(), graph.start()[node], graph.start()[node + 1]);
            length[node] = lists[node].length;
            nextMerged[node] = node;
            if (graph.isDense(node)) {
                order[--remaining] = node;
            } else {
                weight[node] = 1;
            }
        }
        for (int node = 0; node < order.length; node++) {
            for (int neighbour : lists[node]) {
                degree[node] += weight[neighbour];
            }
            score[node] = degree[node];
        }
    }

    private void enqueue(int node) {
        if (stages[node] == stage) {
            queue.add(node, score[node]);
            queued++;
        }
    }

    private void eliminate(int pivot) {
        emit(pivot);
        gatherClique(pivot);
        measureElements(pivot);
        for (int k = 0; k < cliqueSize; k++) {
            prune(clique[k], pivot);
        }
        for (int k = 0; k < cliqueSize; k++) {
            if (weight[clique[k]] > 0) {
                mergeTwins(hash[clique[k]]);
            }
        }
        becomeElement(pivot);
    }

    private void emit(int node) {
        int member = node;
        do {
            order[ordered++] = member;
            member = nextMerged[member];
        } while (member != node);
        remaining -= weight[node];
        weight[node] = 0;
    }

    /** Collects the pivot's neighbours, and absorbs its elements. */
    private void gatherClique(int pivot) {
        cliqueSize = 0;
        int[] list = lists[pivot];
        for (int k = 0; k < elementCount[pivot]; k++) {
            int element = list[k];
            if (degree[element] >= 0) {
                gather(lists[element], 0, length[element], pivot);
                degree[element] = -1;
            }
        }
        gather(list, elementCount[pivot], length[pivot], pivot);
    }

    private void gather(int[] nodes, int from, int to, int pivot) {
        Work.charge(40 + 4L * (to - from));
        for (int k = from; k < to; k++) {
            int node = nodes[k];
            if (weight[node] > 0 && seenFrom[node] != pivot) {
                seenFrom[node] = pivot;
                clique[cliqueSize++] = node;
                if (stages[node] == stage) {
                    queue.remove(node, score[node]);
                    queued--;
                }
            }
        }
    }

    private void measureElements(int pivot) {
        for (int c = 0; c < cliqueSize; c++) {
            int node = clique[c];
            int[] list = lists[node];
            for (int k = 0; k < elementCount[node]; k++) {
                int element = list[k];
                if (seenFrom[element] != pivot) {
                    seenFrom[element] = pivot;
                    outside[element] = degree[element];
                }
                outside[element] -= weight[node];
            }
        }
    }

    /** Drops from a node's list what the pivot's clique now covers, and bounds its degree outside that clique. */
    private void prune(int node, int pivot) {
        Work.charge(60 + 8L * length[node]);
        int[] list = lists[node];
        int kept = 0;
        long beyond = 0;
        int sum = 0;
        for (int k = 0; k < elementCount[node]; k++) {
            int element = list[k];
            if (outside[element] > 0) {
                beyond += outside[element];
                sum += element;
                list[kept++] = element;
            } else {
                degree[element] = -1;
            }
        }
        int elements = kept;
        for (int k = elementCount[node]; k < length[node]; k++) {
            int neighbour = list[k];
            if (weight[neighbour] > 0 && seenFrom[neighbour] != pivot) {
                beyond += weight[neighbour];
                sum += neighbour;
                list[kept++] = neighbour;
            }
        }
        if (kept == 0) {
            emit(node);
            return;
        }
        // There is room, since the list held either the pivot or an element that it absorbed.
        list[kept] = list[elements];
        list[elements] = pivot;
        elementCount[node] = elements + 1;
        length[node] = kept + 1;
        degree[node] = (int) Math.min(degree[node], beyond);
        hash[node] = Math.floorMod(sum, hashHead.length);
        hashNext[node] = hashHead[hash[node]];
        hashHead[hash[node]] = node;
    }

    private void mergeTwins(int bucket) {
        for (int node = hashHead[bucket]; node >= 0 && hashNext[node] >= 0; node = hashNext[node]) {
            if (weight[node] == 0) {
                continue;
            }
            stamp++;
            for (int k = 0; k < length[node]; k++) {
                mark[lists[node][k]] = stamp;
            }
            for (int twin = hashNext[node]; twin >= 0; twin = hashNext[twin]) {
                if (weight[twin] > 0
                        && length[twin] == length[node]
                        && stages[twin] == stages[node]
                        && isAllMarked(twin)) {
                    weight[node] += weight[twin];
                    weight[twin] = 0;
                    int after = nextMerged[node];
                    nextMerged[node] = nextMerged[twin];
                    nextMerged[twin] = after;
                }
            }
        }
        hashHead[bucket] = -1;
    }

    private boolean isAllMarked(int node) {
        for (int k = 0; k < length[node]; k++) {
            if (mark[lists[node][k]] != stamp) {
                return false;
            }
        }
        return true;
    }

    private void becomeElement(int pivot) {
        int kept = 0;
        int total = 0;
        for (int k = 0; k < cliqueSize; k++) {
            if (weight[clique[k]] > 0) {
                total += weight[clique[k]];
                clique[kept++] = clique[k];
            }
        }
        for (int k = 0; k < kept; k++) {
            int node = clique[k];
            degree[node] = Math.min(degree[node] + total, remaining) - weight[node];
            // The node's neighbours within this clique are joined already.
            double all = degree[node];
            double joined = total - weight[node];
            score[node] =
                    byFill ? (int) Math.sqrt(Math.max(0, all * all - joined * joined) / weight[node]) : degree[node];
            enqueue(node);
        }
        if (lists[pivot].length < kept) {
            lists[pivot] = new int[kept];
        }
        System.arraycopy(clique, 0, lists[pivot], 0, kept);
        length[pivot] = kept;
        degree[pivot] = total;
    }
}
