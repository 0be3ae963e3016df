package dev.portfolio.internal.solvers.natives;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;

/**
 * The measures of a problem from which the work of the native solvers is estimated. The factors beside their uses were fitted to the
 * CPU time of sub-solves in real searches.
 *
 * @param lines variables and rows
 * @param entries occurrences of a variable in a row or the objective
 * @param terms products and other nonlinear terms
 */
public record Extent(long lines, long entries, long terms) {
    public static Extent of(Problem problem) {
        long entries = problem.objective().size();
        long terms = termsOf(problem.objective());
        for (Row row : problem.rows()) {
            entries += row.body().size();
            terms += termsOf(row.body());
        }
        return new Extent(problem.size(), entries, terms);
    }

    /** A simplex iteration touches a part of the matrix that grows about like this. */
    public long rootOfEntries() {
        return (long) Math.sqrt((double) entries);
    }

    private static long termsOf(Formula formula) {
        return formula.productCount() + (long) formula.termCount();
    }
}
