package dev.portfolio.internal.heuristics.toolkit.dive;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.presolve.FixAndPropagate;
import dev.portfolio.internal.solvers.presolve.Reduction;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One way down a branch-and-bound tree: round some integers of the relaxed point, propagate, solve the NLP again, and
 * so on until all are integral. A batch that fails is cut to a third, and a single rounding that fails is turned round.
 */
public final class Dive {
    private static final double INTEGRAL = 1e-4;
    private static final NlpOptions STEP =
            NlpOptions.DEFAULT.withTolerance(1e-4).withIterations(150);

    /** Takes a dive down in a few NLPs, and still lets most integers follow the earlier roundings. */
    private static final double USUAL_BATCH_SHARE = 0.25;

    /** Each failure costs an NLP, so a batch shrinks faster than by halves. */
    private static final int SHRINKAGE = 3;

    /** A point on the way down need only guide the next roundings. The last one is polished. */
    private static final double NEARLY_FEASIBLE = 1e-4;

    // Noise breaks ties, so that dives on a symmetric model differ. A preference tolerates more than a rounding does.
    private static final double ROUNDING_NOISE = 0.01;
    private static final double RANK_NOISE = 0.05;

    /** A rounding that is refused goes back to the side that it came from. */
    private static final double LEAN = 0.25;

    /** Which integers are rounded first, and which way. */
    public enum Rule {
        /** Those nearest to an integer, to that integer. */
        NEAREST,
        /** Those nearest to their ceiling, upwards: in an assignment, choosing one settles the most. */
        UP,
        /** In random order, upwards with the probability of their fractional part. */
        RANDOM,
        /** Those nearest to the point that the dive started from, towards it. */
        GUIDED
    }

    private record Position(double[] point, double[] guide, Rule rule) {}

    private final Context context;
    private final Problem problem;
    private final Propagator propagator;
    private final boolean consistent;
    private final int[] integers;
    private final int root;
    private @Nullable Position position;
    private int depth;
    private double batchShare = USUAL_BATCH_SHARE;
    private double cutoff = Double.POSITIVE_INFINITY;
    private boolean patient;

    /** Dives within a problem that has the variables of the search, perhaps with tighter bounds. */
    public Dive(Context context, Problem problem) {
        this.context = context;
        this.problem = problem;
        propagator = new Propagator(problem);
        consistent = propagator.propagate();
        root = propagator.mark();
        integers = problem.freeIntegers();
    }

    /** Sets the share of the fractional integers that is rounded between two NLPs. */
    public Dive inBatchesOf(double share) {
        batchShare = share;
        return this;
    }

    /** Makes a relaxed objective above this count as a failure. */
    public Dive below(double objective) {
        cutoff = objective;
        return this;
    }

    /** Sets whether its NLPs get all their iterations even though there is an incumbent. */
    public Dive patiently(boolean always) {
        patient = always;
        return this;
    }

    /** Returns how many batches have been tried. */
    public int depth() {
        return depth;
    }

    /** Solves the relaxation from a start, and dives from there. */
    public Optional<Solution> from(double[] start, Rule rule, Deadline deadline) {
        return consistent
                ? relax(start, deadline).flatMap(relaxed -> down(relaxed, start, rule, deadline))
                : Optional.empty();
    }

    /** Dives from a relaxed point, and offers what it finds. */
    private Optional<Solution> down(double[] relaxed, double[] guide, Rule rule, Deadline deadline) {
        begin(relaxed, guide, rule);
        Optional<Solution> found = Optional.empty();
        while (isUnderWay() && !deadline.expired()) {
            found = advance(deadline);
        }
        abandon();
        return found;
    }

    /** Starts a dive that {@link #advance} takes down step by step. */
    public void begin(double[] relaxed, double[] guide, Rule rule) {
        abandon();
        position = consistent ? new Position(relaxed, guide, rule) : null;
    }

    public boolean isUnderWay() {
        return position != null;
    }

