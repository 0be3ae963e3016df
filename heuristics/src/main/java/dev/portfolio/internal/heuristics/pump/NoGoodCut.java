package dev.portfolio.internal.heuristics.pump;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.distance.Flips;
import dev.portfolio.internal.model.analysis.distance.Window;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import java.util.ArrayList;
import java.util.List;

/**
 * The cut {@code ||y - y^||_1 >= 1}, which excludes one assignment of the integers and no other. An integer on a bound
 * enters linearly; any other takes two binaries, of which one forces it up and the other down.
 */
final class NoGoodCut {
    private NoGoodCut() {}

    static Problem excluding(double[] point, int[] integers, Problem region) {
        FormulaBuilder moved =
                Formula.builder().add(1, Flips.from(point, integers, region).moved());
        List<Row> rows = new ArrayList<>();
        int binary = region.variableCount();
        for (int j : integers) {
            if (!Flips.isOnBound(point, j, region)) {
                Window window = Window.around(point[j], j, region);
                rows.add(Row.atLeast(pushed(j, binary, window.lower(), point[j] + 1), window.lower()));
                rows.add(Row.atMost(pushed(j, binary + 1, window.upper(), point[j] - 1), window.upper()));
                moved.linear(1, binary).linear(1, binary + 1);
                binary += 2;
            }
        }
        rows.add(Row.atLeast(moved.build(), 1));
        return region.withVariables(binary - region.variableCount(), 0, 1, true).withRows(rows);
    }

    /** Returns the body of a row whose limit on the variable moves from {@code off} to {@code on} with a binary. */
    private static Formula pushed(int variable, int binary, double off, double on) {
        return Formula.builder().linear(1, variable).linear(off - on, binary).build();
    }
}
