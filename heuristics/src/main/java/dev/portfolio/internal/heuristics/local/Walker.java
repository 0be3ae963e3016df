package dev.portfolio.internal.heuristics.local;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** A point that moves one variable at a time. It knows its violated rows, how to mend one, and the best place it saw. */
final class Walker {
    /** With fewer integers than this for each independent continuous variable, single moves seldom stay feasible. */
    private static final int INTEGERS_PER_INDEPENDENT = 20;

    // An integer with a wide range sometimes jumps by a power of two, or crossing the range would take too long.
    private static final int WIDE_RANGE = 8;
    private static final int JUMP_ODDS = 4;
    private static final int JUMP_SIZES = 5;

    /** The move by which a row's slope in a continuous variable is measured. */
    private static final double PROBE = 1e-3;

    /** Smaller differences are taken for rounding. */
    private static final double ROUNDING = 1e-9;

    /** A longer move comes from a slope near 0, and would ruin the precision of the rows' running sums. */
    private static final double LARGEST_VALUE = 1e12;

    final Activities state;

    /** The integers that can move. */
    final int[] integers;

    private final Context context;
    private final Problem problem;
    private final int objectiveRow;

    /** The limits of each row, widened by half the tolerance. */
    private final double[] least;

    private final double[] most;

    /** One over a typical change of each row in one move, which makes violations comparable. */
    private final double[] scale;

    private final int[] violated;
    private final int[] placeInViolated;
    private int violatedCount;
    private final double[] bestPoint;
    private double bestObjective = Double.POSITIVE_INFINITY;
    private boolean unreported;

    Walker(Context context) {
        this.context = context;
        problem = context.problem();
        integers = context.structure().integers();
        state = new Activities(problem);
        objectiveRow = state.objectiveRow();
        least = problem.rows().stream()
                .mapToDouble(row -> row.lower() - slack(row.lower()))
                .toArray();
        most = problem.rows().stream()
                .mapToDouble(row -> row.upper() + slack(row.upper()))
                .toArray();
        scale = new double[objectiveRow + 1];
        violated = new int[objectiveRow];
        placeInViolated = new int[objectiveRow];
        bestPoint = new double[problem.variableCount()];
    }

    /** Whether the integers decide nearly everything, so that moving one variable at a time can optimise. */
    static boolean suits(Context context) {
        Problem problem = context.problem();
        Work.charge(50L * problem.variableCount());
        long independent = IntStream.range(0, problem.variableCount())
                .filter(j -> !problem.isInteger(j) && !problem.isFixed(j))
                .filter(j -> Arrays.stream(context.structure().rowsOf(j))
                        .noneMatch(i -> defines(problem.rows().get(i), j, problem)))
                .count();
        return independent <= context.structure().integers().length / INTEGERS_PER_INDEPENDENT;
    }

    private static boolean defines(Row row, int j, Problem problem) {
        return row.isEquation()
                && IntStream.range(0, row.body().size())
                        .map(row.body()::variable)
                        .allMatch(other -> other == j || problem.isInteger(other) || problem.isFixed(other));
    }

    /** Goes to a point, and says whether every function is defined there. */
    boolean reset(double[] point) {
        state.reset(point);
        Work.charge(10L * objectiveRow);
        violatedCount = 0;
        Arrays.fill(placeInViolated, -1);
        for (int i = 0; i < objectiveRow; i++) {
            review(i);
        }
        for (int i = 0; i <= objectiveRow; i++) {
            scale[i] = scale[i] > 0 ? scale[i] : 1 / typicalChange(i);
        }
        return Arrays.stream(state.activity).allMatch(Double::isFinite);
    }

    double objective() {
        return state.activity[objectiveRow];
    }

    double objectiveScale() {
        return scale[objectiveRow];
    }

    int violatedCount() {
        return violatedCount;
    }

    int violatedRow(int k) {
        return violated[k];
    }

    void move(int j, double to) {
        Work.charge(15L * state.column[j].length);
        state.move(j, to);
        for (int entry : state.column[j]) {
            if (state.entryRow[entry] < objectiveRow) {
                review(state.entryRow[entry]);
            }
        }
    }

    /** Returns the change of the objective under a move. */
    double cost(int j, double to) {
        int[] entries = state.column[j];
        boolean inObjective = entries.length > 0 && state.entryRow[entries[entries.length - 1]] == objectiveRow;
        return inObjective ? state.change(entries[entries.length - 1], to) : 0;
    }

