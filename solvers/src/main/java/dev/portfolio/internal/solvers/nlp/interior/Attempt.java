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

    private final ScaledProblem scaled;
    private final LinearSolver solver;
    private final NlpOptions options;
    private final IterateMonitor logbook;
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

    Attempt(ScaledProblem scaled, LinearSolver solver, NlpOptions options, IterateMonitor logbook) {
        this.scaled = scaled;
        this.solver = solver;
        this.options = options;
        this.logbook = logbook;
        certificate = new Certificate(scaled);
        main = new Descent(form(false), solver);
        patience = new Patience(options.feasibility());
    }

    private Form form(boolean isElastic) {
        return new Form(scaled, isElastic, 0.01 * options.feasibility());
    }

    /** The start is inside the bounds by a share, which a warm start also applies to the slacks. */
    void start(double[] start, double share, boolean warm, Optional<Multipliers> multipliers) {
        if (!Starts.place(main.iterate, start, warm ? share : COLD_SLACK_SHARE)) {
            end = Status.FAILED;
            return;
        } else if (!warm) {
            Starts.cold(main.iterate);
        } else if (multipliers.isPresent()) {
            Starts.adopt(main.iterate, multipliers.get(), Math.max(1e-5, floor()));
        } else {
            Starts.centre(main.iterate, Math.max(1e-3, floor()));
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
        if (logbook.violation() > options.feasibility()) {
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
        double mu = Math.max(Math.min(main.mu, 0.1), Math.max(1e-4, floor()));
        double push = 1e-2 * mu;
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
            } else if (shortSteps >= MOST_SHORT_STEPS && logbook.violation() > options.feasibility()) {
                unjam();
                return;
            }
        }
        Progress progress = main.advance(leastMu(), deadline);
        if (progress == Progress.DONE) {
            shortSteps = main.search.length < 0.01 ? shortSteps + 1 : 0;
            logbook.countIteration();
        } else if (progress == Progress.FAILED && nearlyOptimal > 0) {
            logbook.keep(main.iterate);
            end = Status.OPTIMAL;
        } else if (progress == Progress.FAILED) {
            unjam();
        }
    }

    /** Looks at a new iterate, and returns how the solve ends there, if it does. */
    private @Nullable Status verdict() {
        Iterate iterate = main.iterate;
        boolean goesOn = logbook.observe(iterate);
        boolean feasible = logbook.violation() <= options.feasibility();
        double error = feasible ? optimalityError() : Double.POSITIVE_INFINITY;
        nearlyOptimal = error <= 100 * options.tolerance() ? nearlyOptimal + 1 : 0;
        if (feasible && iterate.dualityGap() <= 1e-5 * objectiveSize()) {
            stalled = Math.abs(iterate.point.objective - plateau) <= 1e-6 * objectiveSize() ? stalled + 1 : 0;
            plateau = stalled == 0 ? iterate.point.objective : plateau;
        }
        settled = feasible && isSettled() ? settled + 1 : 0;
        lastObjective = iterate.point.objective;
        if (feasible && isOnlyFeasibilityAsked() && !logbook.hasExited()) {
            logbook.keepAsMinimumOfConstant(iterate);
            return Status.OPTIMAL;
        } else if (!logbook.hasExited()
                && (stalled > 10 || settled > 1 || error <= options.tolerance() || nearlyOptimal > 6)) {
            logbook.keep(iterate);
            return Status.OPTIMAL;
        } else if (!goesOn) {
            return Status.STOPPED;
        } else if (Iterate.largest(iterate.point.values) > DIVERGED || iterate.point.objective < -DIVERGED) {
            return feasible && iterate.point.objective < -1e9 * scaled.objectiveScale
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
                && Math.abs(iterate.point.objective - lastObjective) <= 0.1 * allowed;
    }

    /** Long steps along curved rows raise the violation for a while. On an infeasible problem they are short instead. */
    private boolean isClosingIn() {
        return jams == 0 && shortSteps == 0 && main.iterate.complementarity < 0.01 * firstComplementarity;
    }

    private boolean isAbandoned(Patience rule, double primal, double dual) {
        return options.impatient() && !logbook.hasNearlyFeasible() && rule.isExhausted(primal, dual, false);
    }

    /** The size of the objective, against which the duality gap is measured. */
    private double objectiveSize() {
        return Math.max(Math.min(1, scaled.objectiveScale), Math.abs(main.iterate.point.objective));
    }

    private double leastMu() {
        double enough = 0.1 * options.tolerance() * objectiveSize() / Math.max(1, main.iterate.form.bounds);
        return Math.max(floor(), Math.min(enough, 1e-5));
    }

    private double optimalityError() {
        Iterate iterate = main.iterate;
        double dual = iterate.dualError / iterate.dualScale;
        if (floor() >= leastMu()) {
            // A point on the central path is wanted for being well inside, and need not be exact.
            boolean centred = iterate.centralityError(floor()) <= 0.1 * floor();
            return centred ? Math.max(0, dual - 1e-3 * Math.min(1, floor())) : Double.POSITIVE_INFINITY;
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
            goal = 0.01 * Math.min(restoredExcess, entry);
            double push = Math.min(RESTORATION_SHARE, entry);
            if (Starts.place(iterate, Starts.inside(scaled, main.iterate.point.values, push), push)) {
                // A barrier that is far below the largest residual would make the first steps very short.
                double mean = Math.max(entry, iterate.point.infeasibility) / scaled.rowCount;
                Starts.stretch(iterate, 0.1 * Math.max(mean, Iterate.largest(iterate.point.residuals)));
                descent.restart();
            } else {
                end = Status.FAILED;
            }
        }

        void advance(Deadline deadline) {
            Iterate iterate = descent.iterate;
            double leastMu = Math.max(1e-15, 1e-5 * scaled.totalExcess(iterate.point.rows) / iterate.form.bounds);
            Progress progress = descent.advance(leastMu, deadline);
            if (progress == Progress.PAUSED) {
                return;
            }
            logbook.countIteration();
            boolean goesOn = logbook.observe(iterate);
            double excess = scaled.totalExcess(iterate.point.rows);
            if (!goesOn) {
                end = Status.STOPPED;
            } else if (isOnlyFeasibilityAsked() && logbook.violation() <= options.feasibility()) {
                logbook.keepAsMinimumOfConstant(iterate);
                end = Status.OPTIMAL;
            } else if (excess <= goal || logbook.violation() <= options.feasibility()) {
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
            boolean flat = iterate.dualError <= 1e-6
                    && iterate.dualityGap() <= 1e-3 * excess
                    && iterate.point.infeasibility <= 1e-2 * excess;
            stationary = flat ? stationary + 1 : 0;
            if ((scaled.hasLinearRows() ? bound > 0 : bound > 0.9 * excess && !descent.system.isShifted())
                    || stationary > 2
                    || (flat && !moved)) {
                return logbook.hasFeasible() ? Status.FAILED : Status.INFEASIBLE;
            } else if (isAbandoned(rule, excess, Double.POSITIVE_INFINITY)) {
                return Status.ABANDONED;
            }
            return moved ? null : Status.FAILED;
        }
    }
}
