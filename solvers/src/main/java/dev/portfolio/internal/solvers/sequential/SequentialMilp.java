package dev.portfolio.internal.solvers.sequential;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.tangent.TangentModel;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.Solvers;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.presolve.Reduction;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * Sequential mixed-integer linear programming on an exact penalty. A step solves the {@link TangentModel} in a {@link TrustRegion},
 * and then the true problem with those integers. If that is infeasible, it finds the values that violate the nonlinear rows least, and
 * the next step mends the design from there: the prices of those rows grow until it does. A step that does not lower the objective plus
 * the penalty is taken back, and shrinks the region. For one thread.
 */
public final class SequentialMilp {
    /** Finds the best continuous values for a point's integers. */
    public interface Completing {
        Optional<double[]> complete(double[] point, Deadline deadline);
    }

    // The MILP only approximates the problem, so solving it closely would be wasted.
    private static final double GAP = 1e-3;
    private static final int PATIENCE = 100;

    /** Each costs an NLP, and the MILP's later points are worse even by its own measure. */
    private static final int MOST_COMPLETIONS = 3;

    /** A step that gains less than this part of what the MILP promised is kept, but shrinks the region. */
    private static final double POOR = 0.3;

    private static final double LEAST_GAIN = 1e-6;
    private static final double NEARLY_FEASIBLE = 1e-3;

    /** So many steps in a row may leave the integers of an infeasible centre as they are, while the prices grow. */
    private static final int MOST_STANDSTILLS = 3;

    private static final int RELAXED_STEPS = 8;
    private static final double RELAXED_SHRINKING = 0.8;
    private static final double WIDENING = 4;
    private static final NlpOptions SETTLING =
            NlpOptions.DEFAULT.withIterations(100).warmStarted();

    private final Reduction reduction;
    private final Problem problem;
    private final Solvers solvers;
    private final RandomGenerator random;
    private final Completing completing;
    private final TangentModel tangents;
    private final Elasticity elasticity;
    private final int[] integers;
    private List<Row> cuts = List.of();
    private TrustRegion region = new TrustRegion(0, 0);
    private double[] centre = {};
    private boolean feasible;

    /** Whether the centre satisfies the linear rows and is integral, so that the MILP has a solution. */
    private boolean admissible;

    private int standstills;

    /** All points that go in and come out are those of the problem that was reduced. */
    public SequentialMilp(Reduction reduction, Solvers solvers, RandomGenerator random, Completing completing) {
        this.reduction = reduction;
        this.solvers = solvers;
        this.random = random;
        this.completing = completing;
        problem = reduction.problem();
        tangents = new TangentModel(problem);
        elasticity = new Elasticity(problem);
        integers = problem.freeIntegers();
    }

    /** Whether most binaries pick sizes that act through nonlinear functions, for which the MILP is exact however many change. */
    public boolean isSizing() {
        return 2 * tangents.sizingBinaries() > integers.length;
    }

    /** Starts from any point, which may be fractional or infeasible. The cuts are valid linear rows. */
    public void begin(double[] start, TrustRegion first, List<Row> validCuts) {
        centre = problem.clamp(reduction.restrict(start));
        cuts = reduction.restrict(validCuts);
        admissible = problem.fractionality(centre) <= Tolerance.INTEGRALITY
                && problem.rows().stream()
                        .allMatch(row -> !row.body().isLinear() || row.violation(centre) <= NEARLY_FEASIBLE);
        feasible = admissible && problem.violation(centre) <= NEARLY_FEASIBLE;
        region = first;
        standstills = 0;
        elasticity.resetAt(centre);
    }

    public boolean isUnderWay() {
        return !region.hasCollapsed() && standstills < MOST_STANDSTILLS;
    }

    public boolean isFeasible() {
        return feasible;
    }

    public double[] centre() {
        return reduction.expand(centre);
    }

