package dev.portfolio.internal.actors.planning;

import dev.portfolio.internal.config.Durations;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;

/**
 * What the stages of a run share: units of work if the run counts them, and else seconds. With work, nothing here that decides
 * about a stage looks at the clock, so the run repeats. A time limit beside it only cuts the run off.
 */
final class Budget {
    /** A stage with less would end before its workers had begun. */
    static final double LEAST_STAGE = 0.05;

    private final long origin;
    private final double timeLimit;
    private final double workLimit;
    private double work;

    Budget(Request request) {
        origin = request.origin();
        timeLimit = RunSettings.timeLimit(request.settings());
        workLimit = request.settings().get(RunSettings.WORK);
    }

    double seconds() {
        return secondsAt(System.nanoTime());
    }

    double secondsAt(long nanoTime) {
        return (nanoTime - origin) * 1e-9;
    }

    /** Returns the work of the stages that have ended. */
    synchronized double work() {
        return work;
    }

    double used() {
        return countsWork() ? work() : seconds();
    }

    /** Is infinite for a run without a limit. */
    double left() {
        return countsWork() ? workLimit - work() : secondsLeft(seconds());
    }

    boolean isSpent() {
        return left() < LEAST_STAGE || isOutOfTime();
    }

    boolean isOutOfTime() {
        return secondsLeft(seconds()) < LEAST_STAGE;
    }

    boolean countsWork() {
        return workLimit > 0;
    }

    synchronized void charge(Result stage) {
        work += Math.max(stage.work(), countsWork() ? LEAST_STAGE / 10 : 0);
    }

    /** Gives a stage at most so much from now on. Its clock starts at {@code from} seconds of the run. */
    Settings limit(Settings stage, double amount, double from) {
        double granted = Math.max(LEAST_STAGE, Math.min(amount, left()));
        double seconds =
                Math.min(secondsLeft(from), countsWork() ? Double.POSITIVE_INFINITY : seconds() - from + granted);
        Settings timed = stage.with(
                RunSettings.TIME.key(), Double.isFinite(seconds) ? Double.toString(Math.max(1e-3, seconds)) : "inf");
        return countsWork() ? timed.with(RunSettings.WORK.key(), Double.toString(granted)) : timed;
    }

    private double secondsLeft(double from) {
        return Durations.isUnlimited(timeLimit) ? Double.POSITIVE_INFINITY : timeLimit - from;
    }
}
