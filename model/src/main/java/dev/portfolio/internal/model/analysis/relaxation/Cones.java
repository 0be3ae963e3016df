package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.analysis.convexity.Quadratics;
import dev.portfolio.internal.model.analysis.convexity.SumOfSquares;
import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.expression.Formula;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the quadratic rows that are second-order cones, however they are written: {@code ‖v‖² <= t²}, {@code ‖v‖² <= y z}, {@code x y
 * >= 1}, or any of those shifted, turned or multiplied out. The function is not convex, but the set is, once the sign of {@code t} is known.
 */
final class Cones {
    /** The test is cubic in the variables that are tied by products. */
    private static final int MOST_PRODUCTS = 3000;

    private final Auxiliaries auxiliaries;

    Cones(Auxiliaries auxiliaries) {
        this.auxiliaries = auxiliaries;
    }

    /** Adds the cone that {@code side * (body - limit) <= 0} is, and returns whether it is one. */
    boolean add(Formula body, int side, double limit) {
        if (!Double.isFinite(limit)
                || body.productCount() > MOST_PRODUCTS
                || (body.termCount() == 0 && body.size() > 2 * body.productCount())) {
            return false;
        }
        return Quadratics.expand(body)
                .filter(quadratic -> quadratic.productCount() <= MOST_PRODUCTS && mayBeCone(quadratic))
                .flatMap(quadratic -> SumOfSquares.of(Formula.builder()
                        .add(side, quadratic)
                        .constant(-side * limit)
                        .build()))
                .filter(this::add)
                .isPresent();
    }

    /** Without squares, a second product makes a second negative eigenvalue, unless the two share a factor. */
    private static boolean mayBeCone(Formula quadratic) {
        return quadratic.productCount() <= quadratic.size()
                || IntStream.range(0, quadratic.productCount())
                        .anyMatch(q -> quadratic.productFirst(q) == quadratic.productSecond(q));
    }

    private boolean add(SumOfSquares reduced) {
        List<Formula> forms = new ArrayList<>();
        List<SumOfSquares.Product> negative = new ArrayList<>(reduced.products());
        for (SumOfSquares.Square square : reduced.squares()) {
            Formula form = square.base().times(Math.sqrt(Math.abs(square.weight())));
            if (square.weight() > 0) {
                forms.add(form);
            } else {
                negative.add(new SumOfSquares.Product(-1, form, form));
            }
        }
        double constant = reduced.rest().constant();
        if (constant > 0) {
            forms.add(Formula.builder().constant(Math.sqrt(constant)).build());
        }
        if (negative.size() != 1 || reduced.rest().size() > 0 || constant < 0 || forms.isEmpty()) {
            return false;
        }
        SumOfSquares.Product product = negative.get(0);
        int sign = auxiliaries.columns.range(product.left()).lower() >= 0 ? 1 : -1;
        Formula y = product.left().times(sign);
        Formula z = product.right().times(-sign * product.weight());
        Interval rangeOfY = auxiliaries.columns.range(y);
        Interval rangeOfZ = auxiliaries.columns.range(z);
        if (!(rangeOfY.lower() >= 0 && rangeOfZ.lower() >= 0)) {
            return false;
        }
        boolean swap = rangeOfY.upper() < rangeOfZ.upper();
        auxiliaries.cone(forms, swap ? z : y, swap ? y : z);
        return true;
    }
}
