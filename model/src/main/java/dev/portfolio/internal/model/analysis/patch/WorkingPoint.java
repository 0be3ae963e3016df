package dev.portfolio.internal.model.analysis.patch;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A point of a problem with the value of every row, so that cutting a {@link Patch} out and putting it back cost what the
 * patch costs. The objective counts as the last row.
 */
public final class WorkingPoint {
    /** Of a formula with more variables than this, only the parts that a patch touches are looked at. */
    private static final int LONG = 24;

    private final Problem problem;
    private final Structure structure;
    private final int objectiveRow;
    private final double[] values;
    private final Map<Integer, Parts> partsOfLongRows = new HashMap<>();

    /** Each variable's place in the patch that is being cut out, and else -1. */
    private final int[] places;

    /** Each row's variables in the patch that is being cut out, and else null. */
    private final IntList[] members;

    private double[] point;

    /** The array that {@link #moveTo} was last given, unless a patch has been applied since. */
    private double @Nullable [] source;

    public WorkingPoint(Structure structure) {
        this.structure = structure;
        problem = structure.problem();
        objectiveRow = problem.rows().size();
        values = new double[objectiveRow + 1];
        places = new int[problem.variableCount()];
        members = new IntList[objectiveRow];
        Arrays.fill(places, -1);
        point = new double[0];
    }

    /** Moves to a point that nobody will change, at the cost of comparing it and of the rows in which it differs. */
    @SuppressWarnings("ReferenceEquality")
    public void moveTo(double[] target) {
        if (target == source) {
            return;
        }
        BitSet stale = new BitSet();
        stale.set(point.length == 0 ? 0 : objectiveRow, objectiveRow + 1);
        for (int j = 0; j < point.length; j++) {
            if (point[j] != target[j]) {
                for (int i : structure.rowsOf(j)) {
                    stale.set(i);
                }
            }
        }
        Work.charge(3L * target.length + 15L * stale.cardinality());
        point = target.clone();
        source = target;
        stale.stream().forEach(i -> values[i] = formula(i).value(point));
    }

    /** Returns the point itself, to be read only. */
    public double[] point() {
        return point;
    }

    public double objective() {
        return values[objectiveRow];
    }

    public double violation(int i) {
        return Tolerance.violation(
                values[i], problem.rows().get(i).lower(), problem.rows().get(i).upper());
    }

    /** Returns the problem that is left when all but these variables, in increasing order, stay where they are. */
    public Patch cut(int[] variables) {
        return cut(Neighbourhood.of(variables));
    }

    public Patch cut(Neighbourhood neighbourhood) {
        int[] variables = neighbourhood.variables();
        boolean[] integer = new boolean[variables.length];
        double[] lower = new double[variables.length];
        double[] upper = new double[variables.length];
        double[] centre = new double[variables.length];
        IntList touched = new IntList();
        for (int k = 0; k < variables.length; k++) {
            int j = variables[k];
            places[j] = k;
            integer[k] = problem.isInteger(j);
            centre[k] = point[j];
            lower[k] = integer[k] ? problem.lower(j) : Math.min(problem.lower(j), point[j]);
            upper[k] = integer[k] ? problem.upper(j) : Math.max(problem.upper(j), point[j]);
            for (int i : structure.rowsOf(j)) {
                if (members[i] == null) {
                    members[i] = new IntList();
                    touched.add(i);
                }
                members[i].add(j);
            }
            Work.charge(30 + 15L * structure.rowsOf(j).length);
        }
        for (Neighbourhood.Bound bound : neighbourhood.bounds()) {
            int k = places[bound.variable()];
            lower[k] = Math.max(lower[k], bound.lower());
            upper[k] = Math.min(upper[k], bound.upper());
        }
        int[] rowNumbers = touched.toSortedSet();
        Work.charge(100L * rowNumbers.length);
        List<Row> rows = new ArrayList<>();
        for (int i : rowNumbers) {
            rows.add(restricted(i, members[i]));
            members[i] = null;
        }
        Formula objective = parts(objectiveRow).touchedBy(variables).substitute(places, point);
        Arrays.stream(variables).forEach(j -> places[j] = -1);
        return new Patch(variables, rowNumbers, Problem.of(lower, upper, integer, rows, objective), centre, point);
    }

    /** Whether values for a patch keep its rows as the whole problem has them, unshifted. */
    public boolean admits(Patch patch, double[] inner) {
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
    public void apply(Patch patch, double[] inner) {
        source = null;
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
    private Row restricted(int i, IntList inside) {
        Row row = problem.rows().get(i);
        Formula body = row.body();
        if (body.size() > LONG && body.size() > 2 * inside.size() && Double.isFinite(values[i])) {
            Formula part = parts(i).touchedBy(inside.toArray());
            body = Formula.builder()
                    .add(1, part)
                    .constant(values[i] - part.value(point))
                    .build();
        }
        double miss = violation(i);
        if (miss == 0 || !(miss <= Tolerance.FEASIBILITY)) {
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
