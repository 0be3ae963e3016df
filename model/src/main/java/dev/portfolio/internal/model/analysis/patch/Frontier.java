package dev.portfolio.internal.model.analysis.patch;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Which variables a sweep has settled, and which come next. Windows spread along short rows only. A long row is a total
 * that many blocks share, and a variable in very many rows is settled from the start.
 */
public final class Frontier {
    /** The first of these that leaves a model in small blocks is the length of its longest short row. Failing that, the very first is. */
    private static final int[] ROW_LENGTHS = {100, 50, 25, 12};

    private static final int LARGEST_BLOCK = 800;
    private static final int BLOCKS_SAMPLED = 5;

    /** Blocks are real only if no more than this part of the rows joins them. */
    private static final double MOST_JOINING = 0.03;

    private static final int MOST_ROWS_OF_A_VARIABLE = 200;

    /** A block that is at most this many times as large as a window is taken whole. */
    private static final double STRETCH = 2;

    /**
     * The variables of one step. Each array is in increasing order.
     *
     * @param fresh those to be settled
     * @param inside those and the settled ones that are decided again
     * @param bound those and the unsettled ones that are looked ahead to, with their integrality relaxed. The rows of all these hold
     * @param all those and their unsettled neighbours
     */
    public record Window(int[] fresh, int[] inside, int[] bound, int[] all) {}

    private final Structure structure;
    private final Problem problem;
    private final BitSet unsettled = new BitSet();
    private final BitSet movable = new BitSet();

    private final int[] unsettledInRow;

    /** The unsettled neighbours of what is settled, oldest first. Some have been settled since. */
    private final Deque<Integer> border = new ArrayDeque<>();

    private final int first;
    private int longestShortRow;

    /** The first window grows from the variable {@code first}, or the next that can move. */
    public Frontier(Structure structure, int first) {
        this.structure = structure;
        this.first = first;
        problem = structure.problem();
        unsettledInRow = new int[problem.rows().size()];
        for (int j = 0; j < problem.variableCount(); j++) {
            if (!problem.isFixed(j) && structure.rowsOf(j).length <= MOST_ROWS_OF_A_VARIABLE) {
                movable.set(j);
                Arrays.stream(structure.rowsOf(j)).forEach(i -> unsettledInRow[i]++);
            }
        }
        unsettled.or(movable);
        Work.charge(150L * problem.size());
        for (int length : ROW_LENGTHS) {
            longestShortRow = length;
            if (fallsIntoBlocks()) {
                return;
            }
        }
        longestShortRow = ROW_LENGTHS[0];
    }

    /** Returns the part of all free variables that windows can move and that lie on a short row. */
    public double tiedShare() {
        long tied = movable.stream()
                .filter(j -> Arrays.stream(structure.rowsOf(j)).anyMatch(i -> !isLong(i)))
                .count();
        return tied
                / (1.0
                        + IntStream.range(0, problem.variableCount())
                                .filter(j -> !problem.isFixed(j))
                                .count());
    }

    /** Returns the part of the variables that has been settled. */
    public double progress() {
        return 1 - unsettled.cardinality() / (double) movable.cardinality();
    }

    public boolean isDone() {
        return unsettled.isEmpty();
    }

    public boolean isSettled(int j) {
        return !unsettled.get(j);
    }

    public boolean isLong(int i) {
        return problem.rows().get(i).body().size() > longestShortRow;
    }

    public int unsettledIn(int row) {
        return unsettledInRow[row];
    }

    /** Returns about {@code size} unsettled variables beside what is settled, and up to {@code reopened} of the nearest settled ones. */
    public Window next(int size, int reopened) {
        while (!border.isEmpty() && isSettled(border.peek())) {
            border.remove();
        }
        int seed = border.isEmpty() ? nextUnsettled(first) : border.peek();
        Set<Integer> fresh = spread(List.of(seed), unsettled::get, (int) (STRETCH * size));
        if (fresh.size() >= (int) (STRETCH * size)) {
            fresh = new LinkedHashSet<>(List.copyOf(fresh).subList(0, size));
        }
        // Blocks that are far smaller than a window share one.
        for (int j = unsettled.nextSetBit(seed); j >= 0 && fresh.size() < size / 4; j = unsettled.nextSetBit(j + 1)) {
            fresh.addAll(spread(List.of(j), unsettled::get, size / 2));
        }
        Set<Integer> inside = spread(fresh, j -> movable.get(j) && isSettled(j), fresh.size() + reopened);
        Set<Integer> bound = spread(inside, unsettled::get, inside.size() + reopened);
        Set<Integer> all = new HashSet<>(bound);
        Set<Integer> rows = new HashSet<>();
        bound.forEach(j -> neighbours(j, rows).filter(unsettled::get).forEach(all::add));
        return new Window(sorted(fresh), sorted(inside), sorted(bound), sorted(all));
    }

    public void settle(Window window) {
        for (int j : window.fresh()) {
            unsettled.clear(j);
            Arrays.stream(structure.rowsOf(j)).forEach(i -> unsettledInRow[i]--);
        }
        Arrays.stream(window.all()).filter(unsettled::get).forEach(border::add);
    }

    private boolean fallsIntoBlocks() {
        return !isDone()
                && IntStream.range(0, unsettledInRow.length)
                                .filter(this::isLong)
                                .count()
                        <= MOST_JOINING * unsettledInRow.length
                && IntStream.range(0, BLOCKS_SAMPLED)
                        .map(k -> nextUnsettled(problem.variableCount() / BLOCKS_SAMPLED * k))
                        .allMatch(j -> spread(List.of(j), unsettled::get, LARGEST_BLOCK)
                                        .size()
                                < LARGEST_BLOCK);
    }

    private int nextUnsettled(int from) {
        int next = unsettled.nextSetBit(from);
        return next < 0 ? unsettled.nextSetBit(0) : next;
    }

    /** Returns the seeds and then the admitted variables that can be reached from them, nearest first, up to that many in all. */
    private Set<Integer> spread(Collection<Integer> seeds, IntPredicate admitted, int most) {
        Set<Integer> reached = new LinkedHashSet<>(seeds);
        Deque<Integer> queue = new ArrayDeque<>(seeds);
        Set<Integer> rows = new HashSet<>();
        Work.charge(100L * seeds.size());
        while (!queue.isEmpty() && reached.size() < most) {
            neighbours(queue.remove(), rows)
                    .filter(admitted)
                    .filter(j -> reached.size() < most && reached.add(j))
                    .forEach(queue::add);
        }
        return reached;
    }

    /** Returns the variables of a variable's short rows, leaving out the rows that have been visited. */
    private IntStream neighbours(int j, Set<Integer> visited) {
        return Arrays.stream(structure.rowsOf(j))
                .filter(i -> !isLong(i) && visited.add(i))
                .flatMap(i -> {
                    Formula body = problem.rows().get(i).body();
                    Work.charge(200 + 60L * body.size());
                    return IntStream.range(0, body.size()).map(body::variable);
                });
    }

    private static int[] sorted(Set<Integer> variables) {
        return variables.stream().mapToInt(j -> j).sorted().toArray();
    }
}
