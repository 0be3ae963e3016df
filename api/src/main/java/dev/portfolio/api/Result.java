package dev.portfolio.api;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** How a search ended. Immutable. */
public final class Result {
    private final Model model;
    private final dev.portfolio.internal.engine.Result result;

    Result(Model model, dev.portfolio.internal.engine.Result result) {
        this.model = model;
        this.result = result;
    }

    /** Returns what is known about the model. */
    public Status status() {
        return Status.valueOf(result.status().name());
    }

    /**
     * Returns why the search stopped: time, target, stall, gap, optimal, infeasible, unbounded, interrupted, exhausted or
     * failed. Later releases may add words.
     */
    public String reason() {
        return result.reason().label();
    }

    /** Returns a sentence on the reason, such as the row that proves infeasibility or what failed; often empty. */
    public String detail() {
        return result.detail();
    }

    /** Returns the best solution. */
    public Optional<Solution> best() {
        return pool().stream().findFirst();
    }

    /** Returns the best solutions with distinct integer parts, best first, at most as many as the setting {@code pool}. */
    public List<Solution> pool() {
        return result.pool().stream()
                .map(incumbent -> new Solution(model, incumbent))
                .toList();
    }

    /** Returns an objective that no solution can beat, if one has been proven. */
    public OptionalDouble bound() {
        return result.bound();
    }

    /** Returns how long the search took. */
    public double seconds() {
        return result.seconds();
    }

    @Override
    public String toString() {
        return result.status().label() + " (" + reason() + ")"
                + best().map(best -> ": " + best).orElse("");
    }
}
