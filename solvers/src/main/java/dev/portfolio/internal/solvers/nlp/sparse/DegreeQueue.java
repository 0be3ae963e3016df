package dev.portfolio.internal.solvers.nlp.sparse;

import java.util.Arrays;

/** Nodes in doubly linked lists, one for each degree. */
final class DegreeQueue {
    private final int[] head;
    private final int[] next;
    private final int[] previous;
    private int least;

    DegreeQueue(int size, int mostDegree) {
        head = new int[mostDegree + 1];
        next = new int[size];
        previous = new int[size];
        Arrays.fill(head, -1);
    }

    void add(int node, int degree) {
        next[node] = head[degree];
        previous[node] = -1;
        if (head[degree] >= 0) {
            previous[head[degree]] = node;
        }
        head[degree] = node;
        least = Math.min(least, degree);
    }

    void remove(int node, int degree) {
        if (next[node] >= 0) {
            previous[next[node]] = previous[node];
        }
        if (previous[node] >= 0) {
            next[previous[node]] = next[node];
        } else {
            head[degree] = next[node];
        }
    }

    /** Removes a node of the least degree. There must be one. */
    int poll() {
        while (head[least] < 0) {
            least++;
        }
        int node = head[least];
        remove(node, least);
        return node;
    }
}
