package dev.portfolio.internal.model.analysis.patch;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.List;

/**
 * A few variables of a {@link WorkingPoint} and the rows that they touch, as a problem of its own. Its objective has only the summands
 * that they touch, so a gain is judged on the scale of the patch. It holds until the working point moves.
 *
 * @param variables the whole problem's variable for each of the patch's
 * @param rows the whole problem's row for each of the patch's
 * @param centre the values that the working point gives the variables
 * @param whole the working point's values
 */
public record Patch(int[] variables, int[] rows, Problem problem, double[] centre, double[] whole) {
    public double objective() {
        return problem.objective().value(centre);
    }

    public Change changeTo(double[] inner) {
        return Change.between(centre, inner, k -> variables[k]);
    }

    public double gain(double[] inner) {
        return objective() - problem.objective().value(inner);
    }

    /** Returns the whole point with these values in the patch. */
    public double[] expand(double[] inner) {
        Work.charge(whole.length + 2L * variables.length);
        double[] point = whole.clone();
        for (int k = 0; k < variables.length; k++) {
            point[variables[k]] = inner[k];
        }
        return point;
    }

    /** Returns further rows of the whole problem in the patch's variables, without those that it does not touch. */
    public List<Row> restrict(List<Row> others) {
        Work.charge(whole.length);
        int[] places = new int[whole.length];
        Arrays.fill(places, -1);
        for (int k = 0; k < variables.length; k++) {
            places[variables[k]] = k;
        }
        return others.stream()
                .map(row -> new Row(row.body().substitute(places, whole), row.lower(), row.upper()))
                .filter(row -> row.body().size() > 0)
                .toList();
    }
}
