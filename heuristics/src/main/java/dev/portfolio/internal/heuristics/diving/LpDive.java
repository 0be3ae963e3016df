package dev.portfolio.internal.heuristics.diving;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.dive.Rounder;
import dev.portfolio.internal.heuristics.toolkit.repair.Repairer;
import dev.portfolio.internal.heuristics.toolkit.subsolver.MilpSubsolver;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.util.Throttle;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipResult.Status;
import dev.portfolio.internal.solvers.presolve.Reduction;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works on one warm LP of the whole model's linear relaxation. Tangents tighten it, and its multipliers give a bound. Then it dives:
 * it rounds a batch of the fractional integers, propagates, and solves again, until all are integral and can be completed. While there is
 * no plan, a MILP follows each dive.
 */
public final class LpDive implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
                    "lp-dive",
                    "Bounds, roundings and dives from one warm LP of the whole model",
                    HeuristicType.Role.BOTH,
                    false,
                    List.of(),
                    LpDive::new)
            .unless(Structure::objectionToSearchingTheRelaxation);

    private static final double INTEGRAL = 1e-5;

    /** Rounds of tangents at the root end when one gains less than this part of the objective. */
    private static final double STALLED = 2e-4;

    /** The first dive comes after this many rounds, and each later one after as many more. */
    private static final int ROUNDS_PER_DIVE = 5;

    /** The first dive rounds this share of the fractional integers at a time. Later ones take more care. */
    private static final double FIRST_BATCH = 0.3;

    /** By what part a rounding must beat the incumbent for mending to be worth the time. */
    private static final double WORTH_MENDING = 0.02;

    private enum Phase {
        ROOT,
        DIVE,
        MILP
    }

    private final Context context;
    private final Problem problem;
    private final Propagator propagator;
    private final Rounder rounder;
    private final Repairer repairer;
    private final Throttle roundings = new Throttle(1);
    private final @Nullable RootLp lp;
    private final int root;
    private Phase phase = Phase.ROOT;
    private double[] rootPoint = {};
    private double rootObjective = Double.NEGATIVE_INFINITY;
    private int rounds;
    private int dives;
    private double milpSeconds;

    /** The last LP optimum of the dive, and the bounds under which it was found. */
    private double[] point = {};

    private int mark;
    private int batch;

    private LpDive(Context context) {
        this.context = context;
        problem = context.problem();
        propagator = new Propagator(problem);
        boolean consistent = propagator.propagate();
        root = propagator.mark();
        rounder = new Rounder(context, propagator);
        repairer = new Repairer(context);
        lp = consistent
                ? Reduction.of(problem, propagator)
                        .map(reduction -> new RootLp(context, reduction))
                        .orElse(null)
                : null;
        milpSeconds = 1 + 1e-5 * problem.size();
    }

    @Override
    public Outcome run(Slice slice) {
        if (lp == null) {
            return new Outcome.Exhausted();
        }
        Deadline stop = isNeeded() ? context.solvers().withGrace(slice.stop(), problem) : slice.stop();
        while (!slice.over() || (repairer.isUnderWay() && !slice.stop().expired()) || (isNeeded() && !stop.expired())) {
            if (repairer.isUnderWay()) {
                repairer.advance(stop);
                continue;
            } else if (phase == Phase.MILP) {
                searchForAPlan(stop);
                continue;
            }
            Status status = lp.solve(stop);
            if (status == Status.STOPPED) {
                return Outcome.PAUSED;
            } else if (phase == Phase.DIVE) {
                descend(lp, status, stop);
            } else if (status == Status.OPTIMAL) {
                tighten(lp, stop);
            } else {
                return new Outcome.Skipped("the linear relaxation is unbounded, empty or ill-conditioned");
            }
        }
        return Outcome.PAUSED;
    }

    /**
     * Whether the slice should run over, since half of this work is worth nothing and the next turn may be far off. That holds
     * until the first rounding if there is no plan or the LP is a true picture, and then for the whole first dive if the incumbent is far from it.
     */
    private boolean isNeeded() {
        boolean convex = context.structure().convexity().isConvex();
        return rounds == 0 ? convex || !context.board().hasSolution() : dives == 0 && convex && isFarOff();
    }

    private boolean isFarOff() {
        return !(context.board().best() - rootObjective <= WORTH_MENDING * Math.abs(rootObjective));
    }

    @Override
    public void close() {
        if (lp != null) {
            lp.close();
        }
    }

    private void tighten(RootLp solved, Deadline deadline) {
        boolean stalled = Math.abs(solved.objective() - rootObjective) <= STALLED * Math.abs(solved.objective());
        rootPoint = solved.point();
        rootObjective = solved.objective();
        solved.publish();
        boolean tight = !solved.cut() || stalled;
        context.board().shareGuide(rootPoint);
        if (dives == 0) {
            roundOnTheWay(rootPoint, deadline);
        }
        if (++rounds % ROUNDS_PER_DIVE == 0 || tight) {
            phase = Phase.DIVE;

            stepFrom(solved, rootPoint, deadline);
        }
    }

    /** Takes in the LP of the last batch. One that failed is tried again with a third of it, and a single rounding is turned round. */
    private void descend(RootLp solved, Status status, Deadline deadline) {
        if (status == Status.OPTIMAL && solved.objective() >= context.board().best()) {
            surface(solved);
        } else if (status == Status.OPTIMAL) {
            solved.cut();
            roundOnTheWay(solved.point(), deadline);
            stepFrom(solved, solved.point(), deadline);
        } else {
            propagator.undo(mark);
            if (batch > 1) {
                batch = (batch + 2) / 3;
                rounder.round(batch);
            } else if (batch == 1 && rounder.reverseFirst()) {
                batch = 0;
            } else {
                completeRounding(point, deadline);
                surface(solved);
            }
            solved.follow(propagator);
        }
    }

    private void stepFrom(RootLp solved, double[] optimum, Deadline deadline) {
        point = optimum;
        mark = propagator.mark();
        int fractional = rounder.rank(point, dives);
        batch = (int) Math.ceil(FIRST_BATCH / Math.sqrt(1 + dives) * fractional);
        if (fractional > 0 && rounder.round(batch)) {
            solved.follow(propagator);
        } else {
            completeRounding(point, deadline);
            surface(solved);
        }
    }

    /** On a large model a dive takes long, so the optima on its way are rounded at once while the incumbent is far off. */
    private void roundOnTheWay(double[] optimum, Deadline deadline) {
        if (roundings.isDue() && isFarOff() && rounder.fractional(optimum).length > 0) {
            roundings.spend(() -> completeRounding(optimum, deadline));
        }
    }

    private void surface(RootLp solved) {
        propagator.undo(root);
        solved.follow(propagator);
        dives++;
        phase = context.board().hasSolution() ? Phase.ROOT : Phase.MILP;
    }

    /** A rounding that cannot be completed is mended, if it is well ahead of the incumbent. */
    private void completeRounding(double[] optimum, Deadline deadline) {
        double[] rounded = rounder.roundAll(optimum, context.solvers().withGrace(deadline, problem));
        if (context.completer().isNew(rounded)
                && context.completer()
                        .polish(rounded, context.solvers().withGrace(deadline, problem))
                        .isEmpty()
                && promises(rounded)) {
            repairer.begin(rounded, optimum);
        }
    }

    private boolean promises(double[] rounded) {
        double objective = problem.objective().value(rounded);
        return context.board().incumbent().isEmpty()
                || objective + WORTH_MENDING * Math.abs(objective)
                        < context.board().best();
    }

    /** Searches the whole MILP every other time, and else the integers that are fractional at the root. */
    private void searchForAPlan(Deadline deadline) {
        double[] rounded = problem.round(rootPoint);
        int[] integral = Arrays.stream(context.structure().integers())
                .filter(j -> Math.abs(rootPoint[j] - rounded[j]) <= INTEGRAL && dives % 2 == 0)
                .toArray();
        Work.charge(15L * rounded.length);
        phase = Phase.ROOT;
        boolean finished = new MilpSubsolver()
                .search(
                        context,
                        problem.fixing(integral, rounded),
                        rootPoint,
                        context.board().best(),
                        deadline.toFinish(2 * milpSeconds).within(milpSeconds));
        milpSeconds =
                finished ? milpSeconds : Math.min(1.5 * milpSeconds, Math.max(milpSeconds, deadline.secondsLeft() + 3));
    }
}
