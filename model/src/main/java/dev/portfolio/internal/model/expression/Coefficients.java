package dev.portfolio.internal.model.expression;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** Lets rows share equal arrays of coefficients, since a large model repeats a few patterns many thousand times. Thread-safe. */
final class Coefficients {
    private static final int LONGEST_SHARED = 64;
    private static final int BITS = 12;

    /** Spreads a hash over its upper bits (Knuth, "The art of computer programming", volume 3, 1973). */
    private static final int GOLDEN = 0x9E3779B9;

    private static final AtomicReferenceArray<double[]> RECENT = new AtomicReferenceArray<>(1 << BITS);

    private Coefficients() {}

    /** Returns the array, or one with the same bits. Nobody may change either. */
    static double[] shared(double[] values) {
        if (values.length > LONGEST_SHARED) {
            return values;
        }
        int hash = values.length;
        for (double value : values) {
            hash = (Integer.rotateLeft(hash, 15) ^ Integer.reverseBytes(Double.hashCode(value))) * GOLDEN;
        }
        int place = hash >>> (Integer.SIZE - BITS);
        double[] known = RECENT.get(place);
        if (Arrays.equals(known, values)) {
            return known;
        }
        RECENT.lazySet(place, values);
        return values;
    }
}
