package dev.portfolio.internal.solvers.highs;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.nlp.Multipliers;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.Optional;

/** Solves an LP for a basic optimum with its multipliers, row for row as it is posed. */
public final class HighsVertex {
    private HighsVertex() {}

    /** Ignores integrality. The multipliers are those of the rows alone. */
    public static Optional<NlpResult> solve(Problem linear, Deadline deadline) {
        if (!HighsLibrary.loads()) {
            return Optional.empty();
        }
        try (Highs highs = new Highs(linear.relaxed())) {
            if (highs.run(deadline, unused -> {}) != MipResult.Status.OPTIMAL) {
                return Optional.empty();
            }
            return Optional.of(NlpResult.of(NlpResult.Status.OPTIMAL, linear, linear.clamp(highs.point()), 0)
                    .withMultipliers(new Multipliers(highs.multipliers(), new double[0])));
        }
    }
}
