package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.Multipliers;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult.Status;
import dev.portfolio.internal.solvers.nlp.Patience;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One run of the method from one start. It descends on the problem itself until that is solved or the steps jam. Then it
 * restores feasibility by descending on the elastic form, and either returns or ends at a minimum of the violation.
 */
final class Attempt {
    private static final double DIVERGED = 1e20;
    private static final int MOST_JAMS = 10;
    private static final int MOST_SHORT_STEPS = 10;

    // How far inside their bounds a cold start puts the slacks, and a restoration all variables.
    private static final double COLD_SLACK_SHARE = 1;
    private static final double RESTORATION_SHARE = 0.1;

    /** Inequalities are widened by this part of the feasibility tolerance, so that they have an interior. */
    private static final double WIDENING = 0.01;

    // The first barrier parameter of a warm start: small to keep the point, and smaller still if multipliers came with
    // it.
    private static final double WARM_MU = 1e-3;
    private static final double WARM_MU_WITH_MULTIPLIERS = 1e-5;

    // After a jam the barrier must be strong enough to leave the bounds, and weak enough to keep the progress.
    private static final double MOST_RECENTRED_MU = 0.1;
    private static final double LEAST_RECENTRED_MU = 1e-4;
    private static final double PUSH_PER_MU = 1e-2;

    /** A step of less than this part of Newton's counts towards a jam. */
    private static final double SHORT_STEP = 0.01;

    // Rounding can keep the error just above the tolerance for ever, so a run of iterates within a factor of it will
    // do.
    private static final double NEARLY_OPTIMAL = 100;
    private static final int MOST_NEARLY_OPTIMAL = 6;

    // So will a run of feasible iterates with a small relative gap, over which the objective hardly changes.
    private static final double STALLED_GAP = 1e-5;
    private static final double STALLED_CHANGE = 1e-6;
    private static final int MOST_STALLED = 10;

    /** Iterates that diverge show unboundedness only if the objective has fallen this far with them. */
    private static final double UNBOUNDED_OBJECTIVE = -1e9;

    /** The part of a tolerance that one source of error may use up. */
    private static final double SMALL_PART = 0.1;

    /** Complementarity that has fallen to this part of its first value shows a solve that is converging. */
    private static final double CLOSING_IN = 0.01;

    /** However loose the tolerance, the barrier may fall this far, so that active bounds are reached. */
    private static final double LARGEST_LAST_MU = 1e-5;

    /** The dual error allowed to a point on the central path, relative to its barrier parameter. */
    private static final double CENTRAL_SLACK = 1e-3;

    /** A restoration hands back at this part of the violation. Much sooner, and the steps would jam again. */
    private static final double RESTORED = 0.01;

    // A restoration's barrier is tied to the violation, so that it neither hides the violation nor shortens the steps.
    private static final double FIRST_RESTORATION_MU = 0.1;
    private static final double LAST_RESTORATION_MU = 1e-5;
    private static final double SMALLEST_MU = 1e-15;

    // The violation is at a local minimum when the errors are small beside it, or when the duals account for most of
    // it.
    private static final double FLAT_DUAL_ERROR = 1e-6;
    private static final double FLAT_GAP = 1e-3;
    private static final double FLAT_RESIDUAL = 1e-2;
    private static final double CERTIFIED = 0.9;

    private final ScaledProblem scaled;
    private final LinearSolver solver;
    private final NlpOptions options;
    private final IterateMonitor monitor;
    private final Certificate certificate;
    private final Descent main;
    private final Patience patience;
    private @Nullable Descent elastic;
    private double restoredExcess = Double.POSITIVE_INFINITY;
    private @Nullable Restoration restoration;
    private @Nullable Status end;
    private int jams;
    private int recentred;
    private double firstComplementarity;
    private double lastObjective = Double.NaN;

    // Counts of iterations in a row, since the last jam.
    private int nearlyOptimal;
    private int shortSteps;
    private int stalled;
    private int settled;
    private double plateau = Double.NaN;

    Attempt(ScaledProblem scaled, LinearSolver solver, NlpOptions options, IterateMonitor monitor) {
        this.scaled = scaled;
        this.solver = solver;
        this.options = options;
        this.monitor = monitor;
        certificate = new Certificate(scaled);
        main = new Descent(form(false), solver);
        patience = new Patience(options.feasibility());
    }

    private Form form(boolean isElastic) {
        return new Form(scaled, isElastic, WIDENING * options.feasibility());
    }

    /** The start is inside the bounds by a share, which a warm start also applies to the slacks. */
    void start(double[] start, double share, boolean warm, Optional<Multipliers> multipliers) {
        if (!Starts.place(main.iterate, start, warm ? share : COLD_SLACK_SHARE)) {
            end = Status.FAILED;
            return;
        } else if (!warm) {
            Starts.cold(main.iterate);
        } else if (multipliers.isPresent()) {
            Starts.adopt(main.iterate, multipliers.get(), Math.max(WARM_MU_WITH_MULTIPLIERS, floor()));
        } else {
            Starts.centre(main.iterate, Math.max(WARM_MU, floor()));
        }
        main.restart();
        firstComplementarity = main.iterate.complementarity;
    }

