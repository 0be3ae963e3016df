package dev.portfolio.internal.worker.wire;

import dev.portfolio.internal.model.util.IntList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The last solution that went down one line in one direction. Writer and reader each keep one, so that the next can go as its
 * changes to it. Every frame written with a baseline must therefore be read, and in order. For one thread at a time.
 */
public final class Baseline {
    private static final double[] NONE = {};

    /** A change takes an index as well as a value, so beyond this share the whole point is shorter. */
    private static final double LARGEST_SHARE = (double) Double.BYTES / (Double.BYTES + Integer.BYTES);

    private final boolean overwrites;
    private double[] point = NONE;

    public Baseline() {
        this(false);
    }

    private Baseline(boolean overwrites) {
        this.overwrites = overwrites;
    }

    /** For a reader that keeps no solution once it reads the next: changes go into the last point, and not into a copy. */
    public static Baseline overwriting() {
        return new Baseline(true);
    }

    double[] point() {
        return point;
    }

    void moveTo(double[] next) {
        point = next;
    }

    FrameWriter write(double[] next, FrameWriter out) {
        int[] changed = changes(next);
        point = next;
        if (changed == null) {
            return out.flag(false).numbers(next);
        }
        double[] values = new double[changed.length];
        Arrays.setAll(values, k -> next[changed[k]]);
        return out.flag(true).indices(changed).numbers(values);
    }

    double[] read(FrameReader in) {
        if (in.flag()) {
            int[] changed = in.indices();
            double[] values = in.numbers();
            point = overwrites ? point : point.clone();
            for (int k = 0; k < changed.length; k++) {
                point[changed[k]] = values[k];
            }
        } else {
            point = in.numbers();
        }
        return point;
    }

    /** Returns where the bits differ, or null if the whole point is shorter. */
    private int @Nullable [] changes(double[] next) {
        if (next.length != point.length) {
            return null;
        }
        IntList changed = new IntList();
        for (int j = 0; j < next.length; j++) {
            if (Double.doubleToRawLongBits(next[j]) != Double.doubleToRawLongBits(point[j])) {
                changed.add(j);
                if (changed.size() > LARGEST_SHARE * next.length) {
                    return null;
                }
            }
        }
        return changed.toArray();
    }
}
