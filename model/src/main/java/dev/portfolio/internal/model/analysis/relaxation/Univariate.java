package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.analysis.interval.Shape;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Partials;
import dev.portfolio.internal.model.util.DoubleList;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An operator applied to a linear form. Seen from one side, it gets tangents where it is convex, and a secant where it
 * is concave. With one inflection, a tangent to the convex part is valid if it clears the far end of the concave part.
 *
 * <p>If a binary switches the argument off, each line is bent to be exact in that state: the perspective cuts of Frangioni and Gentile,
 * "Perspective cuts for a class of convex 0-1 mixed integer programs" (2006).
 */
final class Univariate implements Link {
    private static final int TANGENTS = 5;
    private static final int MOST_INTEGER_SECANTS = 12;
    private static final double WIDE = 1e3;

    /** A switch that is on by less than this says nothing about where to touch. */
    private static final double BARELY_ON = 1e-5;

    private final Op op;
    private final double constant;
    private final Formula argument;
    private final double lower;
    private final double upper;

    /** The argument's {@link Lattice}. */
    private final double step;

    private final double origin;

    private final Optional<Switches.Switch> onOff;

    /** The part of the range that is convex as seen from a side, and the far end of the concave part, or NaN. */
    private record Bowl(double start, double end, double farEnd) {}

    /** The range lies within the operator's domain. */
    Univariate(
            Op op,
            double constant,
            Formula argument,
            Interval range,
            Lattice lattice,
            Optional<Switches.Switch> onOff) {
        this.op = op;
        this.constant = constant;
        this.argument = argument;
        this.lower = range.lower();
        this.upper = range.upper();
        step = lattice.step();
        origin = lattice.origin();
        this.onOff = onOff.filter(known -> Double.isFinite(op.apply(known.pinned(), constant)));
    }

    @Override
    public double value(double[] x) {
        return at(argument.value(x));
    }

    @Override
    public void addEstimates(int w, int side, Cuts cuts) {
        Bowl bowl = bowl(side);
        if (isConvex(lower, upper, -side) || (bowl != null && isSecantValid(bowl, side))) {
            addSecant(lower, upper, w, side, cuts);
        } else if (bowl != null && op == Op.ABS) {
            addLine(0, 0, -1, w, side, cuts);
            addLine(0, 0, 1, w, side, cuts);
        } else if (bowl != null) {
            for (double point : samples(bowl)) {
                touch(point, bowl, w, side, cuts);
            }
        }
    }

    @Override
    public void addEstimatesAt(double[] x, int w, int side, Cuts cuts) {
        Bowl bowl = bowl(side);
        double point = whenOn(x);
        if (bowl == null || Double.isNaN(point)) {
            return;
        }
        if (point != argument.value(x)) {
            // A relaxed switch is often just as far on as its bound needs, which says little about the point to come.
            touch(argument.value(x), bowl, w, side, cuts);
        }
        double cells = (point - origin) / step;
        if (isStepped(bowl) && Math.abs(cells - Math.rint(cells)) < Tolerance.INTEGRALITY) {
            if (point - step / 2 > lower) {
                touch(point - step / 2, bowl, w, side, cuts);
            }
            if (point + step / 2 < upper) {
                touch(point + step / 2, bowl, w, side, cuts);
            }
        } else {
            touch(point, bowl, w, side, cuts);
        }
    }

    /** Returns the argument or, if it is switched partly on, the value whose mixture with the pinned one it is. */
    private double whenOn(double[] x) {
        double value = argument.value(x);
        return onOff.filter(known -> known.on(x) > BARELY_ON && known.on(x) < 1)
                .map(known -> known.pinned() + (value - known.pinned()) / known.on(x))
                .orElse(value);
    }

    @Override
    public Optional<Expression> curved(int side) {
        return op.isSmooth() && onOff.isEmpty() && step == 0 && isConvex(lower, upper, side)
                ? Optional.of(Expression.of(op, Columns.expression(argument), constant))
                : Optional.empty();
    }

