package dev.portfolio.internal.model.analysis.convexity;

import dev.portfolio.internal.model.analysis.interval.Images;
import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.analysis.interval.Shape;
import dev.portfolio.internal.model.analysis.interval.TapeRanges;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Tape;

/** The rules that give the curvature of a node from the curvatures and the ranges of its operands. */
final class Composition {
    private Composition() {}

    /** The domain of a node that is called convex or concave is convex too. */
    static Curvature of(Tape tape, int v, TapeRanges ranges, int[] numbers, Curvature[] known) {
        Op op = tape.op(v);
        if (op.arity() <= 0) {
            Curvature sum = Curvature.LINEAR;
            for (int k = 0; k < tape.operandCount(v); k++) {
                sum = sum.plus(known[tape.operand(v, k)].times(tape.weight(v, k)));
            }
            return sum;
        }
        int a = tape.operand(v, 0);
        if (op.arity() == 1) {
            return outer(op, tape.constant(v), ranges.range(a), known[a]);
        }
        int b = tape.operand(v, 1);
        boolean constantA = tape.op(a) == Op.CONSTANT;
        return switch (op) {
            case PRODUCT ->
                numbers[a] == numbers[b] ? outer(Op.POWER, 2, ranges.range(a), known[a]) : Curvature.UNKNOWN;
            case DIVIDE -> {
                if (tape.op(b) == Op.CONSTANT) {
                    yield known[a].times(tape.constant(b));
                }
                yield constantA
                        ? outer(Op.POWER, -1, ranges.range(b), known[b]).times(tape.constant(a))
                        : Curvature.UNKNOWN;
            }
            case MAX -> Curvature.of(known[a].isConvex() && known[b].isConvex(), false);
            case MIN -> Curvature.of(false, known[a].isConcave() && known[b].isConcave());
            default -> Curvature.UNKNOWN;
        };
    }

    private static Curvature outer(Op op, double c, Interval range, Curvature inner) {
        if ((range.lower() < Images.domainStart(op, c) && !inner.isConcave())
                || (range.upper() > Images.domainEnd(op) && !inner.isConvex())) {
            return Curvature.UNKNOWN;
        }
        Shape shape = Shape.of(op, c, range.lower(), range.upper());
        boolean linear = inner == Curvature.LINEAR;
        return Curvature.of(
                shape.convex()
                        && (linear || (shape.rises() && inner.isConvex()) || (shape.falls() && inner.isConcave())),
                shape.concave()
                        && (linear || (shape.rises() && inner.isConcave()) || (shape.falls() && inner.isConvex())));
    }
}
