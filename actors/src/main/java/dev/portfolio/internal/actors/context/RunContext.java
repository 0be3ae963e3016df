package dev.portfolio.internal.actors.context;

import dev.portfolio.internal.actors.pool.Loads;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.worker.wire.Order;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** What all actors of a run have in common: the request, the clock, and the handle through which the user hears. */
public record RunContext(Request request, LiveRun handle, Duration basePatience, CompletableFuture<Order.Load> load) {

    /** Setting up a subproblem looks at no deadline, and takes time in proportion to the model. */
    private static final long MODEL_BYTES_PER_MILLI = 200;

    /** Covers the time that a solve which has begun may take beyond its slice, for each variable and row. */
    private static final int LINES_PER_MILLI = 4;

    /** All its workers get the same {@code load}, so that the model is presolved and encoded once. */
    public RunContext(Request request, LiveRun handle, Duration basePatience) {
        this(request, handle, basePatience, Loads.forSearch(request));
    }

    public <T> T get(Setting<T> setting) {
        return request.settings().get(setting);
    }

    public double timeLimit() {
        return RunSettings.timeLimit(request.settings());
    }

    public boolean countsWork() {
        return RunSettings.countsWork(request.settings());
    }

    /** Whether it is too late for another turn, when the scheduler's clock has reached so much work. */
    public boolean isOver(double work) {
        return countsWork() ? work >= RunSettings.searchWork(request.settings()) : searchSecondsLeft() <= 0;
    }

    public double now() {
        return (System.nanoTime() - request.origin()) * 1e-9;
    }

    public double searchSecondsLeft() {
        return searchEnd() - RunSettings.margin(timeLimit()) - now();
    }

    /** Returns when the search ends: at the deadline or, once there is a solution to price, a little before. */
    public double searchEnd() {
        boolean prices = get(RunSettings.DUALS) && handle.best().isPresent();
        return timeLimit() - (prices ? pricingBudget().reserve() : 0);
    }

    public PricingBudget pricingBudget() {
        return new PricingBudget(
                timeLimit(),
                request.model().variableCount() + request.model().constraints().size(),
                handle.earlyPrices().seconds());
    }

    /** Returns how long a worker may be overdue before it counts as hung. */
    public Duration patience() {
        return basePatience.plusMillis(request.source().bytes().length / MODEL_BYTES_PER_MILLI
                + request.model().size() / LINES_PER_MILLI);
    }

    public void publish(Event event) {
        handle.publish(event);
    }

    public void remark(String text) {
        publish(new Event.Remark(now(), text));
    }

    /** Like {@link #remark}, for what even a program without our log should hear. It is said once. */
    public void warn(String text) {
        if (handle.isNews(text)) {
            publish(new Event.Remark(now(), text, true));
        }
    }

    /** Ends the run with no more than its incumbent, when the actors cannot. Does nothing if it has ended. */
    public void abandon(String detail) {
        publish(new Event.Finished(
                handle.soFar(Reason.FAILED, now()).detail(detail).build()));
    }

    public static Duration duration(double seconds) {
        return Duration.ofNanos((long) (Math.max(0, seconds) * 1e9));
    }
}
