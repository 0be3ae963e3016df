package dev.portfolio.internal.solvers.local;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.structure.Dependents;
import dev.portfolio.internal.model.util.IndexSet;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * A point that moves one variable at a time, and whose dependent variables follow. It knows its violated rows, what a move would do, and
 * the best place that it saw.
 */
final class Walker {
    /** Smaller differences are taken for rounding. */
    private static final double ROUNDING = 1e-9;

    /** So many moves show how much one changes the objective through the dependent variables. */
    private static final int SCALE_SAMPLES = 300;

    final Problem problem;
    final Activities state;
    final Dependents dependents;
    final Followers followers;

    /** The integers that can move. */
    final int[] integers;

    final IndexSet violated;

    /** What the last {@link #price} found: the changes of the objective and of the weighted violation. */
    double cost;

    double damage;

    private final int objectiveRow;

    /** Most of it is for misses of the cache, on a large model. */
    private final int priceTicks;

    /** The limits of each row, widened by half the tolerance. */
    private final double[] least;

    private final double[] most;

    /** One over a typical change of each row in one move, which makes violations comparable. */
    private final double[] scale;

    /** The variables that occur in a row which defines another. */
    private final BitSet leads = new BitSet();

    /** Scratch: how far each row would move, 0 outside the shifted ones, and the dependent variables that have yet to follow. */
    private final double[] shift;

    private final IndexSet shifted;
    private final IndexSet pending;

    private final double[] bestPoint;

    /** The variables that may differ from the best point, so that a gain is noted without a copy of all. */
    private final IndexSet moved;

    private double bestObjective = Double.POSITIVE_INFINITY;
    private boolean unreported;

    Walker(Problem problem, Dependents dependents) {
        this.problem = problem;
        this.dependents = dependents;
        integers = Arrays.stream(problem.freeIntegers())
                .filter(j -> !dependents.isDependent(j))
                .toArray();
        state = new Activities(problem);
        followers = new Followers(problem, dependents, state);
        objectiveRow = state.objectiveRow();
        priceTicks = 150 + Math.min(500, problem.size() / 300);
        least = problem.rows().stream()
                .mapToDouble(row -> row.lower() - slack(row.lower()))
                .toArray();
        most = problem.rows().stream()
                .mapToDouble(row -> row.upper() + slack(row.upper()))
                .toArray();
        scale = new double[objectiveRow + 1];
        shift = new double[objectiveRow + 1];
        shifted = new IndexSet(objectiveRow + 1);
        violated = new IndexSet(objectiveRow);
        bestPoint = new double[problem.variableCount()];
        pending = new IndexSet(bestPoint.length);
        moved = new IndexSet(bestPoint.length);
        for (int entry = 0; entry < state.rowStart[objectiveRow]; entry++) {
            if (dependents.definedBy(state.entryRow[entry]) != Dependents.NONE) {
                leads.set(state.entryVariable[entry]);
            }
        }
    }

    /** Goes to a point, and says whether every function is defined there. */
    boolean reset(double[] point) {
        state.reset(point);
        Work.charge(10L * problem.size());
        for (int i = 0; i < objectiveRow; i++) {
            review(i);
            enlist(i, Dependents.NONE);
        }
        for (int j = 0; j < bestPoint.length; j++) {
            moved.add(j);
        }
        follow();
        for (int i = 0; i <= objectiveRow; i++) {
            scale[i] = scale[i] > 0
                    ? scale[i]
                    : 1 / (i < objectiveRow || leads.isEmpty() ? state.typicalChange(i, problem) : typicalCost());
        }
        return Arrays.stream(state.activity).allMatch(Double::isFinite);
    }

    double objective() {
        return state.activity[objectiveRow];
    }

    double objectiveScale() {
        return scale[objectiveRow];
    }

    boolean isFeasible() {
        return violated.size() == 0;
    }

    /** Whether others follow a variable, so that the price of its move is only an estimate. */
    boolean leads(int j) {
        return leads.get(j);
    }

    void move(int j, double to) {
        moveAlone(j, to);
        follow();
    }

    /** Sets {@link #cost} and {@link #damage} for a move. A violated row counts 1, plus its scaled excess, times its weight. */
    void price(int j, double to, double[] weights) {
        cost = 0;
        damage = 0;
        Work.charge(priceTicks + 45L * state.column[j].length);
        if (!leads.get(j)) {
            for (int entry : state.column[j]) {
                count(state.entryRow[entry], state.change(entry, to), weights);
            }
            return;
        }
        shiftRows(j, to);
        for (int k = 0; k < pending.size(); k++) {
            int follower = pending.get(k);
            double value = followers.value(follower, shift);
            if (value != state.x[follower]) {
                Work.charge(40L * state.column[follower].length);
                shiftRows(follower, value);
            }
        }
        for (int k = 0; k < shifted.size(); k++) {
            count(shifted.get(k), shift[shifted.get(k)], weights);
            shift[shifted.get(k)] = 0;
        }
        Work.charge(10L * shifted.size());
        shifted.clear();
        pending.clear();
    }

