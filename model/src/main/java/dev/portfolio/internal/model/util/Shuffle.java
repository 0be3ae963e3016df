package dev.portfolio.internal.model.util;

import java.util.random.RandomGenerator;

/** Random orders. */
public final class Shuffle {
    private Shuffle() {}

    /** Returns a copy in random order. */
    public static int[] of(int[] values, RandomGenerator random) {
        Work.charge(20 + 18L * values.length);
        int[] copy = values.clone();
        for (int k = copy.length - 1; k > 0; k--) {
            int other = random.nextInt(k + 1);
            int kept = copy[k];
            copy[k] = copy[other];
            copy[other] = kept;
        }
        return copy;
    }
}
