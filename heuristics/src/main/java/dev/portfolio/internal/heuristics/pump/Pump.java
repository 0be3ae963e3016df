package dev.portfolio.internal.heuristics.pump;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.toolkit.subproblem.ObjectiveCut;
import dev.portfolio.internal.heuristics.toolkit.subproblem.RoundingSolver;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Stepwise;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Variety;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.distance.Distance;
import dev.portfolio.internal.model.analysis.distance.Norm;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The pumps of D'Ambrosio, Frangioni, Liberti and Lodi, "A storm of feasibility pumps for nonconvex MINLP" (2012). They
 * project in turn onto the integral points of a convex relaxation, problem (9), and onto the continuous relaxation,
 * problem (8), until the two meet. Once there is an incumbent, both sets have the objective cut.
 */
public final class Pump extends Stepwise {
    static final Setting<Integer> PATIENCE = Setting.integer(
            "pump.patience",
            15,
            1,
            1_000_000,
            "The iterations without a new least distance after which a pump starts from another point.");
    static final Setting<Double> IMPROVEMENT = Setting.number(
            "pump.improvement",
            0.02,
            0,
            1,
            "The share of the incumbent's objective that the objective cut asks for at first.");

    public static final List<HeuristicType> TYPES =
            Variant.ALL.stream().map(Pump::typeOf).toList();

    private static final double ABSOLUTE_MARGIN = 1e-4;

    /** A squared distance is so flat at its minimum that the solver stops about this far from it. */
    private static final double MET = 0.01;

    /** A new least distance must be below this share of the old. */
    private static final double PROGRESS = 0.95;

    private final Variant variant;
    private final RoundingStep rounding;
    private final Projection projection;
    private final ObjectiveCut cut;
    private final Mending mending;
    private final int patience;
    private int runs;

    /** The point to round next; null when a new run is due. */
    private double @Nullable [] relaxed;

    /** Its rounding, until that has been projected. */
    private double @Nullable [] rounded;

    private double leastDistance;
    private int stalled;

    private Pump(Context context, Variant variant) {
        super(context);
        this.variant = variant;

        projection = new Projection(context, variant);
        cut = new ObjectiveCut(context, ABSOLUTE_MARGIN, context.settings().get(IMPROVEMENT));
        rounding = variant.solved() ? new SolvedRounding(context, variant.norm(), cut) : new PlainRounding(context);
        mending = new Mending(context);
        patience = context.settings().get(PATIENCE);
    }

    private static HeuristicType typeOf(Variant variant) {
        List<Setting<?>> settings = new ArrayList<>(List.of(Projection.STARTS, PATIENCE, IMPROVEMENT));
        if (variant.normConstraint()) {
            settings.add(Projection.BETA);
        }
        if (variant.solved()) {
            settings.addAll(List.of(RoundingSolver.SECONDS, RoundingSolver.NODES));
        }
        return new HeuristicType(
                variant.name(),
                variant.summary(),
                HeuristicType.Role.CONSTRUCTS,
                true,
                List.copyOf(settings),
                context -> new Pump(context, variant));
    }

    @Override
    protected Outcome step(Deadline deadline) {
        if (mending.advance(workedSeconds(), deadline)) {
            return Outcome.PAUSED;
        } else if (relaxed == null) {
            begin(deadline);
        } else if (rounded == null) {
            round(relaxed);
        } else {
            project(relaxed, rounded);
        }
        return Outcome.PAUSED;
    }

    private void begin(Deadline deadline) {
        if (runs++ == 0) {
            relaxed = context.relaxation().point(deadline);
        } else {
            relaxed = Variety.shaken(
                    problem,
                    Variety.relaxedPoint(context, deadline),
                    context.random().nextDouble(),
                    context.random());
            cut.cycle();
        }
        rounding.restart();
        leastDistance = Double.POSITIVE_INFINITY;
        stalled = 0;
    }

    private void round(double[] point) {
        rounding.round(pending, point, (result, deadline) -> {
            rounded = result.orElse(null);
            if (rounded == null) {
                relaxed = null;
            } else {
                fix(Variety.blended(problem, rounded, point), false, deadline);
            }
        });
    }

    private void project(double[] previous, double[] target) {
        Problem region = cut.appliedTo(problem);
        Optional<double[]> inside =
                Optional.of(previous).filter(point -> region.violation(point) <= NlpResult.NEARLY_FEASIBLE);
        projection.onto(
                pending, region, target, inside, (result, deadline) -> moveOn(target, result, inside, deadline));
    }

    private void moveOn(double[] target, NlpResult result, Optional<double[]> previous, Deadline deadline) {
        boolean arrived = result.isNearlyFeasible();
        // After a failure the last point stays, and the tabu list brings another rounding. Failing that, any point will
        // do.
        double[] next = previous.filter(unused -> !arrived).orElseGet(() -> problem.clamp(result.point()));
        double distance = new Distance(variant.norm(), integers, target).to(next);
        if (arrived && distance < PROGRESS * leastDistance) {
            leastDistance = distance;
            stalled = 0;
        }
        if (arrived && problem.fractionality(next) <= MET) {
            fix(next, true, deadline);
        }
        mending.missed(target, next, new Distance(Norm.L1, integers, target).to(next));
        rounded = null;
        relaxed = ++stalled > patience ? null : next;
    }

    /** The fixing step. An assignment that has been tried is tried again from a point that is nearly a solution. */
    private void fix(double[] point, boolean nearlyFeasible, Deadline deadline) {
        double before = context.board().best();
        Optional<Solution> found = nearlyFeasible
                ? context.completer().accept(point, deadline)
                : context.completer().complete(point, deadline);
        if (found.isPresent() && found.get().objective() < before) {
            leastDistance = Double.POSITIVE_INFINITY;
            stalled = 0;
        }
    }
}
