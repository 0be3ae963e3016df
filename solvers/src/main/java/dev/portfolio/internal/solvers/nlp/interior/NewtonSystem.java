package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;

/**
 * Newton's equations for the optimality conditions of the barrier problem. With the bounds' multipliers and the extras
 * eliminated, they are
 *
 * <pre>
 * [ H + Σ + δ   Jᵀ ] [ Δx ]
 * [ J          -D  ] [ Δy ]
 * </pre>
 *
 * where Σ is the bounds' curvature and D comes from the extras. D is never quite 0, which deals with redundant equations.
 * The shift δ grows until the matrix has one negative eigenvalue a row, so that the step leads to a minimum.
 */
final class NewtonSystem {
    private static final double FIRST_SHIFT = 1e-2;
    private static final double LEAST_SHIFT = 1e-20;
    private static final double MOST_SHIFT = 1e30;
    private static final double LEAST_STABILISER = 1e-9;
    private static final double MOST_STABILISER = 1e-5;

    /** From here on the shifted Hessian is diagonally dominant, so a larger shift is seldom needed. */
    private static final double DOMINANT_SHIFT = 1.2;

    /** The part of the shift that a variable without negative curvature gets. */
    private static final double PLAIN_CONCAVITY = 1e-4;

    /** The residual that a solve may leave, relative to the iterate's own errors. */
    private static final double ACCURACY = 1e-5;

    /** A solution whose residual is within this factor of the one asked for still makes a useful step. */
    private static final double USABLE = 1e3;

    // D shrinks with the barrier, so that it does not limit the accuracy, and grows fast where rows are nearly
    // dependent.
    private static final double ROW_SHIFT = 1e-10;
    private static final double ROW_SHIFT_EXPONENT = 0.25;
    private static final double ROW_SHIFT_GROWTH = 100;
    private static final double MOST_ROW_SHIFT = 1e-7;

    // Each trial costs a factorisation, so shifts rise fast, fastest while their size is unknown, and fall slowly.
    private static final double FIRST_SHIFT_GROWTH = 30;
    private static final double SHIFT_GROWTH = 8;
    private static final double STABILISER_GROWTH = 10;
    private static final double DECAY = 3;

    /** One iteration in so many tries without a shift, since only then is convergence fast. */
    private static final int UNSHIFTED_EVERY = 3;

    // Added to diagonal entries that may be 0: in measuring concavity, for a variable, and for an extra.
    private static final double LEAST_MEASURED_CURVATURE = 1e-2;
    private static final double LEAST_DAMPING = 1e-10;
    private static final double LEAST_CURVATURE = 1e-40;

    /** No solve is asked for a residual that rounding would not allow. */
    private static final double LEAST_RESIDUAL = 1e-12;

    /** A barrier parameter above this does not excuse a larger residual in the rows. */
    private static final double LARGEST_EXCUSING_MU = 1e-2;

    /**
     * Far from feasibility, the tangents of curved rows may contradict each other, and their multipliers explode. So a row
     * gives way in proportion to its residual: a multiplier that moves this far lets all of the residual stay. That holds
     * for the row as written, or one that was scaled down, like a short line's in a power network, would be ignored.
     */
    private static final double LARGEST_MULTIPLIER_STEP = 2e3;

    /** The least δ, with which the caller can shorten steps. */
    double damping;

    private final Iterate iterate;
    private final Form form;
    private final ScaledProblem scaled;
    private final LinearSolver solver;
    private final int diagonal;
    private final double[] inverseGaps;
    private final double[] curvature;

    /** For each extra, the inverse of its diagonal entry. */
    private final double[] compliance;

    private final double[] vector;
    private final double[] guess;
    private final double[] concavity;
    private boolean measured;
    private double shift;
    private double lastShift;
    private int shiftedInARow;
    private double rowShift;

    /** Where the solver cannot pivot, a proximal term on variables and rows that keeps its factorisations stable. */
    private double stabiliser;

    /** For so many iterations a stabiliser is not lowered. Doubles each time that doing without one has failed. */
    private int stabiliserLife;

    private int stableInARow;
    private boolean stale;
    private boolean counted;
    private boolean shiftedForAccuracy;

    NewtonSystem(Iterate iterate, LinearSolver solver) {
        this.iterate = iterate;
        this.solver = solver;
        form = iterate.form;
        scaled = form.scaled;
        diagonal = scaled.hessianSize() + scaled.jacobian.length;
        inverseGaps = new double[form.bounds];
        curvature = new double[form.size];
        compliance = new double[form.size];
        concavity = new double[scaled.variables];
        vector = new double[scaled.variables + scaled.rowCount];
        guess = new double[vector.length];
    }

    /** Whether the last factorisation met negative curvature. */
    boolean isShifted() {
        return shift > 0;
    }