    Iterate iterate() {
        return restoration == null ? main.iterate : restoration.descent.iterate;
    }

    /** Returns how the attempt ends, or null if the deadline comes first. */
    @Nullable
    Status run(Deadline deadline) {
        while (end == null) {
            if (restoration == null) {
                optimise(deadline);
            } else {
                restoration.advance(deadline);
            }
            if (deadline.expired()) {
                break;
            }
        }
        return end;
    }

    /** Restores feasibility if that is lacking, and else starts afresh from the same point. */
    private void unjam() {
        if (monitor.violation() > options.feasibility()) {
            if (elastic == null) {
                elastic = new Descent(form(true), solver);
            }
            restoration = new Restoration(elastic);
        } else if (recentred++ == 2) {
            end = Status.FAILED;
        } else {
            recentre(main.iterate.point.values);
        }
    }

    private void recentre(double[] x) {
        double mu = Math.max(Math.min(main.mu, MOST_RECENTRED_MU), Math.max(LEAST_RECENTRED_MU, floor()));
        double push = PUSH_PER_MU * mu;
        if (++jams == MOST_JAMS || !Starts.place(main.iterate, Starts.inside(scaled, x, push), push)) {
            end = Status.FAILED;
            return;
        }
        Starts.centre(main.iterate, mu);
        main.restart();
        nearlyOptimal = 0;
        shortSteps = 0;
        stalled = 0;
        settled = 0;
        plateau = Double.NaN;
    }

    private double floor() {
        return options.barrierFloor() * scaled.objectiveScale;
    }

    /** Takes one step on the problem itself, or goes on with one. */
    private void optimise(Deadline deadline) {
        if (!main.isStepping()) {
            end = verdict();
            if (end != null) {
                return;
            } else if (shortSteps >= MOST_SHORT_STEPS && monitor.violation() > options.feasibility()) {
                unjam();
                return;
            }
        }
        Progress progress = main.advance(leastMu(), deadline);
        if (progress == Progress.DONE) {
            shortSteps = main.search.length < SHORT_STEP ? shortSteps + 1 : 0;
            monitor.countIteration();
        } else if (progress == Progress.FAILED && nearlyOptimal > 0) {
            monitor.keep(main.iterate);
            end = Status.OPTIMAL;
        } else if (progress == Progress.FAILED) {
            unjam();
        }
    }

    /** Looks at a new iterate, and returns how the solve ends there, if it does. */
    private @Nullable Status verdict() {
        Iterate iterate = main.iterate;
        boolean goesOn = monitor.observe(iterate);
        boolean feasible = monitor.violation() <= options.feasibility();
        double error = feasible ? optimalityError() : Double.POSITIVE_INFINITY;
        nearlyOptimal = error <= NEARLY_OPTIMAL * options.tolerance() ? nearlyOptimal + 1 : 0;
        if (feasible && iterate.dualityGap() <= STALLED_GAP * objectiveSize()) {
            stalled = Math.abs(iterate.point.objective - plateau) <= STALLED_CHANGE * objectiveSize() ? stalled + 1 : 0;
            plateau = stalled == 0 ? iterate.point.objective : plateau;
        }
        settled = feasible && isSettled() ? settled + 1 : 0;
        lastObjective = iterate.point.objective;
        if (feasible && isOnlyFeasibilityAsked() && !monitor.hasExited()) {
            monitor.keepAsMinimumOfConstant(iterate);
            return Status.OPTIMAL;
        } else if (!monitor.hasExited()
                && (stalled > MOST_STALLED
                        || settled > 1
                        || error <= options.tolerance()
                        || nearlyOptimal > MOST_NEARLY_OPTIMAL)) {
            monitor.keep(iterate);
            return Status.OPTIMAL;
        } else if (!goesOn) {
            return Status.STOPPED;
        } else if (Iterate.largest(iterate.point.values) > DIVERGED || iterate.point.objective < -DIVERGED) {
            return feasible && iterate.point.objective < UNBOUNDED_OBJECTIVE * scaled.objectiveScale
                    ? Status.UNBOUNDED
                    : Status.FAILED;
        } else if (!feasible && isAbandoned(patience, iterate.primalError, iterate.dualError) && !isClosingIn()) {
            return Status.ABANDONED;
        } else if (!feasible && scaled.hasLinearRows() && certificate.leastExcess(iterate, options.feasibility()) > 0) {
            return Status.INFEASIBLE;
        }
        return null;
    }

    private boolean isOnlyFeasibilityAsked() {
        return scaled.problem.objective().size() == 0 && options.barrierFloor() == 0;
    }

