package dev.portfolio.internal.model.analysis.distance;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The distance from a target, on some of the variables, as an objective or a constraint. Auxiliary variables come after
 * the problem's own.
 */
public record Distance(Norm norm, int[] variables, double[] target) {
    /** An interior-point method leaves a variable this close to a bound that is active. */
    private static final double ON_BOUND = 1e-5;

    /** A problem with the rows and variables that make a formula at least the distance, and equal to it at best. */
    private record Epigraph(Problem problem, Formula distance) {}

    public double to(double[] point) {
        double total = 0;
        for (int j : variables) {
            double apart = Math.abs(point[j] - target[j]);
            total = switch (norm) {
                case L1 -> total + apart;
                case L2 -> total + apart * apart;
                case L_INFINITY -> Math.max(total, apart);
            };
        }
        return norm == Norm.L2 ? Math.sqrt(total) : total;
    }

    /** Returns the problem of finding the point of a region that is nearest to the target. */
    public Problem minimisedOver(Problem region) {
        Epigraph epigraph =
                switch (norm) {
                    case L1 -> sum(region);
                    case L2 -> new Epigraph(region, squares());
                    case L_INFINITY -> largest(region);
                };
        return epigraph.problem().minimising(epigraph.distance());
    }

    /** Returns the part of a region that lies within a radius of the target. */
    public Problem atMost(double radius, Problem region) {
        return switch (norm) {
            case L1 -> {
                Epigraph epigraph = sum(region);
                yield epigraph.problem().withRow(Row.atMost(epigraph.distance(), radius));
            }
            case L2 -> region.withRow(Row.atMost(squares(), radius * radius));
            case L_INFINITY -> box(radius, region);
        };
    }

    /**
     * Returns the MILP for the point of a region that is nearest, in the 1-norm, to any of several targets. Binaries
     * {@code z} choose one: {@code Σ z_t = 1} and {@code w_j >= |x_j - Σ z_t target_tj|}.
     */
    public static Problem toNearestOf(List<double[]> targets, int[] variables, Problem region) {
        if (targets.size() == 1) {
            return new Distance(Norm.L1, variables, targets.get(0)).minimisedOver(region);
        }
        int firstChoice = region.variableCount();
        int auxiliary = firstChoice + targets.size();
        FormulaBuilder choices = Formula.builder();
        IntStream.range(firstChoice, auxiliary).forEach(z -> choices.linear(1, z));
        List<Row> rows = new ArrayList<>(List.of(Row.equal(choices.build(), 1)));
        FormulaBuilder total = Formula.builder();
        for (int j : variables) {
            double first = targets.get(0)[j];
            FormulaBuilder difference = Formula.builder().linear(1, j).constant(-first);
            for (int t = 1; t < targets.size(); t++) {
                double shift = targets.get(t)[j] - first;
                difference.linear(Math.abs(shift) > ON_BOUND ? -shift : 0, firstChoice + t);
            }
            rows.addAll(absoluteAtMost(difference.build(), auxiliary));
            total.linear(1, auxiliary++);
        }
        return region.withVariables(targets.size(), 0, 1, true)
                .withVariables(variables.length, 0, Double.POSITIVE_INFINITY, false)
                .withRows(rows)
                .minimising(total.build());
    }

    private Epigraph sum(Problem region) {
        List<Row> rows = new ArrayList<>();
        FormulaBuilder total = Formula.builder();
        int auxiliary = region.variableCount();
        for (int j : variables) {
            Optional<Formula> linear = linearDistance(region, j);
            if (linear.isPresent()) {
                total.add(1, linear.get());
            } else {
                rows.addAll(absoluteAtMost(difference(j), auxiliary));
                total.linear(1, auxiliary++);
            }
        }
        Problem wider = region.withVariables(auxiliary - region.variableCount(), 0, Double.POSITIVE_INFINITY, false);
        return new Epigraph(wider.withRows(rows), total.build());
    }

    private Epigraph largest(Problem region) {
        int auxiliary = region.variableCount();
        List<Row> rows = new ArrayList<>();
        for (int j : variables) {
            rows.addAll(linearDistance(region, j)
                    .map(linear -> List.of(below(1, linear, auxiliary)))
                    .orElseGet(() -> absoluteAtMost(difference(j), auxiliary)));
        }
        Problem wider = region.withVariables(1, 0, Double.POSITIVE_INFINITY, false);
        return new Epigraph(
                wider.withRows(rows), Formula.builder().linear(1, auxiliary).build());
    }

    /** {@code |x_j - target_j|} is linear if the target is on a bound, or if the variable has only two values. */
    private Optional<Formula> linearDistance(Problem region, int j) {
        double lower = region.lower(j);
        if (region.isInteger(j) && region.upper(j) - lower == 1) {
            double atLower = Math.abs(lower - target[j]);
            double slope = Math.abs(lower + 1 - target[j]) - atLower;
            return Optional.of(Formula.builder()
                    .constant(atLower - slope * lower)
                    .linear(slope, j)
                    .build());
        } else if (target[j] <= lower + ON_BOUND) {
            return Optional.of(difference(j));
        }
        return target[j] >= region.upper(j) - ON_BOUND
                ? Optional.of(difference(j).times(-1))
                : Optional.empty();
    }

    private Formula squares() {
        FormulaBuilder total = Formula.builder();
        for (int j : variables) {
            total.product(1, j, j).linear(-2 * target[j], j).constant(target[j] * target[j]);
        }
        return total.build();
    }

    private Problem box(double radius, Problem region) {
        double[] lower = region.lowerBounds();
        double[] upper = region.upperBounds();
        for (int j : variables) {
            lower[j] = Math.max(lower[j], target[j] - radius);
            upper[j] = Math.min(upper[j], target[j] + radius);
        }
        return region.withBounds(lower, upper);
    }

    private Formula difference(int j) {
        return Formula.builder().linear(1, j).constant(-target[j]).build();
    }

    private static List<Row> absoluteAtMost(Formula formula, int auxiliary) {
        return List.of(below(1, formula, auxiliary), below(-1, formula, auxiliary));
    }

    private static Row below(double sign, Formula formula, int auxiliary) {
        return Row.atMost(
                Formula.builder().add(sign, formula).linear(-1, auxiliary).build(), 0);
    }
}
