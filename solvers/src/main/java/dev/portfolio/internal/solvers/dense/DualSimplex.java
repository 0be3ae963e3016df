package dev.portfolio.internal.solvers.dense;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * A dual simplex method for LPs of a few hundred variables and any number of rows, made for solving again after a change
 * of bounds or a new row. A vertex is {@code n} active constraints, bounds or rows. The inverse of their matrix is kept
 * dense, so a pivot is a few passes over short arrays and an inactive row costs only its evaluation.
 *
 * <p>Infinite bounds are replaced by large ones, costs are perturbed, and the inverse drifts: its answers guide a search,
 * and only its {@link Certificate} proves anything.
 */
final class DualSimplex {
    /** How a solve ended. */
    enum End {
        OPTIMAL,
        /** Infeasible, or above the cutoff. */
        PRUNED,
        /** Out of pivots. */
        STUCK
    }

    private static final double LARGE = 1e7;

    /** A steep tangent that is missed by the usual tolerance would cost a leaf its proof. */
    private static final double PROVING_TOLERANCE = 1e-9;

    private static final double NEGLIGIBLE = 1e-11;
    private static final double SMALLEST_PIVOT = 1e-7;
    private static final double DUAL_SLACK = 1e-10;
    private static final double PERTURBATION = 1e-7;

    /** What the perturbation changes is lost to a certificate. */
    private static final double PROVING_PERTURBATION = 2e-9;

    /** Stands for the size of an objective that is 0. */
    private static final double LEAST_COST_SCALE = 1e-9;

    /** Costs of 0 are perturbed too, since they cause most ties. */
    private static final double LEAST_PERTURBED_COST = 0.1;

    /** The relative error in an active row from which the updated inverse is no longer trusted. */
    private static final double MOST_DRIFT = 1e-6;

    /** A step must pass the cutoff by this factor to prune, since the costs are perturbed. */
    private static final double PRUNING_MARGIN = 1.01;

    /** A bound flip that falls short by less has done its work. */
    private static final double FLIP_ROUNDING = 1e-9;

    final double[] x;
    final Constraints constraints;

    /** Holds after a solve that was pruned. */
    final Certificate certificate;

    private final int size;
    private final double[] cost;
    private final double[] perturbedCost;
    private final double offset;
    private final double costScale;

    /** {@code inverse[j][k]} is the change of variable {@code j} for a unit change of the k-th active constraint. */
    private final double[][] inverse;

    private final int[] active;
    private final double[] activeValue;

    /** 1 where the constraint is at its lower limit, -1 at its upper. */
    private final double[] side;

    private final double[] reducedCost;
    private final double[] pivotRow;
    private final int[] nonzeros;
    private final int[] candidates;
    private int nonzeroCount;

    DualSimplex(Problem problem, boolean proving, RandomGenerator random) {
        size = problem.variableCount();
        constraints = new Constraints(problem, LARGE);
        x = new double[size];
        cost = new double[size];
        problem.objective().addGradient(x, 1, cost);
        offset = problem.objective().constant();
        costScale = Math.max(
                LEAST_COST_SCALE, Arrays.stream(cost).map(Math::abs).max().orElse(0));
        perturbedCost = new double[size];
        for (int j = 0; j < size; j++) {
            double towardsZero = Math.abs(constraints.lower[j]) <= Math.abs(constraints.upper[j]) ? 1 : -1;
            double shift = (proving ? PROVING_PERTURBATION : PERTURBATION)
                    * (1 + random.nextDouble())
                    * (Math.abs(cost[j]) / costScale + LEAST_PERTURBED_COST);
            perturbedCost[j] = cost[j] / costScale + towardsZero * shift;
        }
        inverse = new double[size][size];
        active = new int[size];
        activeValue = new double[size];
        side = new double[size];
        reducedCost = new double[size];
        pivotRow = new double[size];

        nonzeros = new int[size];
        candidates = new int[size];
        certificate = new Certificate(
                constraints,
                new Certificate.Costs(cost, offset, costScale),
                new Certificate.Vertex(x, inverse, active, reducedCost, pivotRow));
        Work.charge(2000 + (long) size * size);
        restart();
    }

    double objective() {
        double total = offset;
        for (int j = 0; j < size; j++) {
            total += cost[j] * x[j];
        }
        return total;
    }

    void addCut(Row cut) {
        constraints.addCut(cut);
    }

