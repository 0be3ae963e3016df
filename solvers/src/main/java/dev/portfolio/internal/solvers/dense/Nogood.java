package dev.portfolio.internal.solvers.dense;

/** Bounds, as {@link Trail} names them, that no wanted point obeys all at once. The first two are watched. */
final class Nogood {
    final int[] sides;
    final double[] values;

    /** The number of the last conflict in which it had a part. */
    long usedAt;

    Nogood(int[] sides, double[] values) {
        this.sides = sides;
        this.values = values;
    }

    void swap(int first, int second) {
        int side = sides[first];
        double value = values[first];
        sides[first] = sides[second];
        values[first] = values[second];
        sides[second] = side;
        values[second] = value;
    }
}
