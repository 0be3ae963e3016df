package dev.portfolio.internal.engine;

import dev.portfolio.internal.model.conflict.Conflict;
import dev.portfolio.internal.model.conflict.NearestPlan;
import java.util.List;
import java.util.Optional;

/**
 * Why a model has no solution, as far as that was found out.
 *
 * @param status infeasible with a proven conflict, feasible if a solution turned up after all, and otherwise unknown
 * @param nearest the plan of least violation; a solution if the model is feasible
 * @param remarks sentences for the user on what went wrong on the way
 */
public record Explanation(
        Status status,
        Optional<Conflict> conflict,
        Optional<NearestPlan> nearest,
        List<String> remarks,
        double seconds) {}
