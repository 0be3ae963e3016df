package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Cuts of the reformulation-linearisation technique (Sherali and Adams, 1990): a linear row's slack times a variable's distance from a
 * bound is not negative. In that product, pairs that have an auxiliary take it, and the others take the McCormick plane that is best at
 * the point, so no variable is added.
 */
final class Rlt {
    /** A longer row would make a dense cut, of which most is estimated. */
    private static final int LONGEST_ROW = 300;

    private static final int MOST_CUTS = 1000;

    /** The least violation, for a cut of length 1. */
    private static final double WORTHWHILE = 1e-4;

    /** The form of the auxiliary for the product of two variables. */
    record Product(int first, int second, Formula form) {}

    /** A row's side, as {@code sign * body <= limit} without the body's constant. */
    private record Side(Formula body, double sign, double limit) {}

    /** The cut from a side and the factor {@code direction * (x[variable] - bound)}. */
    private record Candidate(Side side, int variable, int direction, double depth) {}

    /** The plane {@code onFirst * x[i] + onSecond * x[j] + constant}. */
    private record Plane(double onFirst, double onSecond, double constant) {}

    private final Columns columns;
    private final Cliques cliques;
    private final List<Product> products;
    private final Map<Integer, Map<Integer, Formula>> partners = new TreeMap<>();
    private final Map<Integer, List<Side>> sidesOf = new HashMap<>();

    Rlt(Problem problem, Auxiliaries auxiliaries, Cliques cliques) {
        this.cliques = cliques;
        columns = auxiliaries.columns;
        products = auxiliaries.products;
        Work.charge(200L * auxiliaries.products.size());
        for (Product product : auxiliaries.products) {
            partners.computeIfAbsent(product.first, j -> new LinkedHashMap<>()).put(product.second, product.form);
            partners.computeIfAbsent(product.second, j -> new LinkedHashMap<>()).put(product.first, product.form);
        }
        for (Row row : problem.rows()) {
            if (row.body().isLinear() && row.body().size() > 1 && row.body().size() <= LONGEST_ROW) {
                index(new Side(row.body(), 1, row.upper() - row.body().constant()));
                index(new Side(row.body(), -1, row.body().constant() - row.lower()));
            }
        }
    }

    /** Adds the cuts that a point of the extended space violates most. */
    void separate(double[] x, Cuts cuts) {
        // The cuts push auxiliaries the other way too, from which they may have no planes yet.
        for (Product product : products) {
            for (int side = -1; side <= 1; side += 2) {
                Plane plane = estimate(product.first, product.second, side > 0, x);
                double miss = plane.onFirst * x[product.first]
                        + plane.onSecond * x[product.second]
                        + plane.constant
                        - product.form.value(x);
                if (!columns.needs(product.form.variable(0), side) && side * miss > WORTHWHILE) {
                    cuts.add(
                            Formula.builder()
                                    .linear(plane.onFirst, product.first)
                                    .linear(plane.onSecond, product.second)
                                    .constant(plane.constant)
                                    .add(-1, product.form)
                                    .build(),
                            side);
                }
            }
        }
        List<Candidate> found = new ArrayList<>();
        partners.forEach((i, forms) -> {
            Set<Side> sides = new LinkedHashSet<>();
            forms.keySet().forEach(j -> sides.addAll(sidesOf.getOrDefault(j, List.of())));
            for (Side side : sides) {
                for (int direction = -1; direction <= 1; direction += 2) {
                    double depth = depth(side, i, direction, forms, x);
                    if (depth > WORTHWHILE) {
                        found.add(new Candidate(side, i, direction, depth));
                    }
                }
            }
        });
        found.sort(Comparator.comparingDouble(candidate -> -candidate.depth));
        found.stream().limit(MOST_CUTS).forEach(candidate -> cuts.add(excess(candidate, x), 1));
    }

    private void index(Side side) {
        for (int k = 0; k < side.body.size() && Double.isFinite(side.limit); k++) {
            if (partners.containsKey(side.body.variable(k))) {
                sidesOf.computeIfAbsent(side.body.variable(k), j -> new ArrayList<>())
                        .add(side);
            }
        }
    }

    /** Returns the violation of a cut, about as if it had the length 1; NaN if a bound is missing. */
    private double depth(Side side, int i, int direction, Map<Integer, Formula> forms, double[] x) {
        double bound = direction > 0 ? columns.lower[i] : columns.upper[i];
        double excess = -direction * side.limit * (x[i] - bound);
        double squares = 0;
        Work.charge(100 + 60L * side.body.size());
        for (int k = 0; k < side.body.size(); k++) {
            int j = side.body.variable(k);
            double a = direction * side.sign * side.body.linear(k);
            Formula form = forms.get(j);
            if (form == null) {
                Plane plane = estimate(i, j, a > 0, x);
                excess += a * (plane.onFirst * x[i] + plane.onSecond * x[j] + plane.constant);
            } else {
                excess += a * form.value(x);
            }
            excess -= a * bound * x[j];
            squares += a * a * (1 + bound * bound);
        }
        return excess / Math.sqrt(squares);
    }

    private Formula excess(Candidate candidate, double[] x) {
        int i = candidate.variable;
        Side side = candidate.side;
        double bound = candidate.direction > 0 ? columns.lower[i] : columns.upper[i];
        FormulaBuilder excess = Formula.builder()
                .linear(-candidate.direction * side.limit, i)
                .constant(candidate.direction * side.limit * bound);
        for (int k = 0; k < side.body.size(); k++) {
            int j = side.body.variable(k);
            double a = candidate.direction * side.sign * side.body.linear(k);
            Formula form = partners.getOrDefault(i, Map.of()).get(j);
            if (form == null) {
                Plane plane = estimate(i, j, a > 0, x);
                excess.linear(a * plane.onFirst, i)
                        .linear(a * plane.onSecond, j)
                        .constant(a * plane.constant);
            } else {
                excess.add(a, form);
            }
            excess.linear(-a * bound, j);
        }
        return excess.build();
    }

    /** Returns the best plane below or above a product at a point. It is not finite if there is none. */
    private Plane estimate(int i, int j, boolean below, double[] x) {
        if (i == j && columns.isBinary(i)) {
            return new Plane(1, 0, 0);
        } else if (i == j && below) {
            return new Plane(2 * x[i], 0, -x[i] * x[i]);
        } else if (cliques.conflict(i, j)) {
            return new Plane(0, 0, 0);
        }
        double atLower = below ? columns.lower[j] : columns.upper[j];
        double atUpper = below ? columns.upper[j] : columns.lower[j];
        double missFromLower = Math.abs((x[i] - columns.lower[i]) * (x[j] - atLower));
        double missFromUpper = Math.abs((x[i] - columns.upper[i]) * (x[j] - atUpper));
        return missFromLower <= missFromUpper || Double.isNaN(missFromUpper)
                ? new Plane(atLower, columns.lower[i], -columns.lower[i] * atLower)
                : new Plane(atUpper, columns.upper[i], -columns.upper[i] * atUpper);
    }
}
