package dev.portfolio.internal.model.analysis.tangent;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Approximates a problem near a point by a MILP that is exact in each {@link Choice} and of first order in all else. A loss that falls
 * with the fifth power of a diameter is far from its tangent at the next size, so such a function {@code g(x, choice)} becomes
 *
 * <pre>Σ indicator_k g(x₀, option_k) + ∇ₓg(x₀, choice₀) (x - x₀)</pre>
 *
 * The MILP has the problem's variables and rows, in their order. For one thread.
 */
public final class TangentModel {
    private static final double STEEPEST = 1e9;

    /** Where a function has no usable slope, as a root has none at 0, it is taken this part of the way into the bounds. */
    private static final double INSIDE = 0.01;

    /** A table evaluates its function for each option, so a longer function is taken term by term. */
    private static final int LONGEST_TABLED = 80;

    private final Problem problem;
    private final Choices choices;
    private final BitSet curved = new BitSet();
    private final BitSet marks = new BitSet();
    private final Set<Choice> tabled = new LinkedHashSet<>();
    private final double[] zeros;
    private double[] centre = {};
    private double[] x = {};

    public TangentModel(Problem problem) {
        this.problem = problem;
        choices = new Choices(problem);
        zeros = new double[problem.variableCount()];
        problem.objective().markNonlinear(curved);
        problem.rows().forEach(row -> row.body().markNonlinear(curved));
        for (int j = curved.nextSetBit(0); j >= 0; j = curved.nextSetBit(j + 1)) {
            Choice choice = choices.of(j);
            if (choice != null) {
                tabled.add(choice);
            }
            curved.set(j, choice == null && !problem.isFixed(j));
        }
    }

    /** Whether the MILP errs as this variable moves, so that it needs a trust region. */
    public boolean isApproximate(int variable) {
        return curved.get(variable);
    }

    /** Counts the binaries of the choices that act through nonlinear functions, and have a size or more than two options. */
    public int sizingBinaries() {
        return tabled.stream()
                .filter(choice -> choice.variables.size() > 1)
                .mapToInt(choice -> choice.binaries)
                .sum();
    }

    /** Returns the MILP at a point, whose integers may be fractional. A row that cannot be approximated there loses its limits. */
    public Problem at(double[] point) {
        centre = point;
        x = point.clone();
        List<Row> rows = new ArrayList<>();
        for (Row row : problem.rows()) {
            double limit = Double.isFinite(row.lower()) ? row.lower() : row.upper();
            boolean hasOneLimit = row.isEquation() || Double.isFinite(row.lower()) != Double.isFinite(row.upper());
            Formula body = approximate(row.body(), hasOneLimit ? limit : Double.NaN);
            rows.add(
                    row.body().isLinear() || isUsable(body)
                            ? new Row(body, row.lower(), row.upper())
                            : Row.atMost(Formula.ZERO, Double.POSITIVE_INFINITY));
        }
        Formula objective = approximate(problem.objective(), Double.NaN);
        return problem.withOnlyRows(rows)
                .minimising(problem.objective().isLinear() || isUsable(objective) ? objective : Formula.ZERO);
    }

    /** Returns rows that keep each size within so many options of its value at a point. */
    public List<Row> sizesNear(double[] point, int steps) {
        List<Row> rows = new ArrayList<>();
        for (Choice choice : tabled) {
            if (choice.variables.size() > choice.binaries && choice.options() > steps + 1) {
                Work.charge(300L * choice.options());
                double[] sizes = choice.values.get(choice.binaries);
                double size = point[choice.variables.get(choice.binaries)];
                List<Integer> ascending = IntStream.range(0, sizes.length)
                        .boxed()
                        .sorted(Comparator.comparingDouble(k -> sizes[k]))
                        .toList();
                int nearest = IntStream.range(0, sizes.length)
                        .boxed()
                        .min(Comparator.comparingDouble(rank -> Math.abs(sizes[ascending.get(rank)] - size)))
                        .orElseThrow();
                for (int rank = 0; rank < sizes.length; rank++) {
                    if (Math.abs(rank - nearest) > steps) {
                        rows.add(Row.atMost(choice.indicators.get(ascending.get(rank)), 0));
                    }
                }
            }
        }
        return rows;
    }

    /** The limit is NaN unless all that matters is on which side of it the function lies. */
    private Formula approximate(Formula function, double limit) {
        if (function.isLinear()) {
            return function;
        }
        List<Choice> acting = choicesIn(function);
        FormulaBuilder sum = Formula.builder();
        if (acting.isEmpty() || (acting.size() == 1 && function.size() <= LONGEST_TABLED)) {
            addPiece(function, limit, sum);
            return sum.build();
        }
        sum.constant(function.constant());
        for (int k = 0; k < function.size(); k++) {
            sum.linear(function.linear(k), function.variable(k));
        }
        for (int q = 0; q < function.productCount(); q++) {
            FormulaBuilder product = Formula.builder()
                    .product(function.productCoefficient(q), function.productFirst(q), function.productSecond(q));
            addPiece(product.build(), Double.NaN, sum);
        }
        function.terms().forEach(term -> addPiece(Formula.builder().term(term).build(), Double.NaN, sum));
        return sum.build();
    }

