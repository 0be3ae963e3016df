package dev.portfolio.internal.solvers.nlp.sparse;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Nested dissection: cuts a graph in two by a small separator, and then each part again. It gives each node a stage, 0
 * within the smallest parts and higher for each separator above them. {@link MinimumDegree} orders within the stages.
 */
final class Dissection {
    private static final int SMALLEST_PART = 200;
    private static final int MOST_DEPTH = 40;

    private record Part(int[] nodes, int stage) {}

    private record Cut(Part part, Bisection bisection) {}

    private final Graph graph;
    private final int[] stages;
    private final int[] scratch;
    private final Deque<Part> parts = new ArrayDeque<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private @Nullable Cut cut;

    Dissection(Graph graph) {
        this.graph = graph;
        stages = new int[graph.size()];
        scratch = new int[graph.size()];
        Arrays.fill(scratch, -1);
        offer(IntStream.range(0, graph.size()).filter(v -> !graph.isDense(v)).toArray(), MOST_DEPTH);
    }

    int[] stages() {
        return stages;
    }

    /** Does about one pass over one part, and says whether the dissection is complete. */
    boolean step() {
        if (cut == null) {
            Part part = parts.poll();
            if (part == null) {
                return true;
            }
            cut = new Cut(part, new Bisection(graph.induced(part.nodes, scratch), random));
        } else if (cut.bisection.step()) {
            for (int node : select(cut, Separator.BETWEEN)) {
                stages[node] = cut.part.stage;
            }
            offer(select(cut, 0), cut.part.stage - 1);
            offer(select(cut, 1), cut.part.stage - 1);
            cut = null;
        }
        return false;
    }

    private static int[] select(Cut cut, int side) {
        int[] nodes = cut.part.nodes;
        int[] sides = cut.bisection.sides();
        return IntStream.range(0, nodes.length)
                .filter(k -> sides[k] == side)
                .map(k -> nodes[k])
                .toArray();
    }

    private void offer(int[] nodes, int stage) {
        if (nodes.length > SMALLEST_PART && stage > 0) {
            parts.push(new Part(nodes, stage));
        }
    }
}