    /** Sets up the equations at the iterate. */
    void prepare(double mu) {
        Work.charge(200 + 4L * form.bounds + diagonal);
        scaled.hessian(iterate.point.values, form.elastic ? 0 : 1, iterate.rowMultipliers, solver.values);
        System.arraycopy(scaled.jacobian, 0, solver.values, scaled.hessianSize(), scaled.jacobian.length);
        measured = false;
        Arrays.fill(curvature, 0);
        for (int b = 0; b < form.bounds; b++) {
            inverseGaps[b] = 1 / iterate.point.gaps[b];
            curvature[form.variableOf[b]] += iterate.boundMultipliers[b] * inverseGaps[b];
        }
        rowShift = ROW_SHIFT * Math.pow(Math.min(1, mu), ROW_SHIFT_EXPONENT);
        // Where every iteration needs a shift, trying without one is mostly wasted.
        shift = shiftedInARow >= 2 && shiftedInARow % UNSHIFTED_EVERY != 0 ? lastShift / DECAY : 0;
        if (++stableInARow > stabiliserLife) {
            stabiliser = stabiliser > LEAST_STABILISER ? stabiliser / DECAY : 0;
        }
        counted = false;
        shiftedForAccuracy = false;
        writeDiagonal();
    }

    /** Whether a solve was inaccurate, so that there are no more until {@link #factorise} has been called again. */
    boolean isStale() {
        return stale;
    }

    /** Fails if no shift makes the equations usable. */
    Progress factorise(Deadline deadline) {
        while (shift < MOST_SHIFT) {
            if (solver.factor(deadline) == Progress.PAUSED) {
                return Progress.PAUSED;
            }
            int surplus = solver.surplus();
            if (surplus == 0) {
                lastShift = shift > 0 ? shift : lastShift;
                if (!counted) {
                    shiftedInARow = shift > 0 ? shiftedInARow + 1 : 0;
                }
                counted = true;
                stale = false;
                return Progress.DONE;
            } else if ((surplus < 0 || solver.hasGuessed()) && stabilises()) {
                stale = true;
            } else if (surplus < 0 && rowShift < MOST_ROW_SHIFT) {
                // Only rounding, in rows that are nearly dependent, can give too few negative eigenvalues.
                rowShift *= ROW_SHIFT_GROWTH;
            } else {
                raiseShift();
            }
            writeDiagonal();
            if (deadline.expired()) {
                return Progress.PAUSED;
            }
        }
        return Progress.FAILED;
    }

    private boolean stabilises() {
        if (solver.mayPivot() || stabiliser >= MOST_STABILISER) {
            return false;
        }
        stabiliserLife += stabiliser == 0 ? 2 + stabiliserLife : 0;
        stabiliser = Math.max(LEAST_STABILISER, STABILISER_GROWTH * stabiliser);
        stableInARow = 0;
        return true;
    }

    private void raiseShift() {
        if (shift == 0) {
            shift = lastShift == 0 ? FIRST_SHIFT : Math.max(LEAST_SHIFT, lastShift / DECAY);
        } else {
            double raised = shift * (lastShift == 0 ? FIRST_SHIFT_GROWTH : SHIFT_GROWTH);
            shift = shift < DOMINANT_SHIFT ? Math.min(DOMINANT_SHIFT, raised) : raised;
        }
    }

    /** Finds for each variable the shift that makes its row of the Hessian diagonally dominant, in relative terms. */
    private void measureConcavity() {
        Work.charge(10L * (scaled.variables + scaled.hessianSize()));
        double[] x = iterate.point.values;

        Arrays.fill(concavity, 0);
        for (int j = 0; j < scaled.variables; j++) {
            vector[j] = 1 / Math.sqrt(curvature[j] + LEAST_MEASURED_CURVATURE / (1 + x[j] * x[j]));
        }
        for (int e = 0; e < scaled.hessianSize(); e++) {
            int j = solver.pattern.rows()[e];
            int k = solver.pattern.columns()[e];
            if (j == k) {
                concavity[j] -= solver.values[e];
            } else {
                concavity[j] += Math.abs(solver.values[e]) * vector[k] / vector[j];
                concavity[k] += Math.abs(solver.values[e]) * vector[j] / vector[k];
            }
        }
        for (int j = 0; j < scaled.variables; j++) {
            concavity[j] = Math.max(0, concavity[j]);
        }
        measured = true;
    }

    private void writeDiagonal() {
        Work.charge(8L * (form.size + scaled.rowCount));
        double[] values = solver.values;
        double[] x = iterate.point.values;
        double floor = LEAST_DAMPING + damping + stabiliser;
        if (shift > 0 && !measured) {
            measureConcavity();
        }
        for (int j = 0; j < scaled.variables; j++) {
            double metric = 1 / (1 + x[j] * x[j]);
            values[diagonal + j] =
                    curvature[j] + floor * metric + (shift > 0 ? shift * (concavity[j] + PLAIN_CONCAVITY * metric) : 0);
        }
        int rows = diagonal + scaled.variables;

        double give = form.elastic || scaled.hasLinearRows() ? 0 : 1 / LARGEST_MULTIPLIER_STEP;
        for (int i = 0; i < scaled.rowCount; i++) {
            values[rows + i] = -(rowShift + stabiliser) * Math.min(1, scaled.rowScale[i])
                    - give * Math.min(1, scaled.rowScale[i]) * Math.abs(iterate.point.residuals[i]);
        }

        for (int j = scaled.variables; j < form.size; j++) {
            compliance[j] = 1 / (curvature[j] + LEAST_CURVATURE);
            values[rows + form.rowOf[j]] -= compliance[j];
        }
    }

