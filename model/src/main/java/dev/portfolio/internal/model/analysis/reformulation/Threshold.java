package dev.portfolio.internal.model.analysis.reformulation;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaPacking;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.Packer;
import dev.portfolio.internal.model.util.Unpacker;

/**
 * A jump at which the search problem demands {@code excess <= 0}. A solver meets that only within its tolerance, and
 * the model as read would then jump, so a point that is a hair over is moved back.
 */
record Threshold(int modelVariables, Term waiver, Term excess, Formula slopes) implements Step {
    private static final double REACH = 10 * Tolerance.FEASIBILITY;
    private static final int MOST_STEPS = 6;

    /** Takes Newton steps, ever longer, in the steepest continuous variable of the model that has room. */
    @Override
    public void apply(double[] x, Problem searched) {
        for (int step = 0; step < MOST_STEPS; step++) {
            double over = excess.value(x);
            if (!(over > 0 && over <= REACH && waiver.value(x) < 0.5)) {
                return;
            }
            Formula tangent = slopes.isLinear() ? slopes : slopes.tangent(x, new double[x.length]);
            int k = steepest(tangent, x, searched);
            if (k < 0) {
                return;
            }
            int j = tangent.variable(k);
            double move = -over * (1 << step) / tangent.linear(k);
            double moved = x[j] + move != x[j] ? x[j] + move : Math.nextAfter(x[j], move * Double.POSITIVE_INFINITY);
            x[j] = Math.max(searched.lower(j), Math.min(searched.upper(j), moved));
        }
    }

    @Override
    public void pack(FormulaPacking formulas, Packer out) {
        formulas.pack(waiver, out.tag(Tag.THRESHOLD).count(modelVariables));
        formulas.pack(excess, out);
        formulas.pack(slopes, out);
    }

    static Threshold unpack(FormulaPacking formulas, Unpacker in) {
        return new Threshold(in.count(), formulas.term(in), formulas.term(in), formulas.formula(in));
    }

    private int steepest(Formula tangent, double[] x, Problem searched) {
        int best = -1;
        double steepness = 0;
        for (int k = 0; k < tangent.size() && tangent.variable(k) < modelVariables; k++) {
            int j = tangent.variable(k);
            boolean room = tangent.linear(k) > 0 ? x[j] > searched.lower(j) : x[j] < searched.upper(j);
            if (room && !searched.isInteger(j) && Math.abs(tangent.linear(k)) > steepness) {
                best = k;
                steepness = Math.abs(tangent.linear(k));
            }
        }
        return best;
    }
}
