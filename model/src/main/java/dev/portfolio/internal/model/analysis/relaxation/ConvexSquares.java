package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.analysis.convexity.QuadraticBlocks;
import dev.portfolio.internal.model.analysis.convexity.Quadratics;
import dev.portfolio.internal.model.analysis.convexity.SumOfSquares;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import java.util.Optional;

/**
 * Writes a convex block of products as a sum of squares. Each square then has its own tangents, which need far fewer rounds than those
 * of the whole, and secants if its base is integral. The variables that are binary or switched first get as much of the diagonal as
 * leaves the block convex, since their own squares are exact or have perspective cuts (Frangioni and Gentile, "SDP diagonalizations and
 * perspective cuts for a class of nonseparable MIQP", 2007).
 */
final class ConvexSquares {
    /** Dense squares with more entries in all make the LP too slow. */
    private static final int MOST_ENTRIES = 100_000;

    private static final int BISECTIONS = 7;

    private final Auxiliaries auxiliaries;

    ConvexSquares(Auxiliaries auxiliaries) {
        this.auxiliaries = auxiliaries;
    }

    /** Returns a form for a convex block: a linear one, or with the squares of single variables left in it. */
    Optional<Formula> of(Formula block, boolean keepingSquares) {
        if (block.productCount() > MOST_ENTRIES) {
            return Optional.empty();
        }
        Formula diagonal = spareDiagonal(block);
        return SumOfSquares.of(Formula.builder().add(1, block).add(-1, diagonal).build())
                .filter(reduced -> reduced.isSquaredNorm()
                        && reduced.squares().stream()
                                        .mapToInt(square -> square.base().size())
                                        .sum()
                                <= MOST_ENTRIES)
                .map(reduced -> {
                    FormulaBuilder sum = Formula.builder();
                    for (int q = 0; q < diagonal.productCount(); q++) {
                        sum.add(
                                diagonal.productCoefficient(q),
                                square(Columns.variable(diagonal.productFirst(q)), keepingSquares));
                    }
                    reduced.squares()
                            .forEach(square -> sum.add(square.weight(), square(square.base(), keepingSquares)));
                    return sum.build();
                });
    }

    private Formula square(Formula base, boolean kept) {
        if (!kept) {
            return auxiliaries.square(base);
        }
        Formula variable = base.size() == 1 ? base : auxiliaries.abbreviation(base);
        return Quadratics.product(variable, variable);
    }

    private Formula spareDiagonal(Formula block) {
        FormulaBuilder wanted = Formula.builder();
        for (int q = 0; q < block.productCount(); q++) {
            int j = block.productFirst(q);
            if (j == block.productSecond(q)
                    && (auxiliaries.columns.isBinary(j)
                            || auxiliaries.columns.switchOf(Columns.variable(j)).isPresent())) {
                wanted.product(block.productCoefficient(q), j, j);
            }
        }
        Formula diagonal = wanted.build();
        double share = 0;
        for (int step = 1; step <= BISECTIONS && diagonal.size() > 0; step++) {
            double more = share + Math.scalb(1.0, -step);
            if (QuadraticBlocks.curvature(
                            Formula.builder().add(1, block).add(-more, diagonal).build())
                    .isConvex()) {
                share = more;
            }
        }
        return diagonal.times(share);
    }
}
