package dev.portfolio.internal.solvers.scip;

import static dev.portfolio.internal.solvers.scip.ScipLibrary.*;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.presolve.Scaling;
import java.util.Arrays;

/** A problem as scaled and loaded into SCIP, and the passing of points to and fro. A nonlinear objective becomes one more row. */
final class ScipProblem {
    private static final int BINARY = 0;
    private static final int INTEGER = 1;
    private static final int CONTINUOUS = 3;

    private final long scip;
    private final Scaling scaling;
    private final Problem problem;
    private final long[] variables;
    private final long[] made = new long[1];

    ScipProblem(long scip, Problem unscaled) {
        this.scip = scip;
        scaling = new Scaling(unscaled);
        problem = scaling.problem();
        int count = problem.variableCount();
        Formula objective = problem.objective();
        variables = new long[objective.isLinear() ? count : count + 1];
        double[] costs = new double[count];
        if (objective.isLinear()) {
            objective.addGradient(costs, 1, costs);
        }
        check(SCIPcreateProbBasic(scip, ""));
        check(SCIPaddOrigObjoffset(scip, objective.constant()));
        for (int j = 0; j < count; j++) {
            int type = problem.isBinary(j) ? BINARY : problem.isInteger(j) ? INTEGER : CONTINUOUS;
            variables[j] = addVariable(problem.lower(j), problem.upper(j), costs[j], type);
        }
        if (!objective.isLinear()) {
            variables[count] = addVariable(-INFINITY, INFINITY, 1, CONTINUOUS);
            addRow(Row.atMost(
                    Formula.builder().add(1, objective).linear(-1, count).build(), objective.constant()));
        }
        problem.rows().forEach(this::addRow);
    }

    /** Returns the values of a solution, or of the current LP if it is 0. */
    double[] pointOf(long solution) {
        double[] point = new double[problem.variableCount()];
        check(SCIPgetSolVals(scip, solution, point.length, variables, point));
        return scaling.expand(point);
    }

    double objectiveOf(long solution) {
        return SCIPgetSolOrigObj(scip, solution) / scaling.objectiveFactor();
    }

    double dualBound() {
        double bound = SCIPgetDualbound(scip);
        return Math.abs(bound) >= INFINITY ? bound * Double.POSITIVE_INFINITY : bound / scaling.objectiveFactor();
    }

    /** Tells SCIP that only lower objectives are of interest, if it can tell this one from infinity. */
    void limitObjective(double limit) {
        if (Math.abs(limit * scaling.objectiveFactor()) < INFINITY) {
            check(SCIPsetObjlimit(scip, limit * scaling.objectiveFactor()));
        }
    }

    /** Adds a linear row while the solve is paused. */
    void tighten(Row linear) {
        addRow(scaling.restrict(linear));
    }

    /** Offers a point before the solve. SCIP tries to complete one with missing entries. */
    void hint(double[] point) {
        boolean whole =
                point.length >= problem.variableCount() && Arrays.stream(point).noneMatch(Double::isNaN);
        check(whole ? SCIPcreateOrigSol(scip, made, 0) : SCIPcreatePartialSol(scip, made, 0));
        fill(point, whole);
        check(SCIPaddSolFree(scip, made, new int[1]));
    }

    /** Offers a whole point during the solve. */
    void inject(double[] point, long heuristic) {
        check(SCIPcreateOrigSol(scip, made, heuristic));
        fill(point, true);
        check(SCIPtrySolFree(scip, made, 0, 0, 1, 1, 1, new int[1]));
    }

    private void fill(double[] unscaled, boolean whole) {
        double[] point = scaling.restrict(unscaled);
        int count = problem.variableCount();
        for (int j = 0; j < Math.min(count, point.length); j++) {
            if (Math.abs(point[j]) < INFINITY) {
                check(SCIPsetSolVal(scip, made[0], variables[j], point[j]));
            }
        }
        if (whole && variables.length > count) {
            double value =
                    problem.objective().value(point) - problem.objective().constant();
            if (Math.abs(value) < INFINITY) {
                check(SCIPsetSolVal(scip, made[0], variables[count], value));
            }
        }
    }

    private long addVariable(double lower, double upper, double cost, int type) {
        check(SCIPcreateVarBasic(scip, made, 0, finite(lower), finite(upper), cost, type));
        long variable = made[0];
        check(SCIPaddVar(scip, variable));
        check(SCIPreleaseVar(scip, made));
        return variable;
    }

    private void addRow(Row row) {
        Formula body = row.body();
        double lower = finite(row.lower() - body.constant());
        double upper = finite(row.upper() - body.constant());
        if (body.isLinear()) {
            long[] columns = new long[body.size()];
            double[] coefficients = new double[body.size()];
            Arrays.setAll(columns, k -> variables[body.variable(k)]);
            Arrays.setAll(coefficients, body::linear);
            check(SCIPcreateConsBasicLinear(scip, made, "", columns.length, columns, coefficients, lower, upper));
        } else {
            try (ScipExpressions expressions = new ScipExpressions(scip, variables)) {
                check(SCIPcreateConsBasicNonlinear(scip, made, "", expressions.of(body), lower, upper));
            }
        }
        check(SCIPaddCons(scip, made[0]));
        check(SCIPreleaseCons(scip, made));
    }

    private static double finite(double limit) {
        return Math.max(-INFINITY, Math.min(INFINITY, limit));
    }
}
