package dev.portfolio.internal.actors.planning;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Planning.PoolStatus;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.amendment.Amendment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The stages that fill the pool. Each searches the last goal's model without the surroundings of the plans that are chosen. */
final class PoolSearch {
    private final Request request;
    private final Goals goals;
    private final Budget budget;
    private final Stages stages;
    private final Leader leader;
    private final GoalSearch goalSearch;
    private final Amendment searched;
    private final Alternatives pool;

    /** The result of the stage that gave the best plan. */
    private Result priced = Result.builder(Status.UNKNOWN, Reason.TIME).build();

    private boolean newBest;

    PoolSearch(Request request, Goals goals, Budget budget, Stages stages, Leader leader, GoalSearch goalSearch) {
        this.request = request;
        this.goals = goals;
        this.budget = budget;
        this.stages = stages;
        this.leader = leader;
        this.goalSearch = goalSearch;
        searched = goalSearch.amendment();
        int objno = goalSearch.objno();
        pool = new Alternatives(
                request.model(), request.settings(), point -> goals.minimised(objno, point) + searched.cost(point));
    }

    /** Takes the leading plan with the result that prices it, what the search passed on its way, and what an earlier turn chose. */
    void begin(Result best, Result main) {
        priced = best;
        pool.choose(leader.plan().orElseThrow(), !goalSearch.proven().contains(false));
        Progress earlier = goalSearch.progress();
        List<Incumbent> restored = earlier.alternatives().stream()
                .flatMap(plan -> stages.verified(plan).stream())
                .toList();
        boolean sameBest = !restored.isEmpty() && !pool.keepsDistance(restored.get(0));
        if (sameBest) {
            restored.forEach(plan -> pool.choose(plan, earlier.proven()));
        }
        pool.consider(restored);
        pool.consider(main.pool());
        pool.chooseTies();
    }

    /** Searches until the pool is complete, and returns the reason if something cuts that short. */
    Optional<Reason> search() {
        boolean shared = Alternatives.needTime(request.settings());
        int failures = 0;
        while (true) {
            if (!shared && !pool.isProven()) {
                pool.fillUp();
            }
            if (pool.missing() == 0) {
                return Optional.empty();
            }
            goalSearch.update(progress -> progress.withAlternatives(pool.plans(), pool.isProven()));
            if (stages.halt().isPresent()) {
                return stages.halt();
            }
            // After a stage that found nothing, the next has twice its share.
            double parts = shared ? Math.max(1, pool.missing() / Math.pow(2, failures)) : 1;
            Result result = stages.run(
                    stage(failures), Math.max(budget.left() / parts, 2 * TieBreak.setUp(request.model())), event -> {});
            boolean limited = result.reason() == Reason.TIME || result.reason() == Reason.WORK;
            if (GoalSearch.endsTheRun(result)) {
                pool.consider(result.pool());
                return stages.halt();
            } else if (take(result)) {
                failures = 0;
            } else if (limited) {
                failures++;
            } else {
                return pool.missing() > 0 ? Optional.of(result.reason()) : Optional.empty();
            }
            if (limited && (parts == 1 || pool.missing() == 0)) {
                return Optional.of(result.reason());
            }
        }
    }

    /** Returns the pool, best first. */
    List<Incumbent> finish() {
        pool.fillUp();
        List<Incumbent> plans = new ArrayList<>(pool.plans());
        if (!plans.get(0).equals(leader.plan().orElseThrow())) {
            lead(plans.get(0), Result.builder(Status.UNKNOWN, Reason.TIME).build());
        }
        return List.copyOf(plans);
    }

    PoolStatus status() {
        return pool.status();
    }

    Result priced() {
        return priced;
    }

    /** Whether an alternative has beaten the plan of the goals' stages. */
    boolean hasNewBest() {
        return newBest;
    }

    private Stage stage(int failures) {
        Stage stage = Stage.of(
                        goals.last(), pool.excludedFrom(searched), request.settings(), Optional.of(pool.nextStart()))
                .withoutTarget()
                .with(RunSettings.POOL, pool.missing())
                .with(RunSettings.SEED, request.settings().get(RunSettings.SEED) + failures);
        return goalSearch.proven().contains(false) ? stage : stage.with(RunSettings.DUALS, false);
    }

    /** Says whether the stage gave the pool a plan. */
    private boolean take(Result result) {
        if (result.status() == Status.INFEASIBLE) {
            pool.bound(Double.POSITIVE_INFINITY);
        }
        result.bound().ifPresent(bound -> pool.bound(goals.model(goals.last()).flipIfMaximising(bound)));
        Optional<Incumbent> chosen = result.best().filter(plan -> pool.choose(plan, result.status() == Status.OPTIMAL));
        pool.consider(result.pool());
        pool.chooseTies();
        chosen.filter(pool.plans().get(0)::equals).ifPresent(plan -> lead(plan, result));
        return chosen.isPresent();
    }

    private void lead(Incumbent plan, Result from) {
        leader.announce(plan);
        priced = from;
        newBest = true;
    }
}