    /** Returns the change of the weighted violation under a move. A violated row counts 1, plus its scaled excess. */
    double damage(int j, double to, double[] weights) {
        Work.charge(40 + 16L * state.column[j].length);
        double total = 0;
        for (int entry : state.column[j]) {
            int i = state.entryRow[entry];
            if (i < objectiveRow) {
                double now = state.activity[i];
                total += weights[i] * (penalty(i, now + state.change(entry, to)) - penalty(i, now));
            }
        }
        return total;
    }

    /** Returns a random small move of an integer. */
    double neighbour(int j, RandomGenerator random) {
        double from = state.x[j];
        boolean up = from <= problem.lower(j) || (from < problem.upper(j) && random.nextBoolean());
        double step = problem.upper(j) - problem.lower(j) > WIDE_RANGE && random.nextInt(JUMP_ODDS) == 0
                ? 1 << random.nextInt(JUMP_SIZES)
                : 1;
        return up ? Math.min(problem.upper(j), from + step) : Math.max(problem.lower(j), from - step);
    }

    /** Returns the value of an entry's variable that best mends its violated row, or NaN if it cannot help. */
    double mending(int entry) {
        Work.charge(25);
        int j = state.entryVariable[entry];
        int i = state.entryRow[entry];
        double from = state.x[j];
        double probe = (from < problem.upper(j) ? 1 : -1) * (problem.isInteger(j) ? 1 : PROBE);
        double now = state.activity[i];
        double to = from + probe;
        if (!problem.isBinary(j)) {
            Row row = problem.rows().get(i);
            double step = ((now > most[i] ? row.upper() : row.lower()) - now) * probe / state.change(entry, to);
            if (problem.isInteger(j)) {
                double length = row.isEquation() ? Math.rint(Math.abs(step)) : Math.ceil(Math.abs(step) - ROUNDING);
                step = Math.copySign(Math.max(1, length), step);
            }
            to = Math.max(problem.lower(j), Math.min(problem.upper(j), from + step));
        }
        return Math.abs(to) < LARGEST_VALUE && penalty(i, now + state.change(entry, to)) < penalty(i, now)
                ? to
                : Double.NaN;
    }

    /** Remembers the point if it is the best feasible one so far, and says whether it is. */
    boolean remember() {
        boolean better = violatedCount == 0 && objective() < bestObjective - ROUNDING * Math.abs(objective());
        if (better) {
            bestObjective = objective();
            Work.charge(bestPoint.length / 2);
            System.arraycopy(state.x, 0, bestPoint, 0, bestPoint.length);
            unreported = true;
        }
        return better;
    }

    /** Offers the remembered point, and from now on remembers only what beats the incumbent. */
    void report(Deadline deadline) {
        if (unreported) {
            context.completer().accept(bestPoint, deadline);
            unreported = false;
        }
        bestObjective = context.board().best();
    }

    private double penalty(int i, double activity) {
        double excess = Math.max(least[i] - activity, activity - most[i]);
        return excess <= 0 ? 0 : 1 + excess * scale[i];
    }

    private void review(int i) {
        boolean broken = !(state.activity[i] >= least[i] && state.activity[i] <= most[i]);
        int place = placeInViolated[i];
        if (broken && place < 0) {
            placeInViolated[i] = violatedCount;
            violated[violatedCount++] = i;
        } else if (!broken && place >= 0) {
            violated[place] = violated[--violatedCount];
            placeInViolated[violated[place]] = place;
            placeInViolated[i] = -1;
        }
    }

    private double typicalChange(int i) {
        Work.charge(15L * (state.rowStart[i + 1] - state.rowStart[i]));
        double total = 0;
        int count = 0;
        for (int entry = state.rowStart[i]; entry < state.rowStart[i + 1]; entry++) {
            int j = state.entryVariable[entry];
            double change = Math.abs(state.change(entry, state.x[j] + (state.x[j] < problem.upper(j) ? 1 : -1)));
            if (change > 0 && Double.isFinite(change)) {
                total += change;
                count++;
            }
        }
        return count == 0 ? 1 : total / count;
    }

    private static double slack(double limit) {
        return Double.isFinite(limit) ? Tolerance.FEASIBILITY / 2 * Math.max(1, Math.abs(limit)) : 0;
    }
}
