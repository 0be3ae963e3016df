package dev.portfolio.internal.heuristics.pump;

import dev.portfolio.internal.model.analysis.distance.Norm;
import java.util.List;

/**
 * A row of Table 1. Every variant has the multistart, the fixing step and the tabu list.
 *
 * @param norm the norm {@code B} of the rounding step; the NLP step always minimises the Euclidean distance
 * @param solved whether the rounding step is a MILP or MIQP over the convex rows, rather than plain rounding
 * @param normConstraint whether the NLP step has the constraint (16)
 */
record Variant(String name, Norm norm, boolean solved, boolean normConstraint) {
    static final Variant FP1 = new Variant("fp1", Norm.L1, true, true);
    static final Variant FP2 = new Variant("fp2", Norm.L1, true, false);
    static final Variant FP3 = new Variant("fp3", Norm.L2, false, true);
    static final Variant FP4 = new Variant("fp4", Norm.L2, true, false);
    static final Variant FP5 = new Variant("fp5", Norm.L_INFINITY, true, true);
    static final Variant FP6 = new Variant("fp6", Norm.L_INFINITY, true, false);

    static final List<Variant> ALL = List.of(FP1, FP2, FP3, FP4, FP5, FP6);

    String summary() {
        String step =
                switch (norm) {
                    case L1 -> "a MILP in the 1-norm";
                    case L2 -> solved ? "a MIQP" : "plain rounding";
                    case L_INFINITY -> "a MILP in the maximum norm";
                };
        return "Feasibility pump with " + step + (normConstraint ? " and the norm constraint" : "");
    }
}
