package dev.portfolio.internal.actors.run;

import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import java.util.Optional;

/** When an incumbent and a bound, both in the minimising sense, are enough to end a run. */
final class StopRules {
    private static final double OPTIMAL_GAP = 1e-6;

    private StopRules() {}

    static boolean isOptimal(double best, double bound) {
        return Result.gap(best, bound) <= OPTIMAL_GAP;
    }

    static Optional<Reason> reasonToStop(RunContext run, double best, double bound, boolean waitingForStart) {
        double target = run.get(RunSettings.TARGET)
                .map(run.request().model()::flipIfMaximising)
                .orElse(Double.NEGATIVE_INFINITY);
        if (!Double.isFinite(best)) {
            return Optional.empty();
        } else if (isOptimal(best, bound)) {
            return Optional.of(Reason.OPTIMAL);
        } else if (best <= target || (run.get(RunSettings.FIRST) && !waitingForStart)) {
            return Optional.of(Reason.TARGET);
        }
        return Result.gap(best, bound) <= run.get(RunSettings.GAP) ? Optional.of(Reason.GAP) : Optional.empty();
    }
}
