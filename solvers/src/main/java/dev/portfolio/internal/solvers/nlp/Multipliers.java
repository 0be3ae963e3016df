package dev.portfolio.internal.solvers.nlp;

/**
 * The multipliers of a problem as posed, unscaled. Each is the rate at which the minimum rises with the limit that binds:
 * positive at a lower limit, negative at an upper one, and near 0 where neither binds. At a minimum,
 *
 * <pre>∇objective = Σ rows[i] ∇row_i + bounds</pre>
 *
 * @param rows one for each row
 * @param bounds one for each variable: its reduced cost
 */
public record Multipliers(double[] rows, double[] bounds) {
    /** Returns the multiplier of a row. A problem that has gained rows since has 0 for them. */
    public double row(int i) {
        return i < rows.length && Double.isFinite(rows[i]) ? rows[i] : 0;
    }

    /** Returns the multiplier of a variable's bounds. A problem that has gained variables since has 0 for them. */
    public double bound(int j) {
        return j < bounds.length && Double.isFinite(bounds[j]) ? bounds[j] : 0;
    }
}
