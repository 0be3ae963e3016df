package dev.portfolio.internal.model.analysis.reformulation;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.expression.FormulaPacking;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.Packer;
import dev.portfolio.internal.model.util.Unpacker;

/** Sets some variables of a point from others, on its way between the model and the search problem. */
sealed interface Step permits Step.Define, Step.Park, OpenWindow, RestoreCone, SolveFor, Threshold {
    enum Tag {
        DEFINE,
        PARK,
        OPEN_WINDOW,
        RESTORE_CONE,
        SOLVE_FOR,
        THRESHOLD
    }

    void apply(double[] x, Problem searched);

    /** Writes its tag, and then its fields. */
    void pack(FormulaPacking formulas, Packer out);

    static Step unpack(FormulaPacking formulas, Unpacker in) {
        return switch (in.tag(Tag.values())) {
            case DEFINE -> new Define(in.count(), formulas.term(in));
            case PARK -> new Park(in.count(), in.number());
            case OPEN_WINDOW -> OpenWindow.unpack(in);
            case RESTORE_CONE -> RestoreCone.unpack(formulas, in);
            case SOLVE_FOR -> SolveFor.unpack(formulas, in);
            case THRESHOLD -> Threshold.unpack(formulas, in);
        };
    }

    /** Gives an auxiliary variable its value. */
    record Define(int variable, Term value) implements Step {
        @Override
        public void apply(double[] x, Problem searched) {
            x[variable] = value.value(x);
        }

        @Override
        public void pack(FormulaPacking formulas, Packer out) {
            formulas.pack(value, out.tag(Tag.DEFINE).count(variable));
        }
    }

    /** Puts a variable that the search no longer needs where it is fixed. */
    record Park(int variable, double value) implements Step {
        @Override
        public void apply(double[] x, Problem searched) {
            x[variable] = value;
        }

        @Override
        public void pack(FormulaPacking formulas, Packer out) {
            out.tag(Tag.PARK).count(variable).number(value);
        }
    }
}
