package dev.portfolio.internal.worker.wire;

import dev.portfolio.internal.model.util.Differences;
import java.util.Arrays;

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

    /** For a simulated worker, which allocates no point: a solution that it has read is only valid until it reads the next. */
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
        int[] changed = Differences.between(point, next, (int) (LARGEST_SHARE * next.length));
        if (changed == null) {
            point = overwrites ? next.clone() : next;
            return out.flag(false).numbers(next);
        }
        double[] values = new double[changed.length];
        Arrays.setAll(values, k -> next[changed[k]]);
        if (overwrites) {
            apply(changed, values);
        } else {
            point = next;
        }
        return out.flag(true).indices(changed).numbers(values);
    }

    /** A reader keeps one array and hands out copies, which mostly die young, so the garbage collector has little to move. */
    double[] read(FrameReader in) {
        if (in.flag()) {
            apply(in.indices(), in.numbers());
        } else {
            point = in.numbers();
        }
        return overwrites ? point : point.clone();
    }

    private void apply(int[] changed, double[] values) {
        for (int k = 0; k < changed.length; k++) {
            point[changed[k]] = values[k];
        }
    }
}
