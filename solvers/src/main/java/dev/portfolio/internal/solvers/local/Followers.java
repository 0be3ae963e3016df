package dev.portfolio.internal.solvers.local;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.structure.Dependents;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/** Works out the values of the {@link Dependents} from the activities of their rows. */
final class Followers {
    private final Problem problem;
    private final Dependents dependents;
    private final Activities state;

    /** For a row that defines a variable: the limit at which it holds that variable, and the variable's coefficient. */
    private final double[] limit;

    private final double[] coefficient;
    private final double[] twinCoefficient;

    Followers(Problem problem, Dependents dependents, Activities state) {
        this.problem = problem;
        this.dependents = dependents;
        this.state = state;
        limit = new double[problem.rows().size()];
        coefficient = new double[limit.length];
        twinCoefficient = new double[limit.length];
        for (int i = 0; i < limit.length; i++) {
            int j = dependents.definedBy(i);
            if (j != Dependents.NONE) {
                Row row = problem.rows().get(i);
                Formula body = row.body();
                coefficient[i] = body.linear(body.positionOf(j));
                limit[i] = coefficient[i] > 0 == dependents.seeksHighest(j) ? row.upper() : row.lower();
                int twin = dependents.twin(j);
                twinCoefficient[i] = twin == Dependents.NONE ? 0 : body.linear(body.positionOf(twin));
            }
        }
    }

    /** Returns the value that a dependent variable takes if its rows' activities are shifted that far. */
    double value(int j, double[] shift) {
        int[] rows = dependents.definingRows(j);
        double[] activity = state.activity;
        Work.charge(40 + 12L * rows.length);
        double value;
        if (dependents.twin(j) != Dependents.NONE) {
            int i = rows[0];
            int first = dependents.definedBy(i);
            double gap = limit[i]
                    - activity[i]
                    - shift[i]
                    + coefficient[i] * state.x[first]
                    + twinCoefficient[i] * state.x[dependents.twin(first)];
            value = gap / (j == first ? coefficient[i] : twinCoefficient[i]);
        } else {
            double direction = dependents.seeksHighest(j) ? -1 : 1;
            double most = Double.NEGATIVE_INFINITY;
            for (int i : rows) {
                double step = direction * (limit[i] - activity[i] - shift[i]) / coefficient[i];
                most = step > most ? step : most;
            }
            value = state.x[j] + direction * most;
        }
        return value < problem.lower(j) ? problem.lower(j) : Math.min(value, problem.upper(j));
    }

    /** Returns a row that holds a dependent variable where it is. */
    int bindingRow(int j) {
        Work.charge(20L * dependents.definingRows(j).length);
        return Arrays.stream(dependents.definingRows(j))
                .reduce((one, other) -> distance(other) < distance(one) ? other : one)
                .orElseThrow();
    }

    private double distance(int i) {
        return Math.abs((limit[i] - state.activity[i]) / coefficient[i]);
    }
}
