package dev.portfolio.internal.heuristics.board;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.patch.Neighbourhood;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The tightest bounds that any worker has found for the variables. They keep every solution whose objective is at most a level, which
 * lies a little above some incumbent's. They only steer the search for better solutions, and no proof rests on them.
 */
public final class Domain {
    /** A continuous bound is news if it takes this part off its interval. */
    private static final double WORTHWHILE = 0.05;

    private final Problem problem;
    private final Consumer<Note> outbox;
    private Problem box;
    private double level = Double.POSITIVE_INFINITY;

    /** Where the box differs from the problem. Made when first needed after a change. */
    private Note.@Nullable Tightened sparse;

    Domain(Problem problem, Consumer<Note> outbox) {
        this.problem = problem;
        this.outbox = outbox;
        box = problem;
    }

    /** Returns the level for an incumbent's objective. */
    public static double levelFor(double best) {
        return best + 10 * Tolerance.OPTIMAL_GAP * Tolerance.sizeOf(best);
    }

    /** Whether one problem's bounds on a variable are enough of an advance on another's to act on. */
    public static boolean isTighter(Problem tighter, Problem than, int j) {
        double width = tighter.upper(j) - tighter.lower(j);
        double least = Double.isFinite(width) && !than.isInteger(j) ? WORTHWHILE * width : 0;
        return tighter.lower(j) > than.lower(j) + least || tighter.upper(j) < than.upper(j) - least;
    }

    /** Returns the search problem within these bounds. */
    public Problem box() {
        return box;
    }

    /** Whether there are any bounds, and they keep all that is better than this. */
    public boolean holdsFor(double objective) {
        return !box.equals(problem) && objective <= level;
    }

    /** Takes the bounds of the search problem that keep all up to a level. If any is news, all that are known go to the other workers. */
    public void share(Problem tighter, double itsLevel) {
        Work.charge(20L * problem.variableCount());
        if (IntStream.range(0, problem.variableCount()).anyMatch(j -> isTighter(tighter, box, j))) {
            hear(note(tighter, itsLevel));
            outbox.accept(sparse());
        }
    }

    /** Returns a subproblem, whose first variables are those of the search, within these bounds as far as it meets them. */
    public Problem narrow(Problem subproblem) {
        return within(subproblem, sparse());
    }

    /** Returns what is left of a neighbourhood of a solution that these {@link #holdsFor hold for}. The solution stays inside. */
    public Neighbourhood narrow(Neighbourhood neighbourhood, double[] centre) {
        Work.charge(20L * neighbourhood.variables().length);
        List<Neighbourhood.Bound> bounds = new ArrayList<>(neighbourhood.bounds());
        for (int j : neighbourhood.variables()) {
            if (isTighter(box, problem, j)) {
                bounds.add(new Neighbourhood.Bound(
                        j, Math.min(box.lower(j), centre[j]), Math.max(box.upper(j), centre[j])));
            }
        }
        return new Neighbourhood(neighbourhood.variables(), bounds);
    }

    void hear(Note.Tightened note) {
        box = within(box, note);
        level = Math.min(level, note.level());
        sparse = null;
    }

    private Note.Tightened sparse() {
        if (sparse == null) {
            sparse = note(box, level);
        }
        return sparse;
    }

    /** Bounds that would cross stay as they were. */
    private static Problem within(Problem wider, Note.Tightened bounds) {
        double[] lower = wider.lowerBounds();
        double[] upper = wider.upperBounds();
        Work.charge(10L * bounds.variables().length);
        for (int k = 0; k < bounds.variables().length; k++) {
            int j = bounds.variables()[k];
            if (bounds.lower()[k] <= upper[j] && bounds.upper()[k] >= lower[j]) {
                lower[j] = Math.max(lower[j], bounds.lower()[k]);
                upper[j] = Math.min(upper[j], bounds.upper()[k]);
            }
        }
        return wider.withBounds(lower, upper);
    }

    private Note.Tightened note(Problem tighter, double itsLevel) {
        Work.charge(30L * problem.variableCount());
        int[] variables = IntStream.range(0, problem.variableCount())
                .filter(j -> isTighter(tighter, problem, j))
                .toArray();
        return new Note.Tightened(
                itsLevel,
                variables,
                Arrays.stream(variables).mapToDouble(tighter::lower).toArray(),
                Arrays.stream(variables).mapToDouble(tighter::upper).toArray());
    }
}
