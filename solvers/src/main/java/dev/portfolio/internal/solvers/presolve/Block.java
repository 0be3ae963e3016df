package dev.portfolio.internal.solvers.presolve;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A part of a continuous problem that shares no row and no term of the objective with the rest.
 *
 * @param variables the variable of the whole problem for each of the block's
 */
public record Block(Problem problem, int[] variables) {
    /** Nonlinear parts are solved together until they have this many variables, since each solve has a fixed cost. */
    private static final int SMALLEST = 30;

    /** Splits a problem. All its linear parts come first, as one block, since the simplex method takes them. */
    public static List<Block> split(Problem problem) {
        int[] blockOf = blockOfEachVariable(problem);
        int count = Arrays.stream(blockOf).max().orElse(0) + 1;
        if (Arrays.stream(blockOf).allMatch(block -> block == count - 1)) {
            return List.of(new Block(problem, IntStream.range(0, blockOf.length).toArray()));
        }
        List<IntList> members = new ArrayList<>();
        List<List<Row>> rows = new ArrayList<>();
        List<FormulaBuilder> objectives = new ArrayList<>();
        for (int b = 0; b < count; b++) {
            members.add(new IntList());
            rows.add(new ArrayList<>());
            objectives.add(Formula.builder());
        }
        int[] renamed = new int[blockOf.length];
        for (int j = 0; j < blockOf.length; j++) {
            renamed[j] = members.get(blockOf[j]).size();
            members.get(blockOf[j]).add(j);
        }
        double[] unused = new double[0];
        for (Row row : problem.rows()) {
            rows.get(blockOf[row.body().variable(0)])
                    .add(new Row(row.body().substitute(renamed, unused), row.lower(), row.upper()));
        }
        distribute(problem.objective(), blockOf, objectives);
        List<Block> blocks = new ArrayList<>();
        for (int b = 0; b < count; b++) {
            int[] variables = members.get(b).toArray();
            if (variables.length > 0) {
                Problem part = Problem.of(
                        Arrays.stream(variables).mapToDouble(problem::lower).toArray(),
                        Arrays.stream(variables).mapToDouble(problem::upper).toArray(),
                        new boolean[variables.length],
                        rows.get(b),
                        objectives.get(b).build().substitute(renamed, unused));
                blocks.add(new Block(part, variables));
            }
        }
        return blocks;
    }

    private static void distribute(Formula objective, int[] blockOf, List<FormulaBuilder> parts) {
        for (int k = 0; k < objective.size(); k++) {
            parts.get(blockOf[objective.variable(k)]).linear(objective.linear(k), objective.variable(k));
        }
        for (int q = 0; q < objective.productCount(); q++) {
            parts.get(blockOf[objective.productFirst(q)])
                    .product(objective.productCoefficient(q), objective.productFirst(q), objective.productSecond(q));
        }
        for (Term term : objective.terms()) {
            parts.get(blockOf[term.variables()[0]]).term(term);
        }
    }

    /** Block 0 is the linear one. */
    private static int[] blockOfEachVariable(Problem problem) {
        int count = problem.variableCount();
        int[] parent = IntStream.range(0, count).toArray();
        IntList nonlinear = new IntList();
        for (Row row : problem.rows()) {
            Work.charge(20 + 15L * row.body().size());
            for (int k = 1; k < row.body().size(); k++) {
                join(parent, row.body().variable(0), row.body().variable(k));
            }
            if (!row.body().isLinear()) {
                nonlinear.add(row.body().variable(0));
            }
        }
        Formula objective = problem.objective();
        for (int q = 0; q < objective.productCount(); q++) {
            join(parent, objective.productFirst(q), objective.productSecond(q));
            nonlinear.add(objective.productFirst(q));
        }
        for (Term term : objective.terms()) {
            for (int j : term.variables()) {
                join(parent, term.variables()[0], j);
            }
            nonlinear.add(term.variables()[0]);
        }
        Work.charge(500 + 50L * count);
        int[] size = new int[count];
        for (int j = 0; j < count; j++) {
            size[root(parent, j)]++;
        }
        int[] blockOfRoot = new int[count];
        int block = 0;
        int filled = SMALLEST;
        for (int j : nonlinear.toArray()) {
            int root = root(parent, j);
            if (blockOfRoot[root] == 0) {
                if (filled >= SMALLEST) {
                    block++;
                    filled = 0;
                }
                blockOfRoot[root] = block;
                filled += size[root];
            }
        }
        return IntStream.range(0, count).map(j -> blockOfRoot[root(parent, j)]).toArray();
    }

    private static void join(int[] parent, int a, int b) {
        parent[root(parent, b)] = root(parent, a);
    }

    private static int root(int[] parent, int variable) {
        int at = variable;
        while (parent[at] != at) {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        return at;
    }
}
