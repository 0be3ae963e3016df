package dev.portfolio.internal.model.analysis.reformulation;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaPacking;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.Packer;
import dev.portfolio.internal.model.util.Unpacker;
import java.util.List;

/**
 * Computes the variables that {@link Perspectives} took out of a cone, and raises its {@code z} until {@code lower <= asRead <= upper}.
 *
 * @param values one for each of the defined variables
 */
record RestoreCone(int z, int[] defined, List<Formula> values, double lower, double upper, Term asRead)
        implements Step {
    // u² - t² cancels most digits of a large z, which is raised by a part between these.
    private static final double LEAST_RAISE = 1e-13;
    private static final double MOST_RAISE = 1e-5;

    @Override
    public void apply(double[] x, Problem searched) {
        double given = x[z];
        for (double raise = 0; raise <= MOST_RAISE; raise = Math.max(LEAST_RAISE, 2 * raise)) {
            set(x, given * (1 + raise));
            if (Tolerance.violation(asRead.value(x), lower, upper) <= Tolerance.FEASIBILITY / 10) {
                return;
            }
        }
        set(x, given);
    }

    @Override
    public void pack(FormulaPacking formulas, Packer out) {
        out.tag(Tag.RESTORE_CONE).count(z).indices(defined);
        out.list(values, value -> formulas.pack(value, out));
        formulas.pack(asRead, out.number(lower).number(upper));
    }

    static RestoreCone unpack(FormulaPacking formulas, Unpacker in) {
        return new RestoreCone(
                in.count(),
                in.indices(),
                in.list(() -> formulas.formula(in)),
                in.number(),
                in.number(),
                formulas.term(in));
    }

    private void set(double[] x, double value) {
        x[z] = value;
        for (int k = 0; k < defined.length; k++) {
            x[defined[k]] = values.get(k).value(x);
        }
    }
}
