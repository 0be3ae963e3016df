package dev.portfolio.internal.model.util;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds where two points differ, at the speed of comparing memory. */
public final class Differences {
    private Differences() {}

    /** Returns the places at which the bits differ, with all NaNs alike, or null if there are more than so many or the lengths differ. */
    public static int @Nullable [] between(double[] a, double[] b, int most) {
        if (a.length != b.length) {
            return null;
        }
        IntList places = new IntList();
        for (int from = 0; places.size() <= most; ) {
            int offset = Arrays.mismatch(a, from, a.length, b, from, b.length);
            if (offset < 0) {
                return places.toArray();
            }
            from += offset;
            // Changes come in runs, within which starting a comparison costs more than it saves.
            do {
                places.add(from++);
            } while (from < a.length && Double.compare(a[from], b[from]) != 0 && places.size() <= most);
        }
        return null;
    }
}
