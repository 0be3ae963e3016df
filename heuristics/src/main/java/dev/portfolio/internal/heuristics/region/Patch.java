package dev.portfolio.internal.heuristics.region;

import dev.portfolio.internal.heuristics.board.Change;
import dev.portfolio.internal.model.Problem;

/**
 * A few variables of a {@link Plan} and the rows that they touch, as a problem of its own. Its objective has only the summands that
 * they touch, so a gain is judged on the scale of the patch.
 *
 * @param variables the plan's variable for each of the problem's
 * @param rows the plan's row for each of the problem's
 * @param centre the values that the plan gives the variables
 */
record Patch(int[] variables, int[] rows, Problem problem, double[] centre) {
    double objective() {
        return problem.objective().value(centre);
    }

    Change changeTo(double[] inner) {
        return Change.between(centre, inner, k -> variables[k]);
    }

    double gain(double[] inner) {
        return objective() - problem.objective().value(inner);
    }
}
