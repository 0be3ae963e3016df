package dev.portfolio.internal.heuristics.toolkit.subsolver;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.relaxation.Starts;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Takes a trust-region step: replaces every function by its tangent at the centre, adds the shared cuts, solves that
 * MILP within a Hamming distance and a box, and completes its solutions. A step that fails halves the region.
 */
record LinearisedSubsolver() implements Subsolver {
    private static final int STEPS = 3;

    private static final double STEEPEST = 1e9;

    // The region is drawn anew for each search, since how far tangents hold is unknown: 2 to 32 flips, and one of two
    // boxes.
    private static final int FLIP_DOUBLINGS = 4;
    private static final double SMALL_RADIUS = 0.3;

    // The MILP only approximates the model, so solving it closely would be wasted.
    private static final double GAP = 1e-3;
    private static final int PATIENCE = 200;

    /** Each costs an NLP, and the MILP's later points are worse even by its own measure. */
    private static final int MOST_COMPLETIONS = 3;

    /** Far enough for a finite slope, and near enough to stand for the centre. */
    private static final double INSIDE = 0.01;

    /** An integer cannot be corrected by the completion, so its box is this many times narrower. */
    private static final int INTEGER_NARROWING = 8;

    @Override
    public Optional<String> objection(Context context) {
        return context.problem().isLinear() ? Optional.of("the model is linear") : Optional.empty();
    }

    @Override
    public boolean search(Context context, double[] centre, double cutoff, Deadline deadline) {
        Problem linear = linearised(context, centre);
        double flips = Math.pow(2, 1 + FLIP_DOUBLINGS * context.random().nextDouble());
        double radius = context.random().nextBoolean() ? 1 : SMALL_RADIUS;
        for (int step = 0; step < STEPS && flips >= 1; step++) {
            MipOptions options = MipOptions.DEFAULT
                    .withCutoff(cutoff)
                    .withGap(GAP)
                    .withPatience(PATIENCE)
                    .withSeed(context.random().nextInt());
            MipResult result = context.solvers().mip(within(context, linear, centre, flips, radius), options, deadline);
            for (double[] point : result.points()
                    .subList(0, Math.min(MOST_COMPLETIONS, result.points().size()))) {
                Optional<Solution> found = context.completer().complete(point, deadline.extended());
                if (found.isPresent() && found.get().objective() < cutoff) {
                    return !deadline.expired();
                }
            }
            if (result.points().isEmpty() || deadline.expired()) {
                return result.isComplete() || step > 0;
            }
            flips = Math.min(
                            flips,
                            distance(linear, centre).value(result.points().get(0)))
                    / 2;
            radius /= 2;
        }
        return true;
    }

    private static Problem linearised(Context context, double[] centre) {
        Problem subproblem = context.problem();
        double[] zeros = new double[centre.length];
        List<Row> rows = new ArrayList<>();
        for (Row row : subproblem.rows()) {
            tangent(context, row.body(), centre, zeros)
                    .ifPresent(body -> rows.add(new Row(body, row.lower(), row.upper())));
        }
        rows.addAll(context.board().cuts());
        return subproblem
                .withOnlyRows(rows)
                .minimising(
                        tangent(context, subproblem.objective(), centre, zeros).orElse(Formula.ZERO));
    }

    /** Where a function has no usable slope, as a root has none at 0, the tangent is taken a little way inside. */
    private static Optional<Formula> tangent(Context context, Formula formula, double[] centre, double[] zeros) {
        Formula tangent = formula.tangent(centre, zeros);
        if (!formula.isLinear() && !isUsable(tangent)) {
            tangent = formula.tangent(Starts.towardsRandom(context.problem(), centre, INSIDE, context.random()), zeros);
        }
        return formula.isLinear() || isUsable(tangent) ? Optional.of(tangent) : Optional.empty();
    }

    private static boolean isUsable(Formula tangent) {
        boolean usable = Double.isFinite(tangent.constant());
        for (int k = 0; usable && k < tangent.size(); k++) {
            usable = Math.abs(tangent.linear(k)) <= STEEPEST;
        }
        return usable;
    }

    private static Problem within(Context context, Problem linear, double[] centre, double flips, double radius) {
        double[] lower = linear.lowerBounds();
        double[] upper = linear.upperBounds();
        Work.charge(30L * lower.length);
        for (int j = 0; j < lower.length; j++) {
            double range = Math.max(Math.abs(centre[j]), Starts.most(linear, j) - Starts.least(linear, j));
            double reach = linear.isInteger(j) ? Math.ceil(radius * range / INTEGER_NARROWING) : radius * range;
            if (context.structure().isNonlinear(j)) {
                double middle = Math.max(lower[j], Math.min(upper[j], centre[j]));
                lower[j] = Math.max(lower[j], middle - reach);
                upper[j] = Math.min(upper[j], middle + reach);
            }
        }
        Formula distance = distance(linear, centre);
        Problem boxed = linear.withBounds(lower, upper);
        boolean allBinary = Arrays.stream(linear.freeIntegers()).allMatch(linear::isBinary);
        return distance.size() == 0 ? boxed : boxed.withRow(new Row(distance, allBinary ? 1 : 0, Math.ceil(flips)));
    }

    /** Returns the Hamming distance from the centre, over the binaries that are free. */
    private static Formula distance(Problem problem, double[] centre) {
        FormulaBuilder distance = Formula.builder();
        for (int j : problem.freeIntegers()) {
            if (problem.isBinary(j)) {
                distance.linear(1 - 2 * centre[j], j).constant(centre[j]);
            }
        }
        return distance.build();
    }
}
