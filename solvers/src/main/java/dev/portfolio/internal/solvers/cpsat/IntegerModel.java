package dev.portfolio.internal.solvers.cpsat;

import com.google.ortools.sat.ConstraintProto;
import com.google.ortools.sat.CpModelProto;
import com.google.ortools.sat.CpObjectiveProto;
import com.google.ortools.sat.IntegerVariableProto;
import com.google.ortools.sat.LinearArgumentProto;
import com.google.ortools.sat.LinearConstraintProto;
import com.google.ortools.sat.LinearExpressionProto;
import com.google.ortools.sat.PartialVariableAssignment;
import com.google.ortools.sat.TableConstraintProto;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.PairIndex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A problem in CP-SAT's terms. Its first columns are the problem's variables, in steps of their {@link Grid}. A product is a column of its
 * own, which CP-SAT ties to a binary factor by implications and so without a big M. Any other term is a table of its values.
 */
final class IntegerModel {
    /** A row whose coefficients have at most so many decimals is stated exactly. */
    private static final int MOST_DECIMALS = 6;

    /** Any other is scaled until its activity can reach this, and rounded. CP-SAT refuses a model whose sums may overflow. */
    private static final double LARGEST_SUM = 0x1p44;

    /** The values of a table are rounded to this part of the largest. */
    private static final double TABLE_PRECISION = 1e-8;

    /**
     * A variable of CP-SAT's.
     *
     * @param exact whether its step loses nothing
     * @param hinted its value at the hint, in steps
     */
    private record Column(long least, long most, double step, boolean exact, long hinted) {}

    /** A formula in columns, times a scale. The doubt is how far the grids may keep it from a value. */
    private record Sum(long[] columns, long[] coefficients, double constant, double scale, double doubt) {}

    private final Problem problem;
    private final Grid grid;
    private final double[] hint;
    private final double[] scratch;
    private final List<Column> columns = new ArrayList<>();
    private final Message model = new Message();
    private final PairIndex pairs = new PairIndex();
    private final List<Integer> productColumns = new ArrayList<>();

    private int longestWeightedRow;

    IntegerModel(Problem problem, Grid grid, double[] hint) {
        this.problem = problem;
        this.grid = grid;
        this.hint = hint;
        scratch = hint.clone();
        for (int j = 0; j < problem.variableCount(); j++) {
            add(new Column(
                    grid.least(j), grid.most(j), grid.step(j), grid.isExact(j), Math.round(hint[j] / grid.step(j))));
        }
        problem.rows().forEach(this::addRow);
    }

    /** Asks for the least objective below a cutoff. */
    IntegerModel minimising(double cutoff) {
        Sum sum = sum(problem.objective());
        Message objective = new Message()
                .addAll(CpObjectiveProto.VARS_FIELD_NUMBER, sum.columns())
                .addAll(CpObjectiveProto.COEFFS_FIELD_NUMBER, sum.coefficients());
        if (Double.isFinite(cutoff)) {
            double most = (cutoff - Tolerance.FEASIBILITY * Math.abs(cutoff) - sum.constant()) * sum.scale();
            objective.addAll(CpObjectiveProto.DOMAIN_FIELD_NUMBER, Long.MIN_VALUE, limit(Math.ceil(most) - 1));
        }
        model.add(CpModelProto.OBJECTIVE_FIELD_NUMBER, objective);
        return this;
    }

    IntegerModel hinted() {
        model.add(
                CpModelProto.SOLUTION_HINT_FIELD_NUMBER,
                new Message()
                        .addAll(
                                PartialVariableAssignment.VARS_FIELD_NUMBER,
                                LongStream.range(0, columns.size()).toArray())
                        .addAll(
                                PartialVariableAssignment.VALUES_FIELD_NUMBER,
                                columns.stream()
                                        .mapToLong(column ->
                                                Math.max(column.least(), Math.min(column.most(), column.hinted())))
                                        .toArray()));
        return this;
    }