    /**
     * Whether all is optimal but the product of multipliers and residuals. Where the rows leave no interior, some
     * multipliers grow without limit, and that product never falls.
     */
    private boolean isSettled() {
        Iterate iterate = main.iterate;
        double allowed = options.tolerance() * objectiveSize();
        return floor() < leastMu()
                && iterate.dualError <= options.tolerance() * iterate.dualScale
                && iterate.complementarity <= allowed
                && Math.abs(iterate.point.objective - lastObjective) <= SMALL_PART * allowed;
    }

    /** Long steps along curved rows raise the violation for a while. On an infeasible problem they are short instead. */
    private boolean isClosingIn() {
        return jams == 0 && shortSteps == 0 && main.iterate.complementarity < CLOSING_IN * firstComplementarity;
    }

    private boolean isAbandoned(Patience rule, double primal, double dual) {
        return options.impatient() && !monitor.hasNearlyFeasible() && rule.isExhausted(primal, dual, false);
    }

    /** The size of the objective, against which the duality gap is measured. */
    private double objectiveSize() {
        return Math.max(Math.min(1, scaled.objectiveScale), Math.abs(main.iterate.point.objective));
    }

    private double leastMu() {
        double enough = SMALL_PART * options.tolerance() * objectiveSize() / Math.max(1, main.iterate.form.bounds);
        return Math.max(floor(), Math.min(enough, LARGEST_LAST_MU));
    }

    private double optimalityError() {
        Iterate iterate = main.iterate;
        double dual = iterate.dualError / iterate.dualScale;
        if (floor() >= leastMu()) {
            // A point on the central path is wanted for being well inside, and need not be exact.
            boolean centred = iterate.centralityError(floor()) <= SMALL_PART * floor();
            return centred ? Math.max(0, dual - CENTRAL_SLACK * Math.min(1, floor())) : Double.POSITIVE_INFINITY;
        }
        return Math.max(dual, iterate.dualityGap() / objectiveSize());
    }

    /** One descent on the elastic form. It ends the attempt, or hands back once the violation has fallen enough. */
    private final class Restoration {
        final Descent descent;

        private final Patience rule = new Patience(0);
        private final double goal;
        private int stationary;

        Restoration(Descent descent) {
            this.descent = descent;
            Iterate iterate = descent.iterate;
            double entry = scaled.totalExcess(main.iterate.point.rows);
            goal = RESTORED * Math.min(restoredExcess, entry);
            double push = Math.min(RESTORATION_SHARE, entry);
            if (Starts.place(iterate, Starts.inside(scaled, main.iterate.point.values, push), push)) {
                // A barrier that is far below the largest residual would make the first steps very short.
                double mean = Math.max(entry, iterate.point.infeasibility) / scaled.rowCount;
                Starts.stretch(
                        iterate, FIRST_RESTORATION_MU * Math.max(mean, Iterate.largest(iterate.point.residuals)));
                descent.restart();
            } else {
                end = Status.FAILED;
            }
        }

        void advance(Deadline deadline) {
            Iterate iterate = descent.iterate;
            double leastMu = Math.max(
                    SMALLEST_MU, LAST_RESTORATION_MU * scaled.totalExcess(iterate.point.rows) / iterate.form.bounds);
            Progress progress = descent.advance(leastMu, deadline);
            if (progress == Progress.PAUSED) {
                return;
            }
            monitor.countIteration();
            boolean goesOn = monitor.observe(iterate);
            double excess = scaled.totalExcess(iterate.point.rows);
            if (!goesOn) {
                end = Status.STOPPED;
            } else if (isOnlyFeasibilityAsked() && monitor.violation() <= options.feasibility()) {
                monitor.keepAsMinimumOfConstant(iterate);
                end = Status.OPTIMAL;
            } else if (excess <= goal || monitor.violation() <= options.feasibility()) {
                restoredExcess = excess;
                restoration = null;
                recentre(iterate.point.values);
            } else {
                end = verdict(excess, progress == Progress.DONE);
            }
        }

        private @Nullable Status verdict(double excess, boolean moved) {
            Iterate iterate = descent.iterate;
            double bound = certificate.leastExcess(iterate, options.feasibility());
            boolean flat = iterate.dualError <= FLAT_DUAL_ERROR
                    && iterate.dualityGap() <= FLAT_GAP * excess
                    && iterate.point.infeasibility <= FLAT_RESIDUAL * excess;
            stationary = flat ? stationary + 1 : 0;
            if ((scaled.hasLinearRows() ? bound > 0 : bound > CERTIFIED * excess && !descent.system.isShifted())
                    || stationary > 2
                    || (flat && !moved)) {
                return monitor.hasFeasible() ? Status.FAILED : Status.INFEASIBLE;
            } else if (isAbandoned(rule, excess, Double.POSITIVE_INFINITY)) {
                return Status.ABANDONED;
            }
            return moved ? null : Status.FAILED;
        }
    }
}
