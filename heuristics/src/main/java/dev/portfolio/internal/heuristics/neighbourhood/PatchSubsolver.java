package dev.portfolio.internal.heuristics.neighbourhood;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Also fixes the continuous variables that are far from the free integers in the constraint graph, so that a sub-solve costs by
 * the size of that patch and not by the model's. Suits long horizons and wide networks, where a change fades with distance.
 */
final class PatchSubsolver implements Subsolver {
    /** A patch has its integers' share of the continuous variables, times a random factor of up to this. */
    private static final double WIDEST = 8;

    private static final int SMALLEST = 30;

    /** A row or a variable with more entries than this links everything, and is not walked through. */
    private static final int HUB = 60;

    /** Polishing on the whole model gets one part of the time to this many for the rest. */
    private static final int SEARCH_PER_POLISH = 3;

    private final Context context;
    private final Function<Context, Subsolver> inner;
    private final int fewest;
    private final int[] continuous;
    private long polishAt = Work.ticks();

    /** It does not apply to a model with fewer continuous variables than {@code fewest}. */
    PatchSubsolver(Context context, int fewest, Function<Context, Subsolver> inner) {
        this.fewest = fewest;
        this.context = context;
        this.inner = inner;
        Problem problem = context.problem();
        continuous = IntStream.range(0, problem.variableCount())
                .filter(j -> !problem.isInteger(j) && !problem.isFixed(j))
                .toArray();
    }

    @Override
    public Optional<String> objection() {
        return continuous.length < fewest ? Optional.of("few continuous variables") : Optional.empty();
    }

    @Override
    public double pace() {
        return 0.4;
    }

    @Override
    public Attempt search(Problem subproblem, double[] centre, double cutoff, Deadline deadline) {
        int[] integers = context.structure().integers();
        // An integer that is forced away from the centre needs room around it as much as a free one.
        int[] seeds = Arrays.stream(integers)
                .filter(j -> !subproblem.isFixed(j) || subproblem.lower(j) != centre[j])
                .toArray();
        double proportional = (double) seeds.length * continuous.length / integers.length;
        BitSet near = surroundings(
                subproblem,
                seeds,
                SMALLEST + proportional * Math.pow(WIDEST, context.random().nextDouble()));
        Problem patch = through(centre, subproblem)
                .fixing(Arrays.stream(continuous).filter(j -> !near.get(j)).toArray(), centre);
        Attempt attempt = inner.apply(context.within(patch)).search(patch, centre, cutoff, deadline);
        return new Attempt(
                attempt.best().map(found -> found.objective() < cutoff ? polished(found, deadline) : found),
                attempt.finished());
    }

    /**
     * Shifts each row that the centre misses within the tolerance, so that it holds exactly. Between fixed variables, a chain of
     * equations would blow such a miss up into a proof that the patch is empty.
     */
    static Problem through(double[] centre, Problem problem) {
        return problem.withOnlyRows(
                problem.rows().stream().map(row -> through(centre, row)).toList());
    }

    private static Row through(double[] centre, Row row) {
        double value = row.body().value(centre);
        double miss = Tolerance.violation(value, row.lower(), row.upper());
        if (miss == 0 || !(miss <= Tolerance.FEASIBILITY)) {
            return row;
        }
        return row.isEquation()
                ? new Row(row.body(), value, value)
                : new Row(row.body(), Math.min(row.lower(), value), Math.max(row.upper(), value));
    }

    /** Walks outwards from the seeds until it has reached that many continuous variables. */
    private BitSet surroundings(Problem subproblem, int[] seeds, double wanted) {
        BitSet reached = new BitSet();
        BitSet rowReached = new BitSet();
        IntList queue = new IntList();
        Arrays.stream(seeds).forEach(queue::add);
        for (int next = 0; next < queue.size() && queue.size() < seeds.length + wanted; next++) {
            int[] rows = context.structure().rowsOf(queue.get(next));
            for (int k = 0; k < rows.length && (rows.length <= HUB || next < seeds.length); k++) {
                if (!rowReached.get(rows[k])) {
                    rowReached.set(rows[k]);
                    reach(subproblem, subproblem.rows().get(rows[k]).body(), reached, queue);
                }
            }
        }
        return reached;
    }

    /** Of a long row it takes only the variables that occur nowhere else, such as a total. */
    private void reach(Problem subproblem, Formula row, BitSet reached, IntList queue) {
        for (int k = 0; k < row.size(); k++) {
            int j = row.variable(k);
            boolean taken = row.size() <= HUB || context.structure().rowsOf(j).length == 1;
            if (taken && !reached.get(j) && !subproblem.isInteger(j) && !subproblem.isFixed(j)) {
                reached.set(j);
                queue.add(j);
            }
        }
    }

    private Solution polished(Solution found, Deadline deadline) {
        long begun = Work.ticks();
        if (begun - polishAt < 0) {
            return found;
        }
        Optional<Solution> polished = context.completer().polish(found.point(), deadline.extended());
        long ended = Work.ticks();
        polishAt = ended + SEARCH_PER_POLISH * (ended - begun);
        return polished.filter(better -> better.objective() < found.objective()).orElse(found);
    }
}