    /** A single binary that nothing follows from is left to the tangent, which is exact for it in a product. */
    private List<Choice> choicesIn(Formula function) {
        Work.charge(50 + 15L * function.size());
        function.markNonlinear(marks);
        Set<Choice> found = new LinkedHashSet<>();
        for (int k = 0; k < function.size(); k++) {
            Choice choice = choices.of(function.variable(k));
            if (choice != null && marks.get(function.variable(k)) && choice.variables.size() > 1) {
                found.add(choice);
            }
            marks.clear(function.variable(k));
        }
        return List.copyOf(found);
    }

    private void addPiece(Formula piece, double limit, FormulaBuilder sum) {
        List<Choice> acting = piece.size() <= LONGEST_TABLED ? choicesIn(piece) : List.of();
        double value = piece.value(x);
        double[] slopes = slopes(piece);
        double[] usable = Arrays.stream(slopes).allMatch(slope -> Math.abs(slope) <= STEEPEST)
                ? slopes
                : slopesFurther(piece, acting);
        sum.constant(value);
        for (int k = 0; k < piece.size(); k++) {
            int j = piece.variable(k);
            if (!isTabled(j, acting) && !problem.isFixed(j)) {
                sum.linear(usable[k], j).constant(-usable[k] * x[j]);
            }
        }
        double[] pivots = acting.size() == 1 && !Double.isNaN(limit) ? pivots(piece, acting, slopes) : null;
        for (Choice choice : acting) {
            for (int option = 0; option < choice.options(); option++) {
                choice.write(option, x);
                double there = piece.value(x);
                if (pivots != null) {
                    there = limit + (there - limit) / stretch(pivots, slopes(piece));
                }
                // An option under which the function is undefined is left for the true rows to refuse.
                sum.add(Math.abs(there) <= STEEPEST ? there - value : 0, choice.indicators.get(option));
            }
            choice.restore(centre, x);
        }
    }

    private boolean isTabled(int variable, List<Choice> acting) {
        Choice choice = choices.of(variable);
        return choice != null && acting.contains(choice);
    }

    /** Returns the slopes by the variables in which a function is linear once the choice is made, and 0 for the others. */
    private double[] pivots(Formula piece, List<Choice> acting, double[] slopes) {
        double[] further = slopesFurther(piece, acting);
        double[] pivots = new double[slopes.length];
        for (int k = 0; k < slopes.length; k++) {
            int j = piece.variable(k);
            boolean constant = Math.abs(further[k] - slopes[k]) <= 1e-12 * Math.abs(slopes[k]);
            pivots[k] = constant && !isTabled(j, acting) && !problem.isFixed(j) ? slopes[k] : 0;
        }
        return pivots;
    }

    /**
     * Returns the factor by which an option multiplies the pivots. Dividing the row by it turns {@code q² = d⁵ Δh} into {@code q² / d⁵ =
     * Δh}, which holds for any {@code Δh} and not only for the centre's.
     */
    private static double stretch(double[] pivots, double[] slopes) {
        double along = 0;
        double square = 0;
        for (int k = 0; k < pivots.length; k++) {
            along += pivots[k] == 0 ? 0 : pivots[k] * slopes[k];
            square += pivots[k] * pivots[k];
        }
        return along > square / STEEPEST ? along / square : 1;
    }

    private double[] slopes(Formula piece) {
        Work.charge(100 + 30L * piece.size());
        double[] slopes = new double[piece.size()];
        piece.sparseGradient(x, zeros, slopes, 0);
        return slopes;
    }

    /** Returns the slopes a little way towards the farther bounds, by uneven amounts so that differences change too. */
    private double[] slopesFurther(Formula piece, List<Choice> acting) {
        for (int k = 0; k < piece.size(); k++) {
            int j = piece.variable(k);
            double up = problem.upper(j) - x[j];
            double down = x[j] - problem.lower(j);
            double reach = Math.min(Math.max(up, down), Math.max(1, Math.abs(x[j])));
            x[j] += isTabled(j, acting) ? 0 : (up >= down ? INSIDE : -INSIDE) * reach * (k + 1) / (k + 2);
        }
        double[] slopes = slopes(piece);
        for (int k = 0; k < piece.size(); k++) {
            x[piece.variable(k)] = centre[piece.variable(k)];
        }
        return slopes;
    }

    private static boolean isUsable(Formula linear) {
        boolean usable = Double.isFinite(linear.constant());
        for (int k = 0; usable && k < linear.size(); k++) {
            usable = Math.abs(linear.linear(k)) <= STEEPEST;
        }
        return usable;
    }
}
