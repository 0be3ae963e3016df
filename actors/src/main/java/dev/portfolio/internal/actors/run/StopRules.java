package dev.portfolio.internal.actors.run;

import dev.portfolio.internal.actors.blackboard.Blackboard;
import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Tolerance;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;

/** When what the blackboard knows is enough to end a run. Objectives are in the minimising sense. For one thread. */
final class StopRules {

    private final RunContext run;
    private final BiConsumer<Reason, String> stop;
    private final DoubleConsumer restartStall;

    /** Whether {@code first} and {@code stall} wait for the start to be completed, since it is likely to beat an early find. */
    private boolean waitingForStart;

    private double best = Double.POSITIVE_INFINITY;
    private double bound = Double.NEGATIVE_INFINITY;

    /** @param restartStall is to end the run after so long, unless it is called again before */
    StopRules(RunSetup setup, BiConsumer<Reason, String> stop, DoubleConsumer restartStall) {
        run = setup.run();
        this.stop = stop;
        this.restartStall = restartStall;
        waitingForStart = setup.hasStartToComplete()
                && Start.of(run.request()).filter(Start::isPlan).isPresent();
    }

    void hear(Blackboard.Notice notice) {
        if (notice instanceof Blackboard.Progress progress) {
            boolean improved = progress.best() < best;
            best = progress.best();
            bound = progress.bound();
            apply(improved);
        } else if (notice instanceof Blackboard.Settled settled) {
            stop.accept(settled.reason(), settled.detail());
        } else if (waitingForStart) {
            waitingForStart = false;
            apply(Double.isFinite(best));
        }
    }

    static Optional<Reason> reasonToStop(RunContext run, double best, double bound, boolean waitingForStart) {
        double target = run.get(RunSettings.TARGET)
                .map(run.request().model()::flipIfMaximising)
                .orElse(Double.NEGATIVE_INFINITY);
        if (!Double.isFinite(best)) {
            return Optional.empty();
        } else if (Tolerance.isOptimal(best, bound)) {
            return Optional.of(Reason.OPTIMAL);
        } else if (best <= target || (run.get(RunSettings.FIRST) && !waitingForStart)) {
            return Optional.of(Reason.TARGET);
        }
        return Result.gap(best, bound) <= run.get(RunSettings.GAP) ? Optional.of(Reason.GAP) : Optional.empty();
    }

    private void apply(boolean improved) {
        if (improved && !waitingForStart) {
            run.get(RunSettings.STALL).ifPresent(restartStall::accept);
        }
        reasonToStop(run, best, bound, waitingForStart).ifPresent(reason -> stop.accept(reason, ""));
    }
}
