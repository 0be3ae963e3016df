package dev.portfolio.internal.solvers.dense;

import dev.portfolio.internal.model.Row;
import java.util.List;

/** Judges the LP solutions of a {@link SmallMilp} search, whose rows may be only a relaxation. It may keep no point. */
public interface LazyConstraints {
    /** Returns valid rows that a point violates. */
    List<Row> cutsFor(double[] point);

    /** Takes an integral point, and returns the objective that the search must beat from now on. */
    double integral(double[] point, double objective);
}
