package dev.portfolio.api;

import dev.portfolio.internal.engine.Planning;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.ResultJson;
import dev.portfolio.internal.engine.ResultSol;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** How a search ended. Immutable. */
public final class Result {
    private final Model model;
    private final int objno;

    /** The model with the objective that was chosen. */
    private final dev.portfolio.internal.model.Model searched;

    private final dev.portfolio.internal.engine.Result result;

    Result(Model model, Request request, dev.portfolio.internal.engine.Result result) {
        this.model = model;
        objno = request.source().objective();
        searched = request.model();
        this.result = result;
    }

    /** Returns what is known about the model. */
    public Status status() {
        return Status.valueOf(result.status().name());
    }

    /**
     * Returns why the search stopped: time, work, target, stall, gap, optimal, infeasible, unbounded, interrupted, exhausted or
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

    /** Returns {@code |objective - bound| / max(|objective|, 0.01)}, if there are a solution and a bound. */
    public OptionalDouble gap() {
        return result.gap();
    }

    /**
     * Returns a new map of each row's dual value by name: the rate at which the objective changes as the row's limit
     * rises, with the integers of the best solution fixed. It is empty if there is no solution, or if the solve for the duals
     * had no time or did not converge.
     */
    public Map<String, Double> duals() {
        return result.prices().map(prices -> model.byRow(prices.duals())).orElseGet(LinkedHashMap::new);
    }

    /** Like {@link #duals}, for the variables' bounds. */
    public Map<String, Double> reducedCosts() {
        return result.prices()
                .map(prices -> model.byVariable(prices.reducedCosts()))
                .orElseGet(LinkedHashMap::new);
    }

    /** Writes the .sol file that {@code portfolio run} would. */
    public void writeSol(Path file) {
        TextFiles.write(file, new ResultSol("Portfolio", result).text(searched, objno));
    }

    /** Returns how long the search took. */
    public double seconds() {
        return result.seconds();
    }

    /** Returns the units of work that each worker has done. */
    public double work() {
        return result.work();
    }

    /** Whether the same model and options give the same solutions again: the run had {@link Options#work}, and nothing cut in. */
    public boolean repeatable() {
        return result.repeatable();
    }

    /** Returns how many of the integers that the start names have another value in the best solution, if there are both. */
    public OptionalInt changes() {
        Integer changes = result.planning().changes();
        return changes == null ? OptionalInt.empty() : OptionalInt.of(changes);
    }

    /** Whether the status and the bound speak of the model as restricted by max-changes, change-cost or freeze. */
    public boolean restricted() {
        return result.planning().restricted();
    }

    /** Returns the best solution's value for each objective of the setting {@code goals}, in that order. */
    public List<Double> goals() {
        return result.planning().goals().stream().map(Planning.Goal::value).toList();
    }

    /** Whether it is proven that no solution which qualifies for the pool is better than its last or, if it is not full, missing. */
    public boolean poolProven() {
        Planning.PoolStatus pool = result.planning().pool();
        return pool == null ? status() == Status.OPTIMAL : pool == Planning.PoolStatus.PROVEN;
    }

    /** Returns what {@code portfolio run --json} writes, with the release, the settings and the model's hash for an audit. */
    public String toJson() {
        StringWriter text = new StringWriter();
        try {
            ResultJson.write(result, model.name(), searched, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    @Override
    public String toString() {
        return result.status().label() + " (" + reason() + ")"
                + best().map(best -> ": " + best).orElse("");
    }
}
