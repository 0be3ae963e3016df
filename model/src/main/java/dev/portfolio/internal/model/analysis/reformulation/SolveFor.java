package dev.portfolio.internal.model.analysis.reformulation;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaPacking;
import dev.portfolio.internal.model.util.Packer;
import dev.portfolio.internal.model.util.Unpacker;

/** Sets {@code x[t]}, which has that slope in the body, so that the body meets its limit, and corrects it for the rounding of the body as read. */
record SolveFor(int t, double slope, double limit, Formula body) implements Step {
    private static final int MOST_CORRECTIONS = 8;

    @Override
    public void apply(double[] x, Problem searched) {
        double best = x[t];
        double leastMiss = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MOST_CORRECTIONS; step++) {
            double miss = body.value(x) - limit;
            if (Math.abs(miss) < leastMiss) {
                leastMiss = Math.abs(miss);
                best = x[t];
            }
            if (Double.isNaN(miss) || miss == 0 || (step > 0 && leastMiss < 1e-3 * Tolerance.FEASIBILITY)) {
                break;
            }
            double next = x[t] - miss / slope;
            x[t] = next != x[t] ? next : Math.nextAfter(next, -miss / slope * Double.POSITIVE_INFINITY);
        }
        x[t] = best;
    }

    @Override
    public void pack(FormulaPacking formulas, Packer out) {
        formulas.pack(body, out.tag(Tag.SOLVE_FOR).count(t).number(slope).number(limit));
    }

    static SolveFor unpack(FormulaPacking formulas, Unpacker in) {
        return new SolveFor(in.count(), in.number(), in.number(), formulas.formula(in));
    }
}