    /** Solves from the last vertex, under the present bounds. */
    End solve(double cutoff, int mostPivots) {
        Work.charge(200 + 35L * size);
        followLimits();
        End end = iterate(cutoff, mostPivots);
        if (end == End.STUCK || hasDrifted()) {
            restart();
            end = iterate(cutoff, mostPivots);
        }
        return end;
    }

    /** Like {@link #solve}, to a finer tolerance. */
    End refine(double cutoff, int mostPivots) {
        constraints.tolerance = PROVING_TOLERANCE;
        End end = solve(cutoff, mostPivots);
        constraints.tolerance = Constraints.TOLERANCE;
        return end;
    }

    private End iterate(double cutoff, int mostPivots) {
        for (int pivots = 0; pivots < mostPivots; pivots++) {
            double room = (cutoff - objective()) / costScale;
            if (room <= 0) {
                certificate.record(1, 0, size, -room);
                return End.PRUNED;
            }
            int violated = constraints.mostViolated(x);
            if (violated < 0) {
                return End.OPTIMAL;
            } else if (!enter(violated, room)) {
                return End.PRUNED;
            }
        }
        return End.STUCK;
    }

    /** A vertex to come back to. */
    static final class Saved {
        private final double[][] inverse;

        private final double[][] vectors;
        private final int[] active;

        Saved(int size) {
            inverse = new double[size][size];
            vectors = new double[4][size];
            active = new int[size];
        }
    }

    void save(Saved to) {
        copy(inverse, to.inverse);
        copy(vectors(), to.vectors);
        System.arraycopy(active, 0, to.active, 0, size);
    }

    void restore(Saved from) {
        for (int constraint : active) {
            constraints.isActive[constraint] = false;
        }
        copy(from.inverse, inverse);
        copy(from.vectors, vectors());
        System.arraycopy(from.active, 0, active, 0, size);
        for (int constraint : active) {
            constraints.isActive[constraint] = true;
        }
        // A cut that was active there may have been replaced since.
        if (hasDrifted()) {
            restart();
        }
    }

    private double[][] vectors() {
        return new double[][] {x, activeValue, side, reducedCost};
    }

    private static void copy(double[][] from, double[][] to) {
        Work.charge(from.length == 0 ? 0 : from.length * (8L + from[0].length / 4));
        for (int j = 0; j < from.length; j++) {
            System.arraycopy(from[j], 0, to[j], 0, from[j].length);
        }
    }

    /** Goes to the vertex of bounds that the costs prefer. */
    void restart() {
        Work.charge((long) size * size / 2);
        constraints.deactivateAll();
        for (int j = 0; j < size; j++) {
            Arrays.fill(inverse[j], 0);
            inverse[j][j] = 1;
            active[j] = j;
            constraints.isActive[j] = true;
            reducedCost[j] = perturbedCost[j];
            side[j] = perturbedCost[j] >= 0 ? 1 : -1;
            x[j] = limit(j);
            activeValue[j] = x[j];
        }
    }

    private boolean hasDrifted() {
        for (int k = 0; k < size; k++) {
            if (!(Math.abs(constraints.value(active[k], x) - activeValue[k])
                    <= MOST_DRIFT * (1 + Math.abs(activeValue[k])))) {
                return true;
            }
        }
        return false;
    }

    /** Moves each active bound to where it now lies, on the side that keeps the vertex dual feasible. */
    private void followLimits() {
        for (int k = 0; k < size; k++) {
            if (active[k] < size) {
                if (side[k] * reducedCost[k] < -DUAL_SLACK) {
                    side[k] = -side[k];
                }
                moveActive(k, limit(k));
            }
        }
    }

    private double limit(int k) {
        return side[k] > 0 ? constraints.lower[active[k]] : constraints.upper[active[k]];
    }

    private void moveActive(int k, double to) {
        double step = to - activeValue[k];
        if (step != 0) {
            Work.charge(2L * size);
            activeValue[k] = to;
            for (int j = 0; j < size; j++) {
                x[j] += step * inverse[j][k];
            }
        }
    }