    private double[] samples(Bowl bowl) {
        double width = bowl.end - bowl.start;
        if (isStepped(bowl) && width <= MOST_INTEGER_SECANTS * step) {
            return IntStream.range(0, (int) Math.ceil(width / step - 1e-9))
                    .mapToDouble(k -> lower + (k + 0.5) * step)
                    .toArray();
        }
        DoubleList points = new DoubleList();
        for (int k = 0; k < TANGENTS; k++) {
            points.add(Anchor.along(k / (TANGENTS - 1.0), bowl.start, bowl.end));
        }
        for (int k = -2; k <= 2 && width > WIDE; k++) {
            double point = Anchor.in(bowl.start, bowl.end) + k * k * k * k * k;
            if (point > bowl.start && point < bowl.end) {
                points.add(point);
            }
        }
        return points.toArray();
    }

    private void touch(double wanted, Bowl bowl, int w, int side, Cuts cuts) {
        for (double share : Anchor.RETREATS) {
            double point = Anchor.retreat(wanted, share, bowl.start, bowl.end);
            if (isStepped(bowl)) {
                double left = origin + step * Math.floor((point - origin) / step);
                left = left + step / 2 > upper ? left - step : left;
                double slack = 1e-9 * step;
                if (left >= lower - slack
                        && left + step <= upper + slack
                        && addSecant(left, left + step, w, side, cuts)) {
                    return;
                }
            }
            double slope = Partials.slope(op, point, constant);
            double clearance = side * (at(bowl.farEnd) - at(point) - slope * (bowl.farEnd - point));
            if (Double.isFinite(slope) && !Double.isNaN(bowl.farEnd) && !(clearance >= 0)) {
                return;
            } else if (addLine(point, at(point), slope, w, side, cuts)) {
                return;
            }
        }
    }

    private boolean isStepped(Bowl bowl) {
        return step > 0 && Double.isNaN(bowl.farEnd);
    }

    private @Nullable Bowl bowl(int side) {
        if (isConvex(lower, upper, side)) {
            return new Bowl(lower, upper, Double.NaN);
        }
        double phase = op == Op.COS ? Math.PI / 2 : 0;
        boolean periodic = op == Op.SIN || op == Op.COS || op == Op.TAN;
        double turn = periodic ? phase + Math.PI * Math.rint(((lower + upper) / 2 - phase) / Math.PI) : 0;
        if (op == Op.ABS || !(lower < turn && turn < upper) || Double.isNaN(at(turn))) {
            return null;
        } else if (isConvex(lower, turn, side) && isConvex(turn, upper, -side)) {
            return new Bowl(lower, turn, upper);
        }
        return isConvex(turn, upper, side) && isConvex(lower, turn, -side) ? new Bowl(turn, upper, lower) : null;
    }

    /** The secant is the envelope if even the tangent at the bowl's outer end does not clear the far end. */
    private boolean isSecantValid(Bowl bowl, int side) {
        double outer = bowl.farEnd == upper ? lower : upper;
        double reached = at(outer) + Partials.slope(op, outer, constant) * (bowl.farEnd - outer);
        return Double.isFinite(reached) && side * (at(bowl.farEnd) - reached) <= 0;
    }

    private boolean isConvex(double start, double end, int side) {
        Shape shape = Shape.of(op, constant, start, end);
        return side > 0 ? shape.convex() : shape.concave();
    }

    private boolean addSecant(double left, double right, int w, int side, Cuts cuts) {
        double slope = (at(right) - at(left)) / (right - left);
        double base = Math.abs(at(left)) <= Math.abs(at(right)) ? left : right;
        return Double.isFinite(right - left) && addLine(base, at(base), slope, w, side, cuts);
    }

    private boolean addLine(double point, double value, double slope, int w, int side, Cuts cuts) {
        FormulaBuilder line = Formula.builder().add(slope, argument).constant(value - slope * point);
        onOff.ifPresent(known -> {
            double shortfall = at(known.pinned()) - value - slope * (known.pinned() - point);
            if (side * shortfall > Tolerance.FEASIBILITY * Math.max(1, Math.abs(value))) {
                known.addWhenOff(shortfall, line);
            }
        });
        return cuts.addEstimate(line, w, side);
    }

    private double at(double point) {
        return op.apply(point, constant);
    }
}
