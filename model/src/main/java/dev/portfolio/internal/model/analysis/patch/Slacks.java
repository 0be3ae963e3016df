package dev.portfolio.internal.model.analysis.patch;

import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import java.util.stream.DoubleStream;

/** New variables, none negative, by which rows may be missed at a price. */
public final class Slacks {
    private final int first;
    private final FormulaBuilder cost = Formula.builder();
    private final DoubleStream.Builder needed = DoubleStream.builder();
    private int count;

    /** They are numbered from {@code first}. */
    public Slacks(int first) {
        this.first = first;
    }

    /** Returns a row with a slack for each finite limit, counted in {@code unit}. Its body has that value at the start. */
    public Row ease(Row row, double value, double unit, double price) {
        FormulaBuilder body = Formula.builder().add(1, row.body());
        for (int sign = -1; sign <= 1; sign += 2) {
            double limit = sign < 0 ? row.upper() : row.lower();
            if (Double.isFinite(limit)) {
                body.linear(sign * unit, first + count);
                cost.linear(price, first + count++);
                needed.add(Math.max(0, sign * (limit - value) / unit));
            }
        }
        return new Row(body.build(), row.lower(), row.upper());
    }

    public int count() {
        return count;
    }

    /** Returns their cost plus a multiple of an objective. No row can be eased after this. */
    public Formula costPlus(double weight, Formula objective) {
        return cost.add(weight, objective).build();
    }

    /** Returns the values at which the eased rows hold at the start. No row can be eased after this. */
    public DoubleStream needed() {
        return needed.build();
    }
}
