package dev.portfolio.internal.model.analysis;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.relaxation.Lattice;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Facts about the search problem, each worked out when it is first needed. For one thread. */
public final class Structure {
    /** A product or another operator adds about this many variables and rows to a linear relaxation. */
    private static final long LINES_PER_PRODUCT = 3;

    private static final long MOST_LINES = 1_000_000;
    private static final long MOST_GROWTH = 3;
    private static final long MOST_DENSE_PRODUCTS = 10_000;
    private static final long DENSE = 10;

    private final Problem problem;
    private final int[] integers;
    private final BitSet nonlinear = new BitSet();
    private @Nullable Convexity convexity;
    private @Nullable Lattice objectiveValues;
    private @Nullable LinearRelaxation rowRelaxation;
    private int @Nullable [][] columns;

    public Structure(Problem problem) {
        this.problem = problem;
        integers = problem.freeIntegers();
        problem.objective().markNonlinear(nonlinear);
        problem.rows().forEach(row -> row.body().markNonlinear(nonlinear));
    }

    public Problem problem() {
        return problem;
    }

    /** Whether a variable occurs in a product or another nonlinear term. */
    public boolean isNonlinear(int variable) {
        return nonlinear.get(variable);
    }

    /** Whether fixing the integers can leave anything nonlinear. */
    public boolean hasNonlinearContinuous() {
        return nonlinear.stream().anyMatch(j -> !problem.isInteger(j) && !problem.isFixed(j));
    }

    /** Returns the integer variables that are not fixed. Do not change the array. */
    public int[] integers() {
        return integers;
    }

    /** Returns the values that the objective can take. */
    public Lattice objectiveValues() {
        if (objectiveValues == null) {
            objectiveValues = Lattice.of(problem.objective(), problem);
        }
        return objectiveValues;
    }

    public Convexity convexity() {
        if (convexity == null) {
            convexity = Convexity.of(problem);
        }
        return convexity;
    }

    /** Returns why the whole problem should not be relaxed to a linear one: it would take gigabytes, and its LP hours. */
    public Optional<String> objectionToRelaxing() {
        long lines = LINES_PER_PRODUCT
                * problem.rows().stream()
                        .map(Row::body)
                        .mapToLong(body -> body.productCount()
                                + body.terms().stream()
                                        .mapToLong(term ->
                                                term.tape().size() - term.tape().inputCount())
                                        .sum())
                        .sum();
        return lines > Math.max(MOST_LINES, MOST_GROWTH * problem.size())
                ? Optional.of("the linear relaxation would be far larger than the model")
                : Optional.empty();
    }

    /**
     * Returns why solutions should not be sought through the linear relaxation of the whole problem. A dense nonconvex objective makes it
     * hundreds of times larger than the model, and its optimum says nothing about a good point.
     */
    public Optional<String> objectionToSearchingTheRelaxation() {
        boolean dense = problem.objective().productCount() > Math.max(MOST_DENSE_PRODUCTS, DENSE * problem.size());
        return dense && !convexity().isConvex()
                ? Optional.of("the objective's products far outnumber the variables and rows")
                : objectionToRelaxing();
    }

    /** Returns the linear relaxation of the rows. */
    public LinearRelaxation rowRelaxation() {
        if (rowRelaxation == null) {
            rowRelaxation = LinearRelaxation.ofRows(problem);
        }
        return rowRelaxation;
    }

    /** Returns the rows in which a variable occurs. Do not change the array. */
    public int[] rowsOf(int variable) {
        int[][] known = columns;
        if (known == null) {
            IntList[] lists = new IntList[problem.variableCount()];
            Arrays.setAll(lists, j -> new IntList());
            for (int i = 0; i < problem.rows().size(); i++) {
                Formula body = problem.rows().get(i).body();
                for (int k = 0; k < body.size(); k++) {
                    lists[body.variable(k)].add(i);
                }
            }
            known = Arrays.stream(lists).map(IntList::toArray).toArray(int[][]::new);
            columns = known;
        }
        return known[variable];
    }
}