    boolean isAbove(int i) {
        return state.activity[i] > most[i];
    }

    /** Whether a violated row would be better off after that change. */
    boolean isRelieved(int i, double change) {
        return penalty(i, state.activity[i] + change) < penalty(i, state.activity[i]);
    }

    /** From now on, remembers only what beats the incumbent. */
    void aimBelow(Optional<Solution> incumbent) {
        bestObjective = incumbent.map(Solution::objective).orElse(Double.POSITIVE_INFINITY);
    }

    /** Remembers the point if it is the best feasible one so far, and says whether it is. */
    boolean remember() {
        boolean better = isFeasible() && objective() < bestObjective - ROUNDING * Math.abs(objective());
        if (better) {
            bestObjective = objective();
            for (int k = 0; k < moved.size(); k++) {
                bestPoint[moved.get(k)] = state.x[moved.get(k)];
            }
            moved.clear();
            unreported = true;
        }
        return better;
    }

    /** Returns the remembered point, once. */
    Optional<double[]> takeBest() {
        Optional<double[]> best = unreported ? Optional.of(bestPoint.clone()) : Optional.empty();
        unreported = false;
        return best;
    }

    private void moveAlone(int j, double to) {
        int[] entries = state.column[j];
        double[] changes = state.move(j, to);
        moved.add(j);
        for (int k = 0; k < entries.length; k++) {
            int i = state.entryRow[entries[k]];
            if (changes[k] != 0 && i < objectiveRow) {
                review(i);
                enlist(i, j);
            }
        }
        Work.charge(80 + 55L * entries.length);
    }

    /** Definitions have no cycles, so this ends. */
    private void follow() {
        while (pending.size() > 0) {
            int follower = pending.get(pending.size() - 1);
            pending.remove(follower);
            double value = followers.value(follower, shift);
            value = problem.isInteger(follower) ? Math.rint(value) : value;
            if (value != state.x[follower] && Double.isFinite(value)) {
                moveAlone(follower, value);
            }
        }
    }

    private void enlist(int i, int mover) {
        int follower = dependents.definedBy(i);
        if (follower != Dependents.NONE && follower != mover) {
            int twin = dependents.twin(follower);
            if (twin == Dependents.NONE) {
                pending.add(follower);
            } else if (twin != mover) {
                pending.add(follower);
                pending.add(twin);
            }
        }
    }

    private void shiftRows(int j, double to) {
        // A twin's value is worked out from where the other one stands, so their own row keeps its shift for both.
        boolean twins = dependents.twin(j) != Dependents.NONE;
        for (int entry : state.column[j]) {
            double change = state.change(entry, to);
            int i = state.entryRow[entry];
            if (change != 0 && !(twins && i < objectiveRow)) {
                shift[i] += change;
                shifted.add(i);
                if (i < objectiveRow) {
                    enlist(i, j);
                }
            }
        }
    }

    private void count(int i, double change, double[] weights) {
        if (i == objectiveRow) {
            cost = change;
        } else if (change != 0 && !isBetweenTwins(i)) {
            double now = state.activity[i];
            damage += weights[i] * (penalty(i, now + change) - penalty(i, now));
        }
    }

    private boolean isBetweenTwins(int i) {
        int follower = dependents.definedBy(i);
        return follower != Dependents.NONE && dependents.twin(follower) != Dependents.NONE && !violated.contains(i);
    }

    private double penalty(int i, double activity) {
        double excess = activity > most[i] ? activity - most[i] : least[i] - activity;
        return excess <= 0 ? 0 : 1 + excess * scale[i];
    }

    private void review(int i) {
        if (state.activity[i] >= least[i] && state.activity[i] <= most[i]) {
            violated.remove(i);
        } else {
            violated.add(i);
        }
    }

    private double typicalCost() {
        double[] noWeights = new double[objectiveRow];
        double total = 0;
        int count = 0;
        for (int k = 0; k < integers.length; k += 1 + integers.length / SCALE_SAMPLES) {
            int j = integers[k];
            price(j, state.x[j] + (state.x[j] < problem.upper(j) ? 1 : -1), noWeights);
            if (Math.abs(cost) > ROUNDING && Double.isFinite(cost)) {
                total += Math.abs(cost);
                count++;
            }
        }
        return count == 0 ? state.typicalChange(objectiveRow, problem) : total / count;
    }

    private static double slack(double limit) {
        return Double.isFinite(limit) ? Tolerance.FEASIBILITY / 2 * Math.max(1, Math.abs(limit)) : 0;
    }
}
