package dev.portfolio.internal.heuristics.region;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Shares time among options by what each has lately gained a second. None falls below a floor, and each is tried once first. */
final class Bandit<T> {
    /** What a result still counts after the same option's next one. */
    private static final double MEMORY = 0.9;

    /** The claim of an option that gains nothing, beside 1 for the best. */
    private static final double FLOOR = 0.08;

    /** What every option's used time fades to with each choice, so that old debts are forgotten. */
    private static final double FORGIVENESS = 0.98;

    private final List<T> options;
    private final double[] gains;
    private final double[] seconds;
    private final double[] used;

    Bandit(List<T> options) {
        this.options = options;
        gains = new double[options.size()];
        seconds = new double[gains.length];
        used = new double[gains.length];
    }

    /** Returns the option that has had the least time for its claim. */
    T choose() {
        double best =
                IntStream.range(0, gains.length).mapToDouble(this::rate).max().orElseThrow();
        int chosen = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < gains.length; k++) {
            double load = used[k] / (FLOOR + (best > 0 ? rate(k) / best : 0));
            if (load < least) {
                least = load;
                chosen = k;
            }
        }
        return options.get(chosen);
    }

    void record(T option, double gain, double spent) {
        int k = options.indexOf(option);
        gains[k] = MEMORY * gains[k] + gain;
        seconds[k] = MEMORY * seconds[k] + spent;
        Arrays.setAll(used, other -> FORGIVENESS * used[other]);
        used[k] += spent;
    }

    private double rate(int k) {
        return gains[k] == 0 ? 0 : gains[k] / seconds[k];
    }
}
