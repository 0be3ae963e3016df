package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;

/**
 * Takes interior-point steps on one form. While the iterates make progress, each step chooses its own barrier parameter
 * by Mehrotra's predictor and corrector. When they stop, the parameter is held until its barrier problem is solved, as in
 * Nocedal, Wächter and Waltz, "Adaptive barrier update strategies for nonlinear interior methods" (2009).
 */
final class Descent {
    /** Each costs a solve, and more than two seldom lengthen the step. */
    private static final int MOST_CORRECTIONS = 2;

    private static final double BARRIER_FOR_DUAL_ERROR = 0.003;

    /** A product within this factor of the barrier parameter needs no correction. */
    private static final double CENTRED = 10;

    final Iterate iterate;
    final NewtonSystem system;
    final LineSearch search;

    /** The barrier parameter. */
    double mu;

    private final Form form;
    private Step predictor;
    private Step step;
    private final Filter progress = new Filter();
    private boolean held;
    private boolean stepping;
    private double mostMu;
    private double damping;
    private double firstMu;

    Descent(Form form, LinearSolver solver) {
        this.form = form;
        iterate = new Iterate(form);
        system = new NewtonSystem(iterate, solver);
        search = new LineSearch(iterate, system);
        predictor = new Step(form);
        step = new Step(form);
    }

    /** Begins anew from the iterate, which has been placed. */
    void restart() {
        iterate.refresh();
        search.restart();
        progress.clear();
        mu = form.bounds == 0 ? 1e-9 : iterate.meanComplementarity();
        firstMu = Math.min(mu, 1);

        mostMu = 1e3 * mu;
        held = false;
        damping = form.scaled.hasHessian() ? 0 : 1;
    }

    /** Whether a step has paused half-way. */
    boolean isStepping() {
        return stepping;
    }

    /** Takes one step, with a barrier parameter of at least {@code leastMu}. Fails if none can be found. */
    Progress advance(double leastMu, Deadline deadline) {
        if (!stepping) {
            chooseMode(leastMu);
            system.damping = damping + (form.elastic ? 1e-3 * Math.min(1, mu) : 0);
            system.prepare(mu);
            stepping = true;
        }
        boolean moved;
        do {
            Progress factorised = system.factorise(deadline);
            if (factorised != Progress.DONE) {
                stepping = factorised == Progress.PAUSED;
                return factorised;
            }
            moved = (!held && form.bounds > 0 && takesCorrectedStep(leastMu)) || takesPlainStep();
        } while (!moved && system.isStale());
        stepping = false;
        if (moved) {
            if (search.halvings >= 3) {
                damping = Math.max(1e-6, damping * 10);
            } else if (search.halvings == 0) {
                damping = damping < 1e-12 ? 0 : damping / 10;
            }
        }
        return moved ? Progress.DONE : Progress.FAILED;
    }

    private void chooseMode(double leastMu) {
        Point point = iterate.point;
        boolean progressed = progress.passes(point.infeasibility, point.objective);
        if (held) {
            double error = Math.max(
                    iterate.primalError,
                    Math.max(iterate.dualError, iterate.centralityError(mu)) / Math.max(1, iterate.dualScale));
            if (error <= 10 * mu) {
                held = !progressed;
                mu = Math.max(leastMu, Math.min(0.2 * mu, mu * Math.sqrt(mu)));
            }
        } else if (!progressed) {
            held = true;
            mu = Math.max(leastMu, Math.min(mostMu, 0.8 * iterate.meanComplementarity()));
        }
        if (!held) {
            double margin = 1e-5 * Math.min(1, Math.max(iterate.primalError, iterate.dualError));
            progress.add(point.infeasibility - margin, point.objective - margin);
        }
    }

    private boolean takesCorrectedStep(double leastMu) {
        Arrays.fill(predictor.products, 0);
        system.estimate(predictor, 0);
        double primal = predictor.primalLength(1);
        double dual = predictor.dualLength(1);
        double predicted = 0;
        for (int b = 0; b < form.bounds; b++) {
            predicted += (iterate.point.gaps[b] + primal * predictor.gaps[b])
                    * (iterate.boundMultipliers[b] + dual * predictor.boundMultipliers[b]);
        }
        double ratio = predicted / iterate.complementarity;
        if (!Double.isFinite(ratio)) {
            return false;
        }
        double centring = Math.min(1, Math.max(system.isShifted() ? 0.1 : 1e-4, ratio * ratio * ratio));

        mu = Math.max(leastMu, Math.min(mostMu, centring * iterate.meanComplementarity()));
        if (form.scaled.hessianSize() > 0) {
            // With curvature, a barrier that falls faster than the dual error pins the iterates to the wrong bounds.
            double warranted = BARRIER_FOR_DUAL_ERROR * firstMu * Math.min(1, iterate.dualError / iterate.dualScale);
            mu = Math.max(mu, Math.min(iterate.meanComplementarity(), warranted));
        }
        double weight = Math.min(primal, dual) < 0.1 ? Math.min(primal, dual) : 1;
        for (int b = 0; b < form.bounds; b++) {
            step.products[b] = mu - weight * predictor.gaps[b] * predictor.boundMultipliers[b];
        }
        if (!system.estimate(step, mu)) {
            return false;
        }
        int corrections = 0;
        while (corrections < MOST_CORRECTIONS && recentres()) {
            corrections++;
        }
        return system.refine(step, mu)
                && step.primalLength(1) * step.dualLength(1) >= 0.5 * primal * dual
                && search.search(step, mu, 0);
    }

    /**
     * Tries to lengthen the step by aiming the products that would stray back at the barrier parameter, as in Gondzio,
     * "Multiple centrality corrections in a primal-dual method for linear programming" (1996).
     */
    private boolean recentres() {
        double reach = step.primalLength(1) + step.dualLength(1);
        if (reach > 1.8) {
            return false;
        }
        double primal = Math.min(1, 1.5 * step.primalLength(1) + 0.1);
        double dual = Math.min(1, 1.5 * step.dualLength(1) + 0.1);
        Step trial = predictor;
        for (int b = 0; b < form.bounds; b++) {
            double product = (iterate.point.gaps[b] + primal * step.gaps[b])
                    * (iterate.boundMultipliers[b] + dual * step.boundMultipliers[b]);
            double change = Math.max(mu / CENTRED, Math.min(CENTRED * mu, product)) - product;
            trial.products[b] = step.products[b] + Math.max(-CENTRED * mu, change);
        }
        if (!system.estimate(trial, mu) || trial.primalLength(1) + trial.dualLength(1) < 1.01 * reach) {
            return false;
        }
        predictor = step;
        step = trial;
        return true;
    }

    private boolean takesPlainStep() {
        Arrays.fill(step.products, mu);
        return system.solve(step, iterate.point.residuals, mu) && search.search(step, mu, 20);
    }
}