    /** Rounds one batch, or completes the point if it is integral. A step that runs out of time can be made again. */
    public Optional<Solution> advance(Deadline deadline) {
        Position from = Objects.requireNonNull(position);
        List<Rounding> roundings = roundings(from.point(), from.guide(), from.rule());
        if (roundings.isEmpty()) {
            abandon();
            return context.completer().polish(from.point(), deadline);
        }
        depth++;
        int mark = propagator.mark();
        Optional<double[]> next = step(from.point(), roundings, deadline);
        if (next.isPresent()) {
            position = new Position(next.get(), from.guide(), from.rule());
        } else if (deadline.expired()) {
            propagator.undo(mark);
        } else {
            abandon();
        }
        return Optional.empty();
    }

    private void abandon() {
        propagator.undo(root);
        position = null;
    }

    /** Rounds every integer, with propagation but no NLP, and completes the result. */
    public Optional<Solution> roundAll(double[] point, Rule rule, Deadline deadline) {
        abandon();
        try {
            double[] rounded = point.clone();
            List<Rounding> ranked = Rounding.ranked(integers, j -> rounding(j, point[j], point[j], rule));
            ranked.forEach(
                    rounding -> rounded[rounding.variable()] = rounding.value() + (rounding.up() ? -LEAN : LEAN));
            int[] order = ranked.stream().mapToInt(Rounding::variable).toArray();
            return consistent
                            && new FixAndPropagate(propagator, context.random())
                                    .fixAll(order, rounded, deadline.toFinish(1))
                    ? context.completer().complete(rounded, deadline)
                    : Optional.empty();
        } finally {
            propagator.undo(root);
        }
    }

    private Optional<double[]> step(double[] point, List<Rounding> roundings, Deadline deadline) {
        int mark = propagator.mark();
        for (int batch = (int) Math.ceil(batchShare * roundings.size());
                batch >= 1 && !deadline.expired();
                batch /= SHRINKAGE) {
            int applied = 0;
            for (int k = 0; k < batch; k++) {
                applied += roundings.get(k).apply(propagator) ? 1 : 0;
            }
            Optional<double[]> next = applied > 0 ? relax(point, deadline) : Optional.empty();
            if (next.isPresent()) {
                return next;
            }
            propagator.undo(mark);
            batch = batch > 1 ? Math.max(batch, SHRINKAGE) : batch; // The last try is always a single rounding.
        }
        return !deadline.expired() && roundings.get(0).reversed().apply(propagator)
                ? relax(point, deadline)
                : Optional.empty();
    }

    private Optional<double[]> relax(double[] start, Deadline deadline) {
        // Giving up early saves time, but it also loses dives, which only a search that has a solution can afford.
        NlpOptions options = patient || context.board().incumbent().isEmpty() ? STEP : STEP.impatiently();
        return Reduction.of(problem, propagator)
                .map(reduction -> context.solvers().nlp(problem, reduction, start, options, deadline))
                .filter(result -> result.violation() <= NEARLY_FEASIBLE && result.objective() < cutoff)
                .map(NlpResult::point);
    }

    private List<Rounding> roundings(double[] point, double[] guide, Rule rule) {
        int[] fractional = Arrays.stream(integers)
                .filter(j -> Math.abs(point[j] - Math.rint(point[j])) > INTEGRAL)
                .toArray();
        Work.charge(10L * integers.length);
        return Rounding.ranked(fractional, j -> rounding(j, point[j], guide[j], rule));
    }

    private Rounding rounding(int j, double value, double guide, Rule rule) {
        double part = value - Math.floor(value);
        double noise = context.random().nextDouble();
        boolean up =
                switch (rule) {
                    case NEAREST -> part + ROUNDING_NOISE * (noise - 0.5) >= 0.5;
                    case UP -> part > INTEGRAL;
                    case RANDOM -> noise < part;
                    case GUIDED -> guide > value;
                };
        double target = up ? Math.ceil(value) : Math.floor(value);
        double rank =
                switch (rule) {
                    case NEAREST -> Math.abs(target - value) + ROUNDING_NOISE * noise;
                    case UP -> (up ? 1 - part : value > problem.lower(j) + INTEGRAL ? 0 : 2) + RANK_NOISE * noise;
                    case RANDOM -> (up ? 0 : 0.5) + context.random().nextDouble();
                    case GUIDED -> Math.abs(guide - value) + RANK_NOISE * noise;
                };
        return new Rounding(j, target, up, rank);
    }
}