    /** Returns the most entries of a row whose coefficients differ. */
    int longestWeightedRow() {
        return longestWeightedRow;
    }

    byte[] toBytes() {
        return model.toBytes();
    }

    double[] toPoint(long[] solution) {
        return IntStream.range(0, problem.variableCount())
                .mapToDouble(j -> solution[j] * grid.step(j))
                .toArray();
    }

    private int add(Column column) {
        columns.add(column);
        model.add(
                CpModelProto.VARIABLES_FIELD_NUMBER,
                new Message().addAll(IntegerVariableProto.DOMAIN_FIELD_NUMBER, column.least(), column.most()));
        return columns.size() - 1;
    }

    private void constrain(int kind, Message constraint) {
        model.add(CpModelProto.CONSTRAINTS_FIELD_NUMBER, new Message().add(kind, constraint));
    }

    private void addRow(Row row) {
        Sum sum = sum(row.body());
        if (Arrays.stream(sum.coefficients()).anyMatch(value -> Math.abs(value) != Math.abs(sum.coefficients()[0]))) {
            longestWeightedRow = Math.max(longestWeightedRow, sum.columns().length);
        }
        double doubt = row.isEquation() ? sum.doubt() : 0;
        long least = limit(Math.ceil((row.lower() - margin(row.lower()) - doubt - sum.constant()) * sum.scale()));
        long most = limit(Math.floor((row.upper() + margin(row.upper()) + doubt - sum.constant()) * sum.scale()));
        constrain(
                ConstraintProto.LINEAR_FIELD_NUMBER,
                new Message()
                        .addAll(LinearConstraintProto.VARS_FIELD_NUMBER, sum.columns())
                        .addAll(LinearConstraintProto.COEFFS_FIELD_NUMBER, sum.coefficients())
                        .addAll(
                                LinearConstraintProto.DOMAIN_FIELD_NUMBER,
                                least <= most ? new long[] {least, most} : new long[0]));
    }

    private Sum sum(Formula formula) {
        Formula linear = inColumns(formula);
        double[] coefficients = new double[linear.size()];
        double reach = 0;
        double doubt = 0;
        for (int k = 0; k < coefficients.length; k++) {
            Column column = columns.get(linear.variable(k));
            coefficients[k] = linear.linear(k) * column.step();
            reach += Math.abs(coefficients[k]) * Math.max(1, Math.max(-column.least(), column.most()));
            doubt += column.exact() ? 0 : Math.abs(coefficients[k]);
        }
        double scale = scale(coefficients, reach);
        return new Sum(
                IntStream.range(0, linear.size()).mapToLong(linear::variable).toArray(),
                Arrays.stream(coefficients)
                        .mapToLong(value -> Math.round(value * scale))
                        .toArray(),
                linear.constant(),
                scale,
                doubt);
    }

