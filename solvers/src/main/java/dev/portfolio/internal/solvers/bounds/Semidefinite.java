package dev.portfolio.internal.solvers.bounds;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.convexity.Cholesky;
import dev.portfolio.internal.model.analysis.structure.FixedVariables;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The semidefinite bound of a quadratic problem in binaries. Each sign of the {@link SignProgram} becomes a short unit vector, and an
 * augmented Lagrangian is minimised over those (Burer and Monteiro, "A nonlinear programming algorithm for solving semidefinite programs
 * via low-rank factorization", 2003). That only finds multipliers. With them the Lagrangian is {@code constant + sᵀ C s}, and
 *
 * <pre>sᵀ C s >= Σ y_i   for all signs s,   if C - diag(y) has a Cholesky factor,</pre>
 *
 * so the bound holds however far the search has got. It can be paused. For one thread.
 */
public final class Semidefinite {
    /** The factorisation is dense. */
    private static final int MOST_BINARIES = 1200;

    /** The vectors are as long as the optimum can need, unless their entries times the pairs would pass this. */
    private static final int MOST_ENTRIES = 1_000_000;

    private static final int LEAST_RANK = 16;

    /** The steps between two moves of the multipliers. */
    private static final int STEPS = 20;

    /** For rows of the length 1, and an objective of that length for each sign. */
    private static final double PENALTY = 0.2;

    /** The least shift of the diagonal, which covers the factorisation's rounding. */
    private static final double LEAST_SHIFT = 1e-7;

    private static final double SETTLED = 1e-5;

    private final SignProgram program;
    private final int rank;
    private final double scale;
    private final double[] multipliers;

    // At the last evaluation: the unit vectors, their products, the rows' next multipliers, and the weights of the
    // pairs.
    private final double[][] vectors;
    private final double[] products;
    private final double[] pulls;
    private final double[] weights;

    private final double[][] forces;
    private final long ticksPerEvaluation;
    private final Lbfgs search;

    private double shift = 0.1;
    private int steps;

    /** The ticks since the last bound. */
    private long searched;

    /** The problem must pass {@link #suits}. */
    public Semidefinite(Problem problem, RandomGenerator random) {
        program = new SignProgram(problem);
        int needed = Math.min(program.signs, 2 + (int) Math.sqrt(2.0 * (program.signs + program.rows.size())));
        rank = Math.min(needed, Math.max(LEAST_RANK, MOST_ENTRIES / Math.max(1, program.larger.length)));
        double squares = Arrays.stream(program.objective.weights())
                .map(weight -> weight * weight)
                .sum();
        scale = squares > 0 ? Math.sqrt(squares / program.signs) : 1;
        multipliers = new double[program.rows.size()];
        pulls = new double[multipliers.length];
        products = new double[program.larger.length];
        weights = new double[products.length];
        vectors = new double[program.signs][rank];
        forces = new double[program.signs][rank];
        ticksPerEvaluation = (10 + 3L * rank) * (products.length + program.signs)
                + program.rows.stream()
                        .mapToLong(row -> 15 + 4L * row.pairs().length)
                        .sum();
        search = new Lbfgs(
                this::evaluate,
                DoubleStream.generate(() -> random.nextGaussian() / Math.sqrt(rank))
                        .limit((long) program.signs * rank)
                        .toArray());
    }

    /** Whether the objective is quadratic in binaries, and the products are many enough to make the LP weak. */
    public static boolean suits(Problem problem) {
        long binaries = IntStream.range(0, problem.variableCount())
                .filter(problem::isBinary)
                .count();
        FixedVariables fixed = new FixedVariables(problem);
        return binaries <= MOST_BINARIES
                && SignProgram.isInBinaries(fixed.removeFrom(problem.objective()), problem)
                && problem.objective().productCount() > binaries;
    }

    /** Searches until the deadline, and returns false if there is no more to gain. */
    public boolean improve(Deadline deadline) {
        while (!deadline.expired()) {
            boolean descended = search.step();
            double change = Math.sqrt(IntStream.range(0, pulls.length)
                    .mapToDouble(c -> (pulls[c] - multipliers[c]) * (pulls[c] - multipliers[c]))
                    .sum());
            if (!(search.slope() + change > SETTLED) || (!descended && steps == 0)) {
                return false;
            } else if (++steps >= STEPS || !descended) {

                steps = 0;
                System.arraycopy(pulls, 0, multipliers, 0, pulls.length);
                search.refresh();
            }
        }
        return true;
    }

    /** Whether the search has gone on for much longer than another bound will take. */
    public boolean isBoundDue() {
        return searched >= (long) program.signs * program.signs * program.signs * 2;
    }

    /** Returns the bound that the present multipliers prove, or minus infinity if the deadline comes first. */
    public double bound(Deadline deadline) {
        searched = 0;
        double bound = program.objective.constant() / scale;
        for (int c = 0; c < pulls.length; c++) {
            bound += pulls[c] * program.rows.get(c).constant();
        }
        double[] diagonal = new double[program.signs];
        for (int p = 0; p < products.length; p++) {
            diagonal[program.larger[p]] += weights[p] * products[p] / 2;
            diagonal[program.smaller[p]] += weights[p] * products[p] / 2;
        }
        bound += Arrays.stream(diagonal).sum();
        double least = LEAST_SHIFT
                * Math.max(1, Arrays.stream(diagonal).map(Math::abs).max().orElse(0));
        double holds = Double.POSITIVE_INFINITY;
        double fails = 0;
        for (double tried = Math.max(least, shift / 2);
                holds > Math.max(least, 1.5 * fails) && Double.isFinite(tried) && !deadline.expired(); ) {
            if (isDefinite(diagonal, tried)) {
                holds = tried;
            } else {
                fails = tried;
            }
            tried = fails == 0
                    ? Math.max(least, holds / 4)
                    : Double.isFinite(holds) ? Math.sqrt(holds * fails) : 2 * fails;
        }
        shift = Double.isFinite(holds) ? holds : shift;
        return Double.isFinite(bound) ? scale * (bound - program.signs * (holds + least)) : Double.NEGATIVE_INFINITY;
    }

    private boolean isDefinite(double[] diagonal, double by) {
        double[][] matrix = new double[program.signs][];
        Work.charge((long) matrix.length * matrix.length + 5L * products.length);
        for (int i = 0; i < matrix.length; i++) {
            matrix[i] = new double[i + 1];
            matrix[i][i] = by - diagonal[i];
        }
        for (int p = 0; p < products.length; p++) {
            matrix[program.larger[p]][program.smaller[p]] = weights[p] / 2;
        }
        return Cholesky.succeeds(matrix);
    }

    /** The augmented Lagrangian, of vectors that are normalised first. */
    private double evaluate(double[] x, double[] gradient) {
        Work.charge(ticksPerEvaluation);
        searched += ticksPerEvaluation;
        double[] lengths = new double[program.signs];
        for (int i = 0; i < lengths.length; i++) {
            System.arraycopy(x, i * rank, vectors[i], 0, rank);
            lengths[i] = Math.sqrt(dot(vectors[i], vectors[i]));
            for (int k = 0; k < rank; k++) {
                vectors[i][k] /= lengths[i];
            }
            Arrays.fill(forces[i], 0);
        }
        for (int p = 0; p < products.length; p++) {
            products[p] = dot(vectors[program.larger[p]], vectors[program.smaller[p]]);
        }
        double value = weigh();
        for (int p = 0; p < products.length; p++) {
            pull(weights[p], program.larger[p], program.smaller[p]);
        }
        for (int i = 0; i < lengths.length; i++) {
            double along = dot(forces[i], vectors[i]);
            for (int k = 0; k < rank; k++) {
                gradient[i * rank + k] = (forces[i][k] - along * vectors[i][k]) / lengths[i];
            }
        }
        return value;
    }

    private double weigh() {
        Arrays.fill(weights, 0);
        program.objective.addTo(1 / scale, weights);
        double value = (program.objective.value(products) - program.objective.constant()) / scale;
        for (int c = 0; c < pulls.length; c++) {
            SignProgram.Form row = program.rows.get(c);
            double pull = multipliers[c] + PENALTY * row.value(products);
            pulls[c] = row.equation() || pull > 0 ? pull : 0;
            value += (pulls[c] * pulls[c] - multipliers[c] * multipliers[c]) / (2 * PENALTY);
            if (pulls[c] != 0) {
                row.addTo(pulls[c], weights);
            }
        }
        return value;
    }

    private void pull(double weight, int i, int j) {
        double[] a = vectors[i];
        double[] b = vectors[j];
        double[] onA = forces[i];
        double[] onB = forces[j];
        for (int k = 0; k < a.length; k++) {
            onA[k] += weight * b[k];
            onB[k] += weight * a[k];
        }
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }
}
