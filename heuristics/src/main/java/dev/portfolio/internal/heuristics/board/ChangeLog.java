package dev.portfolio.internal.heuristics.board;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.patch.Change;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The changes by which this worker has lately improved solutions. Another worker may have improved the same solution meanwhile, and
 * only one of the two results can be the incumbent. The changes are then made again on the other's result, so that both count.
 *
 * <p>No heuristic has to say what it began from: a solution is taken to descend from the recent one that is nearest in its integers.
 */
public final class ChangeLog {
    private static final int MOST_ANCESTORS = 32;
    private static final int FEWEST_ANCESTORS = 3;
    private static final int MOST_CHANGES = 100;

    /** Others do not hear of a change to more variables, which would hardly fit another solution as it is. */
    private static final int LARGEST_TOLD = 3000;

    /** Ancestors and changes may each hold about this many values. */
    private static final int MOST_VALUES = 500_000;

    /** A change that is in so many of the others' solutions in a row is not likely to be lost any more. */
    private static final int ADOPTIONS = 3;

    private static final class Entry {
        Change change;
        int adoptions;

        Entry(Change change) {
            this.change = change;
        }
    }

    private final Problem problem;
    private final int[] integers;
    private final int mostAncestors;
    private final Consumer<Note> outbox;

    /** Newest first. */
    private final Deque<Solution> ancestors = new ArrayDeque<>();

    /** Oldest first. */
    private final Deque<Entry> entries = new ArrayDeque<>();

    /** The changes of the other workers, oldest first. */
    private final Deque<Change> heard = new ArrayDeque<>();

    /** The best solution of the other workers that has been read, and the best objective that has arrived. */
    private @Nullable Solution rival;

    private double rivalObjective = Double.POSITIVE_INFINITY;

    /** The objective of the oldest solution that the changes build on. A rival below it is one that they have not met. */
    private double basis = Double.NEGATIVE_INFINITY;

    ChangeLog(Problem problem, Consumer<Note> outbox) {
        this.outbox = outbox;
        this.problem = problem;
        integers = problem.freeIntegers();
        mostAncestors = Math.max(
                FEWEST_ANCESTORS, Math.min(MOST_ANCESTORS, MOST_VALUES / Math.max(1, problem.variableCount())));
    }

    /** Notes a change that improved a solution with this objective. */
    public void record(Change change, double parentObjective) {
        if (rival == null) {
            return;
        }
        entries.add(new Entry(change));
        if (change.variables().length <= LARGEST_TOLD) {
            outbox.accept(new Note.Changed(change));
        }
        while (entries.size() > MOST_CHANGES || (entries.size() > 1 && values() > MOST_VALUES)) {
            entries.remove();
        }
        basis = Math.max(basis, parentObjective);
    }

    /** Whether another worker has a solution that some of the changes did not build on. */
    public boolean hasDiverged() {
        return rivalObjective < basis;
    }

    /** Returns the best solution of the other workers. */
    public Optional<Solution> rival() {
        return Optional.ofNullable(rival);
    }

    /**
     * Hands the changes that the rival lacks to {@code replay}, oldest first, which returns what it made of each. Those that
     * came to nothing are forgotten, and the rest count as building on the rival.
     */
    public void rebase(Solution onto, Function<Change, Optional<Change>> replay) {
        double newest = rivalObjective;
        for (Entry entry : List.copyOf(entries)) {
            boolean adopted = isIn(entry.change, onto.point());
            entry.adoptions = adopted ? entry.adoptions + 1 : 0;
            Optional<Change> kept = adopted ? Optional.of(entry.change) : replay.apply(entry.change);
            if (kept.isEmpty() || entry.adoptions == ADOPTIONS) {
                entries.remove(entry);
            } else {
                entry.change = kept.get();
            }
        }
        basis = entries.isEmpty() ? Double.NEGATIVE_INFINITY : Math.min(newest, onto.objective());
    }

    /** Hands the other workers' changes that a point lacks to {@code replay}, and forgets all but those for which that returns true. */
    public void replayHeard(double[] point, Predicate<Change> replay) {
        heard.removeIf(change -> isIn(change, point) || !replay.test(change));
    }

    void hear(Change change) {
        heard.add(change);
        if (heard.size() > MOST_CHANGES) {
            heard.remove();
        }
    }

    /** Whether a change moves an integer. */
    public boolean decides(Change change) {
        for (int j : change.variables()) {
            if (problem.isInteger(j)) {
                return true;
            }
        }
        return false;
    }

    void heardOf(double objective) {
        rivalObjective = Math.min(rivalObjective, objective);
    }

    /** Whether another worker has found any solution. */
    boolean hasRival() {
        return rivalObjective < Double.POSITIVE_INFINITY;
    }

    void foundElsewhere(Solution solution) {
        if (rival == null || solution.objective() < rival.objective()) {
            rival = solution;
            remember(solution);
        }
    }

    /** Records how a solution of this worker's differs from its ancestor, if it is better. */
    void foundHere(Solution solution) {
        Solution parent = null;
        int least = integers.length + 1;
        for (Solution ancestor : ancestors) {
            int distance = 0;
            for (int k = 0; k < integers.length && distance < least; k++) {
                distance += ancestor.point()[integers[k]] == solution.point()[integers[k]] ? 0 : 1;
            }
            Work.charge(2L * integers.length);
            if (distance < least) {
                least = distance;
                parent = ancestor;
            }
        }
        if (parent != null && solution.objective() < parent.objective()) {
            if (least > 0) {
                record(Change.between(parent.point(), solution.point(), j -> j), parent.objective());
            }
            remember(solution);
        }
    }

    /** Makes a solution a possible ancestor. */
    void remember(Solution solution) {
        if (rival != null) {
            ancestors.addFirst(solution);
            if (ancestors.size() > mostAncestors) {
                ancestors.removeLast();
            }
        }
    }

    /** Continuous values are solved for again and again, so a change is known by its integers if it has any. */
    private boolean isIn(Change change, double[] point) {
        Work.charge(20 + 4L * change.variables().length);
        boolean decides = decides(change);
        for (int k = 0; k < change.variables().length; k++) {
            int j = change.variables()[k];
            if ((!decides || problem.isInteger(j)) && point[j] != change.after()[k]) {
                return false;
            }
        }
        return true;
    }

    private long values() {
        return entries.stream()
                .mapToLong(entry -> 2L * entry.change.variables().length)
                .sum();
    }
}
