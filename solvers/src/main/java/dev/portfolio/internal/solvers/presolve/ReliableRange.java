package dev.portfolio.internal.solvers.presolve;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The numbers on which a floating-point LP or MILP solver can be believed, judged after {@link Scaling}. The solvers take what is
 * below 1e-9 for 0, what is beyond 1e20 for infinity, and a reduced cost below their tolerance for flat.
 */
public final class ReliableRange {
    /** A coefficient is faint if it is below this, or below {@link #LEAST_RATIO} times the largest of its row. */
    private static final double LEAST_COEFFICIENT = 1e-8;

    private static final double LEAST_RATIO = 2e-9;

    /** A larger limit, bound or constant leaves no digits for the tolerance. */
    private static final double LARGEST = 1e14;

    /** Over a wider range than this, a slope within the solvers' usual tolerance adds up. */
    private static final double WIDE = 1e5;

    private static final double GENTLE = 1e-4;

    /** A problem that is still out of range after so many rounds is given up. */
    private static final int MOST_ROUNDS = 3;

    private final Problem problem;
    private final Problem scaled;

    private ReliableRange(Problem problem) {
        this.problem = problem;
        scaled = new Scaling(problem).problem();
    }

    /** Whether the limits, bounds and linear coefficients of a problem all lie within the range. */
    public static boolean holds(Problem problem) {
        Problem scaled = new Scaling(problem).problem();
        return IntStream.range(0, scaled.variableCount())
                        .allMatch(j -> isModerate(scaled.lower(j)) && isModerate(scaled.upper(j)))
                && scaled.rows().stream().allMatch(ReliableRange::holds)
                && holds(new Row(scaled.objective(), 0, 0));
    }

    /**
     * Returns a relaxation of a problem whose linear parts lie within the range, if there is one that keeps the objective bounded. It has the
     * same variables, loses no point and raises no point's objective: a faint entry is replaced by the least and the most that it can
     * contribute, and a huge limit is dropped.
     */
    public static Optional<Problem> relax(Problem problem) {
        Problem relaxed = problem;
        // Dropping an entry can change the scale of its variable, and so make another faint.
        for (int round = 0; round < MOST_ROUNDS; round++) {
            if (holds(relaxed)) {
                return Optional.of(relaxed);
            }
            relaxed = new ReliableRange(relaxed).relaxed();
        }
        return Optional.empty();
    }

    /** Whether a variable of wide range has a gentle slope somewhere, which a solver might take for flat. */
    public static boolean hasGentleSlopes(Problem problem) {
        return Stream.concat(
                        Stream.of(problem.objective()), problem.rows().stream().map(Row::body))
                .anyMatch(body -> {
                    double gentle = GENTLE * Math.max(1, largestCoefficient(body));
                    return IntStream.range(0, body.size())
                            .anyMatch(k -> body.linear(k) != 0
                                    && Math.abs(body.linear(k)) < gentle
                                    && problem.upper(body.variable(k)) - problem.lower(body.variable(k)) > WIDE);
                });
    }

    private Problem relaxed() {
        double[] lower = problem.lowerBounds();
        double[] upper = problem.upperBounds();
        for (int j = 0; j < lower.length; j++) {
            lower[j] = isModerate(scaled.lower(j)) ? lower[j] : Double.NEGATIVE_INFINITY;
            upper[j] = isModerate(scaled.upper(j)) ? upper[j] : Double.POSITIVE_INFINITY;
        }
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < problem.rows().size(); i++) {
            Row inUnits = scaled.rows().get(i);
            Row row = holds(inUnits)
                    ? problem.rows().get(i)
                    : relaxed(problem.rows().get(i), inUnits);
            if (Double.isFinite(row.lower()) || Double.isFinite(row.upper())) {
                rows.add(row);
            }
        }
        // If f <= 0 relaxes to g <= u, then g - u <= f everywhere.
        Row objective = relaxed(Row.atMost(problem.objective(), 0), Row.atMost(scaled.objective(), 0));
        return problem.withBounds(lower, upper)
                .withOnlyRows(rows)
                .minimising(
                        Double.isFinite(objective.upper())
                                ? Formula.builder()
                                        .add(1, objective.body())
                                        .constant(-objective.upper())
                                        .build()
                                : problem.objective());
    }

    private Row relaxed(Row row, Row inUnits) {
        Formula body = row.body();
        double faint = faintBelow(inUnits.body());
        double lower = isModerate(inUnits.lower() - inUnits.body().constant())
                ? row.lower() - body.constant()
                : Double.NEGATIVE_INFINITY;
        double upper = isModerate(inUnits.upper() - inUnits.body().constant())
                ? row.upper() - body.constant()
                : Double.POSITIVE_INFINITY;
        FormulaBuilder kept = Formula.builder().add(1, body.withLinear(k -> 0, 0));
        for (int k = 0; k < body.size(); k++) {
            int j = body.variable(k);
            double a = body.linear(k);
            if (Math.abs(inUnits.body().linear(k)) >= faint) {
                kept.linear(a, j);
            } else if (a != 0) {
                lower -= Math.max(a * problem.lower(j), a * problem.upper(j));
                upper -= Math.min(a * problem.lower(j), a * problem.upper(j));
            }
        }
        return new Row(kept.build(), lower, upper);
    }

    private static boolean holds(Row row) {
        Formula body = row.body();
        double faint = faintBelow(body);
        for (int k = 0; k < body.size(); k++) {
            if (body.linear(k) != 0 && !(Math.abs(body.linear(k)) >= faint)) {
                return false;
            }
        }
        return isModerate(row.lower() - body.constant()) && isModerate(row.upper() - body.constant());
    }

    private static double faintBelow(Formula body) {
        return Math.max(LEAST_COEFFICIENT, LEAST_RATIO * largestCoefficient(body));
    }

    private static double largestCoefficient(Formula body) {
        Work.charge(40 + 15L * body.size());
        double largest = 0;
        for (int k = 0; k < body.size(); k++) {
            largest = Math.max(largest, Math.abs(body.linear(k)));
        }
        return largest;
    }

    private static boolean isModerate(double limit) {
        return Double.isInfinite(limit) || Math.abs(limit) <= LARGEST;
    }
}