    private static double scale(double[] coefficients, double reach) {
        for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
            double scale = Math.pow(10, decimals);
            if (reach * scale <= LARGEST_SUM
                    && Arrays.stream(coefficients).allMatch(value -> Grid.isWhole(value * scale))) {
                return scale;
            }
        }
        return LARGEST_SUM / reach;
    }

    private Formula inColumns(Formula formula) {
        if (formula.isLinear()) {
            return formula;
        }
        FormulaBuilder linear = Formula.builder().constant(formula.constant());
        for (int k = 0; k < formula.size(); k++) {
            linear.linear(formula.linear(k), formula.variable(k));
        }
        for (int q = 0; q < formula.productCount(); q++) {
            linear.linear(formula.productCoefficient(q), product(formula.productFirst(q), formula.productSecond(q)));
        }
        for (Term term : formula.terms()) {
            if (term.isMonomial()) {
                linear.linear(
                        term.weight(),
                        Arrays.stream(term.variables()).reduce(this::product).orElseThrow());
            } else {
                linear.linear(1, table(term));
            }
        }
        return linear.build();
    }

    private int product(int first, int second) {
        if (first == second && first < problem.variableCount() && problem.isBinary(first)) {
            return first;
        }
        int pair = pairs.numberOf(first, second);
        if (pair == productColumns.size()) {
            Column a = columns.get(first);
            Column b = columns.get(second);
            double[] corners = {
                (double) a.least() * b.least(),
                (double) a.least() * b.most(),
                (double) a.most() * b.least(),
                (double) a.most() * b.most()
            };
            int column = add(new Column(
                    limit(Arrays.stream(corners).min().orElseThrow()),
                    limit(Arrays.stream(corners).max().orElseThrow()),
                    a.step() * b.step(),
                    a.exact() && b.exact(),
                    limit((double) a.hinted() * b.hinted())));
            productColumns.add(column);
            constrain(
                    ConstraintProto.INT_PROD_FIELD_NUMBER,
                    new Message()
                            .add(LinearArgumentProto.TARGET_FIELD_NUMBER, expression(column))
                            .add(LinearArgumentProto.EXPRS_FIELD_NUMBER, expression(first))
                            .add(LinearArgumentProto.EXPRS_FIELD_NUMBER, expression(second)));
        }
        return productColumns.get(pair);
    }

    /** Values of the variables at which the term is undefined are left out, and so forbidden. */
    private int table(Term term) {
        int[] variables = term.variables();
        List<double[]> tuples = new ArrayList<>();
        tabulate(term, Arrays.stream(variables).mapToObj(grid::values).toList(), 0, tuples);
        double[] values =
                tuples.stream().mapToDouble(tuple -> tuple[variables.length]).toArray();
        boolean whole =
                Arrays.stream(values).allMatch(value -> Grid.isWhole(value) && Math.abs(value) < 1 / TABLE_PRECISION);
        double step = whole
                ? 1
                : TABLE_PRECISION * Arrays.stream(values).map(Math::abs).max().orElseThrow();
        int column = add(new Column(
                Math.round(Arrays.stream(values).min().orElse(0) / step),
                Math.round(Arrays.stream(values).max().orElse(0) / step),
                step,
                whole,
                Math.round(term.value(hint) / step)));
        int[] members =
                IntStream.concat(Arrays.stream(variables), IntStream.of(column)).toArray();
        Message table = new Message();
        Arrays.stream(members)
                .forEach(member -> table.add(TableConstraintProto.EXPRS_FIELD_NUMBER, expression(member)));
        long[] steps = tuples.stream()
                .flatMapToLong(tuple -> IntStream.range(0, members.length)
                        .mapToLong(k ->
                                Math.round(tuple[k] / columns.get(members[k]).step())))
                .toArray();
        constrain(ConstraintProto.TABLE_FIELD_NUMBER, table.addAll(TableConstraintProto.VALUES_FIELD_NUMBER, steps));
        return column;
    }

    private void tabulate(Term term, List<double[]> domains, int depth, List<double[]> tuples) {
        int[] variables = term.variables();
        if (depth < variables.length) {
            for (double value : domains.get(depth)) {
                scratch[variables[depth]] = value;
                tabulate(term, domains, depth + 1, tuples);
            }
            return;
        }
        double[] tuple = new double[depth + 1];
        Arrays.setAll(tuple, k -> k < depth ? scratch[variables[k]] : term.value(scratch));
        if (Double.isFinite(tuple[depth])) {
            tuples.add(tuple);
        }
    }

    private static Message expression(int column) {
        return new Message()
                .addAll(LinearExpressionProto.VARS_FIELD_NUMBER, column)
                .addAll(LinearExpressionProto.COEFFS_FIELD_NUMBER, 1);
    }

    private static long limit(double value) {
        return (long) Math.max(-2 * LARGEST_SUM, Math.min(2 * LARGEST_SUM, value));
    }

    private static double margin(double limit) {
        return Double.isFinite(limit) ? Tolerance.FEASIBILITY / 2 * Math.max(1, Math.abs(limit)) : 0;
    }
}
