package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * One part {@code v² / z} of the cone {@code Σ v² <= y z}. It lies above {@code 2 r v - r² z} for every {@code r}, and touches that
 * plane where {@code v / z = r} (Vielma, Dunning, Huchette and Lubin, "Extended formulations in mixed integer conic quadratic
 * programming", 2017).
 */
final class SquareOver implements Link {
    /** At the cone's tip any ratio touches, so one is tried that is steep enough to cut. */
    private static final double STEEPEST = 1e3;

    private final Formula v;
    private final Formula y;
    private final Formula z;
    private final Interval range;

    /** About the largest ratio. */
    private final double usual;

    SquareOver(Formula v, Formula y, Formula z, Columns columns) {
        this.v = v;
        this.y = y;
        this.z = z;
        range = columns.range(v);
        double ratio = Math.sqrt(columns.range(y).upper() / columns.range(z).upper());
        usual = ratio > 0 && Double.isFinite(ratio) ? ratio : 1;
    }

    /** Near the tip the quotient is mere noise, and it never exceeds {@code y} within the cone. */
    @Override
    public double value(double[] x) {
        double top = v.value(x);
        return top == 0 ? 0 : Math.max(0, Math.min(y.value(x), top * top / Math.max(0, z.value(x))));
    }

    @Override
    public void addEstimates(int w, int side, Cuts cuts) {
        for (double ratio : DoubleStream.of(1, usual, usual / 3).distinct().toArray()) {
            if (range.upper() > 0) {
                touch(ratio, w, side, cuts);
            }
            if (range.lower() < 0) {
                touch(-ratio, w, side, cuts);
            }
        }
    }

    @Override
    public void addEstimatesAt(double[] x, int w, int side, Cuts cuts) {
        double top = v.value(x);
        if (top != 0) {
            touch(top / Math.max(z.value(x), Math.abs(top) / (STEEPEST * usual)), w, side, cuts);
        }
    }

    @Override
    public Optional<Expression> curved(int side) {
        return Optional.of(Columns.expression(v).pow(2).dividedBy(Columns.expression(z)))
                .filter(unused -> side > 0);
    }

    private void touch(double ratio, int w, int side, Cuts cuts) {
        if (side > 0) {
            cuts.addEstimate(Formula.builder().add(2 * ratio, v).add(-ratio * ratio, z), w, side);
        }
    }
}
