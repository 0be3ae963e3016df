package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A problem written linearly in its own variables and auxiliaries, with the links that estimate each auxiliary. */
public final class ExtendedSpace {
    /** Solvers take numbers not far above this for infinity. */
    private static final double HUGE = 1e12;

    private final Problem original;
    private final Columns columns;
    private final List<Link> links;
    private final Problem problem;

    /** How many of the first rows are no estimates. */
    private final int unlinkedRows;

    private final Optional<Rlt> rlt;

    public ExtendedSpace(Problem original, boolean strong, Predicate<Formula> kept) {
        this.original = original;
        columns = new Columns(original);
        Auxiliaries auxiliaries = new Auxiliaries(columns);
        links = auxiliaries.links;
        Cliques cliques = new Cliques(strong ? original : Problem.EMPTY);
        Lineariser lineariser = new Lineariser(original, auxiliaries, strong, kept, cliques);
        Work.charge(30L * original.size());
        List<Row> rows = new ArrayList<>();
        for (Row row : original.rows()) {
            if (row.body().isLinear()) {
                rows.add(row);
            } else {
                lineariser
                        .linearise(row)
                        .filter(ExtendedSpace::isModerate)
                        .ifPresent(form -> rows.add(new Row(form, row.lower(), row.upper())));
            }
        }
        Formula objective = original.objective();
        if (!objective.isLinear()) {
            Formula form = lineariser.linearise(objective, true, false);
            objective = isModerate(form) ? form : auxiliaries.add(objective::value, columns.range(objective));
        }
        unlinkedRows = rows.size() + auxiliaries.cuts.rows.size();
        forEachSide((link, w, side) -> link.addEstimates(w, side, auxiliaries.cuts));
        rows.addAll(auxiliaries.cuts.rows);
        rlt = strong ? Optional.of(new Rlt(original, auxiliaries, cliques)) : Optional.empty();
        problem = withAuxiliaries().withOnlyRows(rows).minimising(objective);
    }

    public Problem problem() {
        return problem;
    }

    /** Returns the continuous problem that all tangents together would make, if it has cones. */
    public Optional<Problem> conic() {
        if (links.stream().noneMatch(SquareOver.class::isInstance)) {
            return Optional.empty();
        }
        Cuts cuts = new Cuts(columns);
        forEachSide((link, w, side) -> link.curved(side)
                .ifPresentOrElse(
                        function -> cuts.rows.add(Row.atMost(
                                Formula.builder()
                                        .add(side, function)
                                        .linear(-side * columns.unit(w), w)
                                        .build(),
                                0)),
                        () -> link.addEstimates(w, side, cuts)));
        return Optional.of(problem.relaxed()
                .withOnlyRows(problem.rows().subList(0, unlinkedRows))
                .withRows(cuts.rows));
    }

    /** Returns the first entries of a point, which are the original's, followed by the auxiliaries' true values. */
    public double[] lift(double[] x) {
        double[] extended = Arrays.copyOf(x, columns.count);
        for (int k = 0; k < links.size(); k++) {
            int w = original.variableCount() + k;
            extended[w] = links.get(k).value(extended) / columns.unit(w);
        }
        return extended;
    }

    /** Returns valid rows that touch the auxiliaries' functions at a point of the extended space. */
    public List<Row> estimatesAt(double[] extended) {
        Cuts cuts = new Cuts(columns);
        forEachSide((link, w, side) -> link.addEstimatesAt(extended, w, side, cuts));
        return cuts.rows;
    }

    /** Returns products of rows and bounds that a point of the extended space violates, if the relaxation is a strong one. */
    public List<Row> productCutsAt(double[] extended) {
        Cuts cuts = new Cuts(columns);
        rlt.ifPresent(separator -> separator.separate(extended, cuts));
        return cuts.rows;
    }

    private interface SideAction {
        void apply(Link link, int w, int side);
    }

    private void forEachSide(SideAction action) {
        Work.charge(60L * links.size());
        for (int k = 0; k < links.size(); k++) {
            int w = original.variableCount() + k;
            for (int side = 1; side >= -1; side -= 2) {
                if (columns.needs(w, side)) {
                    action.apply(links.get(k), w, side);
                }
            }
        }
    }

    private Problem withAuxiliaries() {
        double[] lower = Arrays.copyOf(columns.lower, columns.count);
        double[] upper = Arrays.copyOf(columns.upper, columns.count);
        for (int w = original.variableCount(); w < lower.length; w++) {
            lower[w] = moderateLower(lower[w]);
            upper[w] = 0.0 - moderateLower(-upper[w]);
        }
        return original.withVariables(links.size(), 0, 0, false).withBounds(lower, upper);
    }

    private static double moderateLower(double bound) {
        return bound < -Cuts.LARGEST_LIMIT ? Double.NEGATIVE_INFINITY : Math.min(bound, Cuts.LARGEST_LIMIT);
    }

    private static boolean isModerate(Formula form) {
        boolean moderate = Math.abs(form.constant()) < HUGE;
        for (int k = 0; moderate && k < form.size(); k++) {
            moderate = Math.abs(form.linear(k)) < HUGE;
        }
        return moderate;
    }
}
