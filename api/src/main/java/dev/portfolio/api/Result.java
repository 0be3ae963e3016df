package dev.portfolio.api;

import dev.portfolio.internal.engine.ResultSol;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** How a search ended. Immutable. */
public final class Result {
    private final Model model;
    private final int objno;
    private final dev.portfolio.internal.engine.Result result;

    Result(Model model, int objno, dev.portfolio.internal.engine.Result result) {
        this.model = model;
        this.objno = objno;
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
        TextFiles.write(file, new ResultSol("Portfolio", result).text(model.parsed(), objno));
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