    /** Finds the step that aims at its {@link Step#products}, with no check of its accuracy. False if there is none. */
    boolean estimate(Step step, double mu) {
        writeRightSide(step, iterate.point.residuals, mu);
        solver.solveRoughly(vector);
        return readStep(step);
    }

    /** Makes an estimated step accurate. False if it cannot be. */
    boolean refine(Step step, double mu) {
        System.arraycopy(step.values, 0, guess, 0, scaled.variables);
        System.arraycopy(step.rowMultipliers, 0, guess, scaled.variables, scaled.rowCount);
        writeRightSide(step, iterate.point.residuals, mu);
        return improveGuess(step, mu);
    }

    /** Finds the step that aims at its {@link Step#products} and removes these residuals. False if there is none. */
    boolean solve(Step step, double[] residuals, double mu) {
        if (stale) {
            return false;
        }
        writeRightSide(step, residuals, mu);
        System.arraycopy(vector, 0, guess, 0, guess.length);
        solver.solveRoughly(guess);
        return improveGuess(step, mu);
    }

    private boolean improveGuess(Step step, double mu) {
        double allowedDual = Math.max(LEAST_RESIDUAL * iterate.dualScale, ACCURACY * Math.max(iterate.dualError, mu));
        double allowedPrimal =
                Math.max(LEAST_RESIDUAL, ACCURACY * Math.max(iterate.primalError, Math.min(mu, LARGEST_EXCUSING_MU)));
        double error = solver.refine(vector, guess, allowedDual, allowedPrimal);
        System.arraycopy(guess, 0, vector, 0, vector.length);
        if (!(error <= USABLE)) {
            if (solver.takeMoreCare()) {
                stale = true;
            } else if (stabilises()) {
                writeDiagonal();
                stale = true;
            } else if (!shiftedForAccuracy) {
                shiftedForAccuracy = true;
                rowShift *= ROW_SHIFT_GROWTH;
                raiseShift();
                writeDiagonal();
                stale = true;
            }
        }
        return !stale && readStep(step);
    }

    /** Leaves the extras' right-hand sides in the step, for {@link #readStep}. */
    private void writeRightSide(Step step, double[] residuals, double mu) {
        double[] right = step.values;
        for (int j = 0; j < right.length; j++) {
            right[j] = -iterate.lagrangianGradient[j];
        }
        for (int b = 0; b < form.bounds; b++) {
            right[form.variableOf[b]] += form.side[b] * (step.products[b] * inverseGaps[b] - mu * form.pull[b]);
        }
        System.arraycopy(right, 0, vector, 0, scaled.variables);
        for (int i = 0; i < residuals.length; i++) {
            vector[scaled.variables + i] = -residuals[i];
        }
        for (int j = scaled.variables; j < right.length; j++) {
            vector[scaled.variables + form.rowOf[j]] -= form.sign[j] * right[j] * compliance[j];
        }
    }

    private boolean readStep(Step step) {
        Work.charge(200 + 12L * form.size + 22L * form.bounds);
        System.arraycopy(vector, 0, step.values, 0, scaled.variables);
        System.arraycopy(vector, scaled.variables, step.rowMultipliers, 0, scaled.rowCount);
        for (int j = scaled.variables; j < form.size; j++) {
            step.values[j] = (step.values[j] - form.sign[j] * step.rowMultipliers[form.rowOf[j]]) * compliance[j];
        }
        double primalRate = 0;
        double dualRate = 0;
        for (int b = 0; b < form.bounds; b++) {
            double multiplier = iterate.boundMultipliers[b];
            double gapStep = form.side[b] * step.values[form.variableOf[b]];
            double multiplierStep = (step.products[b] - multiplier * gapStep) * inverseGaps[b] - multiplier;
            step.gaps[b] = gapStep;
            step.boundMultipliers[b] = multiplierStep;
            if (-gapStep * inverseGaps[b] > primalRate) {
                primalRate = -gapStep * inverseGaps[b];
            }
            if (-multiplierStep > dualRate * multiplier) {
                dualRate = -multiplierStep / multiplier;
            }
        }
        step.primalReach = 1 / primalRate;
        step.dualReach = 1 / dualRate;
        double sum = 0;
        for (double entry : vector) {
            sum += entry;
        }
        return Double.isFinite(sum);
    }
}
