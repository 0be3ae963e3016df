package dev.portfolio.internal.model.analysis;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.convexity.Curvature;
import dev.portfolio.internal.model.analysis.convexity.QuadraticBlocks;
import dev.portfolio.internal.model.analysis.convexity.Quadratics;
import dev.portfolio.internal.model.analysis.convexity.TermCurvature;
import dev.portfolio.internal.model.analysis.interval.FormulaRanges;
import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.analysis.interval.TapeRanges;
import dev.portfolio.internal.model.analysis.structure.FixedVariables;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;

/**
 * What can be proved about the curvature of a problem's functions within its bounds. A function that is called convex
 * or concave also has a convex domain there. Immutable and thread-safe.
 */
public final class Convexity {
    private final double[] lower;
    private final double[] upper;
    private final FixedVariables fixed;
    private final Curvature objective;
    private final Curvature[] rows;
    private final boolean convex;

    private Convexity(Problem problem) {
        lower = problem.lowerBounds();
        upper = problem.upperBounds();
        fixed = new FixedVariables(problem);
        TapeRanges tapes = new TapeRanges();
        FormulaRanges ranges = new FormulaRanges();
        objective = classify(problem.objective(), tapes);
        rows = new Curvature[problem.rows().size()];
        boolean all = objective.isConvex();
        for (int i = 0; i < rows.length; i++) {
            Row row = problem.rows().get(i);
            rows[i] = classify(row.body(), tapes);
            all = all && (rows[i] == Curvature.LINEAR || isConvexSet(row, rows[i], ranges));
        }
        convex = all;
    }

    public static Convexity of(Problem problem) {
        return new Convexity(problem);
    }

    /** Returns the curvature of any formula in the problem's variables. */
    public Curvature of(Formula formula) {
        return classify(formula, new TapeRanges());
    }

    /** Whether the continuous relaxation is convex. A row's limit that the bounds imply may be on its wrong side. */
    public boolean isConvex() {
        return convex;
    }

    public Curvature objective() {
        return objective;
    }

    /** Returns the curvature of a row's body, whatever its limits. */
    public Curvature row(int i) {
        return rows[i];
    }

    private boolean isConvexSet(Row row, Curvature curvature, FormulaRanges ranges) {
        Interval range = ranges.of(row.body(), lower, upper);
        return switch (curvature) {
            case CONVEX -> range.lower() >= row.lower();
            case CONCAVE -> range.upper() <= row.upper();
            default -> false;
        };
    }

    private Curvature classify(Formula whole, TapeRanges tapes) {
        if (whole.isLinear()) {
            return Curvature.LINEAR;
        }
        Work.charge(200 + 5L * whole.size());
        Formula formula = fixed.removeFrom(whole);
        Curvature sum = Double.isFinite(formula.constant()) ? Curvature.LINEAR : Curvature.UNKNOWN;
        for (int t = 0; t < formula.termCount() && sum != Curvature.UNKNOWN; t++) {
            sum = sum.plus(TermCurvature.of(formula.term(t), lower, upper, tapes));
        }
        sum = sum == Curvature.UNKNOWN ? sum : sum.plus(QuadraticBlocks.curvature(formula));
        // A variance is a sum of squares less the square of a sum, and convex only as a whole.
        return sum == Curvature.UNKNOWN && formula.termCount() > 0 && Double.isFinite(formula.constant())
                ? Quadratics.expand(formula).map(QuadraticBlocks::curvature).orElse(sum)
                : sum;
    }
}