    /** Makes one step, whose MILP ends at the deadline, and says whether that ended by itself. */
    public boolean step(Deadline deadline) {
        Problem linear =
                region.confine(tangents.at(centre), tangents, centre, feasible).withRows(cuts);
        Problem milp = feasible ? linear : elasticity.ease(linear);
        double before = feasible ? problem.objective().value(centre) : elasticity.merit(centre);
        MipOptions options =
                MipOptions.DEFAULT.withGap(GAP).withPatience(PATIENCE).withSeed(random.nextInt());
        if (feasible && Double.isFinite(region.flips())) {
            options = options.withCutoff(before - LEAST_GAIN * Math.abs(before));
        } else if (admissible) {
            options = options.withHint(feasible ? centre : elasticity.withSlacks(centre));
        }
        MipResult result = solvers.mip(milp, options, deadline);
        boolean finished = !deadline.expired();
        if (result.best().isPresent()) {
            double promised = before - milp.objective().value(result.best().get());
            tryPoints(result.points(), before, promised, deadline.extended());
        } else if (!admissible && result.isComplete() && Double.isFinite(region.radius())) {
            double wider = region.radius() > 1 ? Double.POSITIVE_INFINITY : WIDENING * region.radius();
            region = new TrustRegion(wider, Double.POSITIVE_INFINITY);
        } else {
            standstills = MOST_STANDSTILLS;
        }
        return finished;
    }

    /**
     * Moves the centre by steps on the MILP's relaxation, and returns the last one's value, or minus infinity if there is none. With sizes
     * it is far tighter than the problem's own, since it mixes their losses and not their diameters, and its steps cost little.
     */
    public double descendRelaxed(Deadline deadline) {
        TrustRegion around = region;
        double value = Double.NEGATIVE_INFINITY;
        for (int step = 0; step < RELAXED_STEPS; step++) {
            Problem lp = elasticity
                    .ease(around.confine(tangents.at(centre), tangents, centre, false))
                    .relaxed();
            MipResult result = solvers.mip(lp, MipOptions.DEFAULT, deadline);
            if (result.best().isEmpty()) {
                break;
            }
            value = result.bound();
            admissible = false;
            feasible = false;
            centre = problem.clamp(result.best().get());
            around = new TrustRegion(RELAXED_SHRINKING * around.radius(), around.flips());
        }
        return value;
    }

    private void tryPoints(List<double[]> points, double before, double promised, Deadline deadline) {
        double[] trial = problem.round(points.get(0));
        boolean moves = Arrays.stream(integers).anyMatch(j -> Math.abs(trial[j] - centre[j]) > Tolerance.INTEGRALITY);
        double flipped = TrustRegion.distance(problem, centre).value(trial);
        Optional<double[]> completed = moves || !feasible ? complete(trial, deadline) : Optional.of(centre);
        for (int k = 1; feasible && k < Math.min(MOST_COMPLETIONS, points.size()) && !gains(completed, before); k++) {
            Optional<double[]> other = complete(problem.round(points.get(k)), deadline);
            completed = gains(other, before) ? other : completed;
        }
        double[] next = completed.orElseGet(() -> settle(trial, deadline));
        double after = completed.isPresent() ? problem.objective().value(next) : elasticity.merit(next);
        boolean accepted = !admissible || after < before - LEAST_GAIN * Math.abs(before);
        if (!admissible) {
            region = new TrustRegion(Math.min(1, region.radius()), region.flips());
        } else if (moves && !(before - after >= POOR * promised)) {
            region = region.shrunk(flipped);
        }
        standstills = moves ? 0 : feasible ? MOST_STANDSTILLS : standstills + 1;
        if (accepted) {
            centre = next;
            feasible = completed.isPresent();
            admissible = true;
        }
        if (!feasible) {
            elasticity.press(centre);
        }
    }

    private boolean gains(Optional<double[]> point, double before) {
        return point.isPresent() && problem.objective().value(point.get()) < before - LEAST_GAIN * Math.abs(before);
    }

    private Optional<double[]> complete(double[] trial, Deadline deadline) {
        return completing.complete(reduction.expand(trial), deadline).map(reduction::restrict);
    }

    /** The MILP's point is a poor start, so the least violating one is completed again if it is nearly feasible. */
    private double[] settle(double[] trial, Deadline deadline) {
        Problem fixed = problem.fixing(integers, trial);
        if (fixed.variableCount() == integers.length) {
            return trial;
        }
        double[] settled =
                problem.clamp(solvers.nlp(elasticity.ease(fixed), elasticity.withSlacks(trial), SETTLING, deadline)
                        .point());
        if (problem.violation(settled) <= NEARLY_FEASIBLE) {
            complete(settled, deadline);
        }
        return settled;
    }
}
