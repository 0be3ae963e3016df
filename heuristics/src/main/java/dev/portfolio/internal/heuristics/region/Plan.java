package dev.portfolio.internal.heuristics.region;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A point of the search problem with the value of every row, so that cutting a {@link Patch} out and putting it back cost what the
 * patch costs. The objective counts as the last row.
 */
final class Plan {
    /** Of a formula with more variables than this, only the parts that a patch touches are looked at. */
    private static final int LONG = 24;

    private final Problem problem;
    private final Structure structure;
    private final int objectiveRow;
    private final double[] values;
    private final Map<Integer, Parts> partsOfLongRows = new HashMap<>();

    /** Each variable's place in the patch that is being cut out, and else -1. */
    private final int[] places;

    private double[] point = {};

    Plan(Structure structure) {
        this.structure = structure;
        problem = structure.problem();
        objectiveRow = problem.rows().size();
        values = new double[objectiveRow + 1];
        places = new int[problem.variableCount()];
        Arrays.fill(places, -1);
    }

    /** Moves to a point, at the cost of the whole problem. */
    void reset(double[] start) {
        point = start.clone();
        Arrays.setAll(values, i -> formula(i).value(point));
    }

    /** Returns the point itself, to be read only. */
    double[] point() {
        return point;
    }

    double objective() {
        return values[objectiveRow];
    }

    double violation(int i) {
        return Tolerance.violation(
                values[i], problem.rows().get(i).lower(), problem.rows().get(i).upper());
    }

    /** Returns the problem that is left when all but these variables, in increasing order, stay where they are. */
    Patch cut(int[] variables) {
        Map<Integer, IntList> touched = new TreeMap<>();
        for (int k = 0; k < variables.length; k++) {
            places[variables[k]] = k;
            for (int i : structure.rowsOf(variables[k])) {
                touched.computeIfAbsent(i, unused -> new IntList()).add(variables[k]);
            }
        }
        List<Row> rows = new ArrayList<>();
        touched.forEach((i, members) -> rows.add(restricted(i, members.toArray())));
        Formula objective = parts(objectiveRow).touchedBy(variables).substitute(places, point);
        boolean[] integer = new boolean[variables.length];
        double[] lower = new double[variables.length];
        double[] upper = new double[variables.length];
        double[] centre = new double[variables.length];
        for (int k = 0; k < variables.length; k++) {
            int j = variables[k];
            places[j] = -1;
            integer[k] = problem.isInteger(j);
            centre[k] = point[j];
            lower[k] = integer[k] ? problem.lower(j) : Math.min(problem.lower(j), point[j]);
            upper[k] = integer[k] ? problem.upper(j) : Math.max(problem.upper(j), point[j]);
        }
        return new Patch(
                variables,
                touched.keySet().stream().mapToInt(i -> i).toArray(),
                Problem.of(lower, upper, integer, rows, objective),
                centre);
    }

    /** Whether values for a patch keep its rows as the search problem has them, unshifted. */
    boolean admits(Patch patch, double[] inner) {
        for (int r = 0; r < patch.rows().length; r++) {
            Row row = problem.rows().get(patch.rows()[r]);
            if (Tolerance.violation(patch.problem().rows().get(r).body().value(inner), row.lower(), row.upper())
                    > Math.max(Tolerance.FEASIBILITY, violation(patch.rows()[r]))) {
                return false;
            }
        }
        return true;
    }

    /** Gives the variables of the newest patch other values. */
    void apply(Patch patch, double[] inner) {
        for (int k = 0; k < patch.variables().length; k++) {
            point[patch.variables()[k]] = inner[k];
        }
        for (int r = 0; r < patch.rows().length; r++) {
            values[patch.rows()[r]] = patch.problem().rows().get(r).body().value(inner);
        }
        values[objectiveRow] -= patch.gain(inner);
    }

    /**
     * A row that the point misses within the tolerance is shifted to hold exactly. Between fixed variables, a chain of equations would blow
     * such a miss up into a proof that the patch is empty.
     */
    private Row restricted(int i, int[] members) {
        Row row = problem.rows().get(i);
        Formula body = row.body();
        if (body.size() > LONG && Double.isFinite(values[i])) {
            Formula part = parts(i).touchedBy(members);
            body = Formula.builder()
                    .add(1, part)
                    .constant(values[i] - part.value(point))
                    .build();
        }
        double miss = violation(i);
        if (miss == 0 || miss > Tolerance.FEASIBILITY) {
            return new Row(body.substitute(places, point), row.lower(), row.upper());
        }
        return row.isEquation()
                ? Row.equal(body.substitute(places, point), values[i])
                : new Row(
                        body.substitute(places, point),
                        Math.min(row.lower(), values[i]),
                        Math.max(row.upper(), values[i]));
    }

    private Parts parts(int i) {
        return partsOfLongRows.computeIfAbsent(i, unused -> new Parts(formula(i)));
    }

    private Formula formula(int i) {
        return i == objectiveRow ? problem.objective() : problem.rows().get(i).body();
    }
}
