package dev.portfolio.internal.solvers.choice;

import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.util.IndexSet;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The side rows at the present choices, as a penalty. Violated rows gain weight and all lose it while none is violated, so the search
 * keeps crossing the edge of the feasible set, where the good points of tight models lie.
 */
final class SideRows {
    /** Any violation counts this part of a typical coefficient more, so that a slight one is not nearly free. */
    private static final double THRESHOLD = 0.1;

    /** Keeps the weights finite where a row can never hold, or always does. */
    private static final double WEIGHT_RANGE = 1e6;

    private final Options options;
    private final double[] least;
    private final double[] most;
    private final double[] unit;
    private final double[] activity;
    private final double[] weight;
    private final IndexSet violated;
    private double level;
    private double firstLevel;

    SideRows(Options options, List<Row> rows) {
        this.options = options;
        least = rows.stream()
                .mapToDouble(
                        row -> row.lower() - margin(row.lower()) - row.body().constant())
                .toArray();
        most = rows.stream()
                .mapToDouble(
                        row -> row.upper() + margin(row.upper()) - row.body().constant())
                .toArray();
        unit = rows.stream()
                .mapToDouble(row -> 1
                        / IntStream.range(0, row.body().size())
                                .mapToDouble(k -> Math.abs(row.body().linear(k)))
                                .average()
                                .orElse(1))
                .toArray();
        activity = new double[rows.size()];
        weight = new double[rows.size()];
        violated = new IndexSet(rows.size());
    }

    /** Goes to where nothing is chosen. */
    void clear() {
        Arrays.fill(activity, 0);
        IntStream.range(0, activity.length).forEach(this::review);
        Work.charge(10L * activity.length);
    }

    /** Makes a typical violation of any row cost that much. */
    void weigh(double cost) {
        Arrays.fill(weight, 1);
        level = cost;
        firstLevel = cost;
    }

    boolean hold() {
        return violated.size() == 0;
    }

    /** Returns the present penalty, which is the most that a move can save. */
    double penalty() {
        double total = 0;
        for (int k = 0; k < violated.size(); k++) {
            total += penalty(violated.get(k));
        }
        Work.charge(8L * violated.size());
        return level * total;
    }

    void adapt(double rate) {
        if (hold()) {
            level = Math.max(firstLevel / WEIGHT_RANGE, level / (1 + rate));
        }
        for (int k = 0; k < violated.size(); k++) {
            int i = violated.get(k);
            weight[i] = Math.min(weight[i] * (1 + rate), WEIGHT_RANGE * firstLevel / level);
        }
        if (level * WEIGHT_RANGE < 2 * firstLevel) {
            // Rows that have long held would otherwise be left without any weight.
            double factor = level / firstLevel;
            Arrays.setAll(weight, i -> Math.max(weight[i] * factor, 1 / Math.sqrt(WEIGHT_RANGE)));
            level = firstLevel;
        }
        Work.charge(10 + 8L * violated.size());
    }

    void add(int option, int sign) {
        shift(option, sign);
        for (int i : options.rows[option]) {
            review(i);
        }
    }

    /** Returns by how much the penalty would change. */
    double change(int from, int to) {
        double change = priced(from, -1) + priced(to, 1);
        shift(to, -1);
        shift(from, 1);
        return level * change;
    }

    double change(int from, int to, int otherFrom, int otherTo) {
        double change = level * (priced(from, -1) + priced(to, 1)) + change(otherFrom, otherTo);
        shift(to, -1);
        shift(from, 1);
        return change;
    }

    private double priced(int option, int sign) {
        int[] rows = options.rows[option];
        double[] coefficients = options.coefficients[option];
        double change = 0;
        for (int k = 0; k < rows.length; k++) {
            change -= penalty(rows[k]);
            activity[rows[k]] += sign * coefficients[k];
            change += penalty(rows[k]);
        }
        Work.charge(20 + 35L * rows.length);
        return change;
    }

    private void shift(int option, int sign) {
        int[] rows = options.rows[option];
        for (int k = 0; k < rows.length; k++) {
            activity[rows[k]] += sign * options.coefficients[option][k];
        }
    }

    private double penalty(int i) {
        double excess = activity[i] > most[i] ? activity[i] - most[i] : least[i] - activity[i];
        return excess > 0 ? weight[i] * (THRESHOLD + excess * unit[i]) : 0;
    }

    private void review(int i) {
        if (activity[i] < least[i] || activity[i] > most[i]) {
            violated.add(i);
        } else {
            violated.remove(i);
        }
    }

    private static double margin(double limit) {
        return Double.isFinite(limit) ? Tolerance.FEASIBILITY / 2 * Math.max(1, Math.abs(limit)) : 0;
    }
}
