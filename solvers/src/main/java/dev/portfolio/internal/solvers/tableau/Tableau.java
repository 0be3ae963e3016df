package dev.portfolio.internal.solvers.tableau;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The columns of a linearisation, split into the basic ones {@code B} and the rest, which are nonbasic on a bound or
 * superbasic between their bounds. Moving one of the rest moves the basic ones so that the rows keep holding.
 */
public final class Tableau {
    /** An interior-point method leaves a column this close to a bound that is active. */
    private static final double ON_BOUND = 1e-5;

    private static final double SMALLEST_PIVOT = 1e-7;

    /** By this much the ratio test lets a bound be passed, to get a larger pivot. */
    private static final double LENIENCE = 1e-8;

    private static final long MOST_ENTRIES = 4_000_000;

    // A pivot that is chosen freely keeps well clear of the smallest that the inverse accepts.
    private static final double SMALLEST_ENTERING = 10 * SMALLEST_PIVOT;
    private static final double SMALLEST_FORCED = 100 * SMALLEST_PIVOT;

    /** Breaks ties between reduced costs of 0, which would otherwise cycle. */
    private static final double PERTURBATION = 1e-6;

    /** A column to release, and the sign of its move. */
    public record Release(int column, double direction) {}

    private final Problem problem;
    private final Linearisation columns;
    private final BasisInverse inverse = new BasisInverse();

    /** The basic column of each row. */
    private final int[] basic;

    /** The row of each basic column, and -1 for any other. */
    private final int[] rowOf;

    /** Makes basic, in place of the slacks of active rows, as many as it can of the variables between their bounds. */
    public Tableau(Problem problem, double[] point, Deadline deadline) {
        this.problem = problem;
        columns = new Linearisation(problem, point);
        int n = columns.variableCount;
        basic = IntStream.range(n, n + columns.rowCount).toArray();
        rowOf = IntStream.range(0, n + columns.rowCount)
                .map(j -> Math.max(-1, j - n))
                .toArray();
        // Continuous variables go first, which leaves integers superbasic; short columns first keeps the inverse
        // sparse.
        IntStream.range(0, n)
                .filter(this::isBetweenBounds)
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(problem::isInteger)
                        .thenComparingInt(columns::columnSize))
                .takeWhile(j -> !deadline.expired() && hasRoom())
                .forEachOrdered(this::makeBasic);
    }

    public double value(int j) {
        return columns.value[j];
    }

    /** Returns the values of the problem's variables. */
    public double[] point() {
        return problem.clamp(columns.value);
    }

    public boolean isBasic(int j) {
        return rowOf[j] >= 0;
    }

    /** Whether the inverse is small enough for further exchanges. */
    public boolean hasRoom() {
        return inverse.entries() < MOST_ENTRIES;
    }

    /** Keeps a variable where it is from now on. */
    public void fix(int j, double value) {
        columns.value[j] = value;
        columns.lower[j] = value;
        columns.upper[j] = value;
    }

    /**
     * Steps 2 and 3. Prices the row of a basic variable, {@code σ_j = e_i' B^-1 a_j}, and chooses among the columns that
     * can push it in a direction the one that costs least, by {@code |d_j / σ_j|}. An integer is released only if no
     * continuous column will do. The noise breaks the ties on which degenerate exchanges would cycle.
     */
    public Optional<Release> price(int variable, double direction, RandomGenerator noise) {
        double[] v = new double[basic.length];
        v[rowOf[variable]] = 1;
        inverse.solveTransposed(v);
        double[] duals = Arrays.stream(basic).mapToDouble(j -> columns.cost[j]).toArray();
        inverse.solveTransposed(duals);
        Work.charge(50L * rowOf.length);
        Release best = null;
        double leastRatio = Double.POSITIVE_INFINITY;
        boolean bestIsInteger = true;
        for (int j = 0; j < rowOf.length; j++) {
            double sigma = isBasic(j) ? 0 : columns.dot(v, j);
            double move = -direction * Math.signum(sigma);
            if (Math.abs(sigma) > SMALLEST_ENTERING && columns.room(j, move) > ON_BOUND) {
                double reducedCost = columns.cost[j] - columns.dot(duals, j);
                double ratio = (Math.abs(reducedCost) + PERTURBATION * (1 + noise.nextDouble())) / Math.abs(sigma);
                boolean integer = j < columns.variableCount && problem.isInteger(j);
                if (integer == bestIsInteger ? ratio < leastRatio : bestIsInteger) {
                    best = new Release(j, move);
                    leastRatio = ratio;
                    bestIsInteger = integer;
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /**
     * Steps 4 to 6. Solves {@code B α = a_j}, and moves the released column until the variable reaches its target, a
     * basic column meets a bound, or the released one meets its own. A basic column that stops the move leaves the basis.
     */
    public void move(Release release, int variable, double target) {
        int j = release.column();
        double[] alpha = columns.column(j);
        inverse.solve(alpha);
        Work.charge(25L * alpha.length);
        double own = columns.room(j, release.direction());
        double toTarget = Math.abs(target - value(variable)) / (j == variable ? 1 : Math.abs(alpha[rowOf[variable]]));
        int blocking = blockingRow(alpha, release.direction(), Math.min(own, toTarget));
        double step = blocking < 0 ? Math.min(own, toTarget) : reach(blocking, alpha, release.direction(), 0);
        columns.value[j] += release.direction() * step;
        for (int i = 0; i < alpha.length; i++) {
            columns.value[basic[i]] -= release.direction() * step * alpha[i];
        }
        if (blocking >= 0) {
            exchange(blocking, j, alpha);
        } else if (toTarget <= own && j != variable) {
            exchange(rowOf[variable], j, alpha);
        }
    }

    /** Harris's ratio test: of the rows that stop a step of that length about first, the one with the largest pivot. */
    private int blockingRow(double[] alpha, double direction, double length) {
        double longest = length;
        for (int i = 0; i < alpha.length; i++) {
            longest = Math.min(longest, reach(i, alpha, direction, LENIENCE));
        }
        int blocking = -1;
        for (int i = 0; i < alpha.length && longest < length; i++) {
            if (reach(i, alpha, direction, 0) <= longest
                    && (blocking < 0 || Math.abs(alpha[i]) > Math.abs(alpha[blocking]))) {
                blocking = i;
            }
        }
        return blocking;
    }

    private double reach(int row, double[] alpha, double direction, double lenience) {
        return Math.abs(alpha[row]) < SMALLEST_PIVOT
                ? Double.POSITIVE_INFINITY
                : (columns.room(basic[row], -direction * alpha[row]) + lenience) / Math.abs(alpha[row]);
    }

    private void makeBasic(int j) {
        double[] alpha = columns.column(j);
        inverse.solve(alpha);
        Work.charge(15L * alpha.length);
        int row = -1;
        double largest = SMALLEST_FORCED;
        for (int i = 0; i < alpha.length; i++) {
            if (Math.abs(alpha[i]) > largest && !isBetweenBounds(basic[i])) {
                row = i;
                largest = Math.abs(alpha[i]);
            }
        }
        if (row >= 0) {
            exchange(row, j, alpha);
        }
    }

    private void exchange(int row, int entering, double[] alpha) {
        inverse.exchange(row, alpha);
        rowOf[basic[row]] = -1;
        rowOf[entering] = row;
        basic[row] = entering;
    }

    private boolean isBetweenBounds(int j) {
        return columns.room(j, 1) > ON_BOUND && columns.room(j, -1) > ON_BOUND;
    }
}