    /** Makes a violated constraint active, and returns false if that is impossible or costs more than the room. */
    private boolean enter(int entering, double allowed) {
        double room = allowed;
        double value = constraints.value(entering, x);
        double direction = value < constraints.lower[entering] ? 1 : -1;
        double target = direction > 0 ? constraints.lower[entering] : constraints.upper[entering];

        constraints.combine(entering, inverse, pivotRow);
        int count = findCandidates(direction);
        double missing = Math.abs(target - value);
        while (count > 0) {
            int place = leastRatio(count);
            int k = candidates[place];
            double reach = (constraints.upper[active[k]] - constraints.lower[active[k]]) * Math.abs(pivotRow[k]);
            double ratio = side[k] * reducedCost[k] / Math.abs(pivotRow[k]);
            if (ratio * missing > PRUNING_MARGIN * room) {
                certificate.record(1, direction * ratio, entering, ratio * missing - room);
                break;
            } else if (reach >= missing - FLIP_ROUNDING) {
                pivot(k, entering, direction, target, direction * missing);
                return true;
            }
            // The long step: going to its other limit is not enough, so it flips and the next one leaves.
            side[k] = -side[k];
            moveActive(k, limit(k));
            missing -= reach;
            room += side[k] * reducedCost[k] * reach / Math.abs(pivotRow[k]);
            candidates[place] = candidates[--count];
        }
        if (count == 0) {
            certificate.record(0, direction, entering, missing);
        }
        undoFlipsOfRows();
        return false;
    }

    /** Without the pivot, a flipped constraint is on the wrong side. {@link #followLimits} mends that for bounds. */
    private void undoFlipsOfRows() {
        for (int k = 0; k < size; k++) {
            if (active[k] >= size
                    && side[k] * reducedCost[k] < -DUAL_SLACK
                    && Double.isFinite(constraints.upper[active[k]] - constraints.lower[active[k]])) {
                side[k] = -side[k];
                moveActive(k, limit(k));
            }
        }
    }

    private int findCandidates(double direction) {
        int count = 0;
        nonzeroCount = 0;
        double largest = 1;
        for (double entry : pivotRow) {
            largest = Math.abs(entry) > largest ? Math.abs(entry) : largest;
        }
        for (int k = 0; k < size; k++) {
            if (Math.abs(pivotRow[k]) <= NEGLIGIBLE) {
                pivotRow[k] = 0;
                continue;
            }
            nonzeros[nonzeroCount++] = k;
            if (direction * side[k] * pivotRow[k] > SMALLEST_PIVOT * largest
                    && constraints.lower[active[k]] < constraints.upper[active[k]]) {
                candidates[count++] = k;
            }
        }
        return count;
    }

    /** Harris's ratio test: the largest pivot among those whose ratio is about the least. */
    private int leastRatio(int count) {
        Work.charge(12L * count);
        double most = Double.POSITIVE_INFINITY;
        for (int place = 0; place < count; place++) {
            int k = candidates[place];
            most = Math.min(most, (Math.max(0, side[k] * reducedCost[k]) + DUAL_SLACK) / Math.abs(pivotRow[k]));
        }
        int best = 0;
        double largest = 0;
        for (int place = 0; place < count; place++) {
            int k = candidates[place];
            double pivot = Math.abs(pivotRow[k]);
            if (pivot > largest && side[k] * reducedCost[k] <= most * pivot) {
                best = place;
                largest = pivot;
            }
        }
        return best;
    }

    private void pivot(int leaving, int entering, double direction, double target, double change) {
        double pivot = pivotRow[leaving];
        long eliminated = 1;
        for (int j = 0; j < size; j++) {
            double[] row = inverse[j];
            if (Math.abs(row[leaving]) > NEGLIGIBLE) {
                x[j] += change * eliminate(row, leaving, pivot);
                eliminated++;
            } else {
                row[leaving] = 0;
            }
        }
        if (side[leaving] * reducedCost[leaving] < 0) {
            reducedCost[leaving] = 0;
        }
        eliminate(reducedCost, leaving, pivot);
        Work.charge(200 + 25L * size + eliminated * (20 + 2L * nonzeroCount));
        if (entering < size) {
            Arrays.fill(inverse[entering], 0);
            inverse[entering][leaving] = 1;
            x[entering] = target;
        }
        constraints.isActive[active[leaving]] = false;
        constraints.isActive[entering] = true;
        active[leaving] = entering;
        activeValue[leaving] = target;
        side[leaving] = direction;
    }

    /** Rewrites a row in terms of the new active set, and returns its entry for the constraint that entered. */
    private double eliminate(double[] row, int leaving, double pivot) {
        double factor = row[leaving] / pivot;
        double[] by = pivotRow;
        int[] places = nonzeros;
        int count = nonzeroCount;
        if (3 * count < 2 * size) {
            for (int at = 0; at < count; at++) {
                int k = places[at];
                row[k] -= factor * by[k];
            }
        } else {
            for (int k = 0; k < row.length; k++) {
                row[k] -= factor * by[k];
            }
        }
        row[leaving] = factor;
        return factor;
    }
}
