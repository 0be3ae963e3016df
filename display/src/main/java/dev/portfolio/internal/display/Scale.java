package dev.portfolio.internal.display;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Maps the values from {@code least} to {@code most} onto a stretch of a drawing. Those outside go to its ends. */
public record Scale(double least, double most, boolean logarithmic, double from, double to) {
    private static final int TICKS = 6;

    /** From this ratio of its ends, a logarithmic scale has room only for the powers of ten. */
    private static final double WIDE = 1000;

    private static final double ROUNDING = 1e-9;

    public double at(double value) {
        double inside = Math.max(least, Math.min(most, value));
        double share =
                logarithmic ? Math.log(inside / least) / Math.log(most / least) : (inside - least) / (most - least);
        return Math.round((from + share * (to - from)) * 10) / 10.0;
    }

    /** Returns the value that lies at this share of the stretch. */
    public double valueAt(double share) {
        return logarithmic ? least * Math.pow(most / least, share) : least + share * (most - least);
    }

    /** Returns a few round values. */
    public double[] ticks() {
        if (logarithmic) {
            return roundFrom(least * (1 - ROUNDING))
                    .takeWhile(tick -> tick <= most * (1 + ROUNDING))
                    .filter(tick -> most / least < WIDE * (1 - ROUNDING)
                            || Math.abs(Math.IEEEremainder(Math.log10(tick), 1)) < ROUNDING)
                    .toArray();
        }
        double step = roundFrom((most - least) / TICKS).findFirst().orElseThrow();
        return IntStream.rangeClosed(0, TICKS)
                .mapToDouble(k -> (Math.ceil(least / step) + k) * step)
                .filter(tick -> tick <= most)
                .toArray();
    }

    /** Continues 1, 2, 5, 10, 20, ... from a positive value. */
    private static DoubleStream roundFrom(double value) {
        double decade = Math.pow(10, Math.floor(Math.log10(value)));
        int[] steps = {1, 2, 5};
        return IntStream.iterate(0, k -> k + 1)
                .mapToDouble(k -> steps[k % steps.length] * decade * Math.pow(10, Math.floorDiv(k, steps.length)))
                .filter(tick -> tick >= value);
    }
}
