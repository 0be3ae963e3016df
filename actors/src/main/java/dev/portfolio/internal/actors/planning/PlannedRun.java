package dev.portfolio.internal.actors.planning;

import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.config.PlanningSettings;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Planning;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.ResultBuilder;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.amendment.Amendment;
import dev.portfolio.internal.model.util.Daemons;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * A run that stays close to a start, takes goals in order or fills a pool. It is a series of ordinary runs on amended models: one
 * for each goal, one that goes back to the start where that is free, and one for each alternative. Each starts from the last.
 */
public final class PlannedRun {
    /** The part of the budget that the best plan gets, if alternatives must be searched for too. */
    private static final double BEST_PLAN_SHARE = 0.5;

    private final Request request;
    private final Settings settings;
    private final Reference reference;
    private final Goals goals;
    private final Budget budget;
    private final LiveRun handle = new LiveRun();
    private final Stages stages;
    private final Leader leader;
    private final GoalSearch goalSearch;
    private final TieBreak tieBreak;

    private PlannedRun(Request asked, Reference reference, Function<Request, Optional<LiveRun>> engine) {
        this.reference = reference;
        request = asked.withWarnings(reference.warnings());
        settings = request.settings();
        goals = new Goals(request);
        budget = new Budget(request);
        stages = new Stages(request, goals, budget, handle, engine);
        leader = new Leader(request.model(), reference.restriction(), handle);
        goalSearch = new GoalSearch(request, reference, goals, budget, stages, leader, handle);
        tieBreak = new TieBreak(request, reference, goals, budget, stages);
    }

    /**
     * Returns a run that is ready to begin, unless an ordinary one does all that the request asks. The engine runs the stages, and
     * gives nothing once it is closed. Throws what {@link #validate} does.
     */
    public static Optional<PlannedRun> of(Request request, Function<Request, Optional<LiveRun>> engine) {
        Reference reference = new Reference(request);
        if (reference.integers().size() == 0
                && reference.restriction().isEmpty()
                && reference.warnings().isEmpty()
                && request.settings().get(PlanningSettings.GOALS).isEmpty()
                && request.settings().get(RunSettings.POOL) == 1) {
            return Optional.empty();
        }
        return Optional.of(new PlannedRun(request, reference, engine));
    }

    public LiveRun handle() {
        return handle;
    }

    /** Returns once the first stage is under way. The rest happens on a thread of the run's own. */
    public void begin() {
        handle.standFor(goalSearch::checkpoint, stages::statistics);
        Daemons.start("stages", this::complete);
        stages.begun().join();
    }

    /** Throws a SettingException or an InputException if the model or the start lacks what the settings name. */
    public static void validate(Request request) {
        var unusedReference = new Reference(request);
        var unusedGoals = new Goals(request);
    }

    private void complete() {
        Result result;
        try {
            result = search();
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            stages.latest().ifPresent(LiveRun::stop);
            result = handle.soFar(Reason.FAILED, budget.seconds())
                    .detail("A stage of the run failed: " + e)
                    .build();
        }
        handle.publish(new Event.Finished(result));
        stages.begun().complete(null);
    }

    private Result search() {
        Result main = goalSearch.run((Alternatives.needTime(settings) ? BEST_PLAN_SHARE : 1) * (1 - tieBreak.share()));
        if (leader.plan().isEmpty()) {
            return withoutPlan(main);
        }
        boolean goesOn = goalSearch.isAtLastGoal() && !GoalSearch.endsTheRun(main);
        Result best = goesOn ? tieBreak.apply(main, goalSearch.amendment()) : main;
        best.best().ifPresent(leader::settle);
        PoolSearch pool = new PoolSearch(request, goals, budget, stages, leader, goalSearch);
        pool.begin(best, main);
        Optional<Reason> cut = goesOn ? pool.search() : Optional.empty();
        return withPlans(main, pool, cut);
    }

    private Result withoutPlan(Result main) {
        ResultBuilder result = main.toBuilder().bound(leader.bound());
        boolean restricted = !reference.limits().isEmpty();
        String note = Notes.restriction(reference, false);
        if (restricted && main.status() == Status.INFEASIBLE) {
            Stage plain = Stage.of(request.source().objective(), Amendment.NONE, settings, reference.point());
            Diagnosis diagnosis = Diagnosis.of(reference, plain, stages, budget);
            restricted = diagnosis.restricted();
            result.detail((diagnosis.sentence() + " " + main.detail()).strip());
            note = "";
        }
        return finish(
                result.planning(
                        new Planning(null, restricted, List.of(), null, note.isEmpty() ? List.of() : List.of(note))),
                main.reason());
    }

    /** The pool's search was cut short for a reason, or not at all. */
    private Result withPlans(Result main, PoolSearch pool, Optional<Reason> cut) {
        List<Incumbent> plans = pool.finish();
        boolean optimal = goalSearch.proven().stream().allMatch(proven -> proven) && !pool.hasNewBest();
        Status status =
                main.status() == Status.UNBOUNDED ? Status.UNBOUNDED : optimal ? Status.OPTIMAL : Status.FEASIBLE;
        Reason reason = cut.orElse(goalSearch.reason(main));
        ResultBuilder result = main.toBuilder()
                .status(status)
                .reason(reason)
                .pool(plans)
                .bound(status == Status.UNBOUNDED ? OptionalDouble.empty() : leader.bound())
                .leastViolating(Optional.empty())
                .prices(pool.priced().prices())
                .whyNoPrices(pool.priced().whyNoPrices())
                .planning(planning(plans, pool.status()));
        return finish(result, reason);
    }

    private Planning planning(List<Incumbent> plans, Planning.PoolStatus pool) {
        double[] best = plans.get(0).point();
        List<String> notes = new ArrayList<>();
        Integer changes = null;
        if (reference.integers().size() > 0) {
            changes = reference.integers().differences(best);
            notes.add(Notes.changes(changes, reference.integers().size()));
        }
        boolean restricted = !reference.restriction().isEmpty();
        if (restricted) {
            notes.add(Notes.restriction(reference, true));
        }
        List<Planning.Goal> reached = new ArrayList<>();
        for (int k = 0; k < settings.get(PlanningSettings.GOALS).size(); k++) {
            int objno = goals.order().get(k);
            reached.add(new Planning.Goal(
                    objno, goals.value(objno, best), goalSearch.proven().get(k)));
        }
        if (!reached.isEmpty()) {
            notes.add(Notes.goals(reached));
        }
        int wanted = settings.get(RunSettings.POOL);
        if (wanted > 1) {
            notes.add(Notes.pool(pool, plans.size(), wanted));
        }
        if (!reference.restriction().distances().isEmpty() || (wanted > 1 && pool == Planning.PoolStatus.PROVEN)) {
            Notes.reach(request.model()).ifPresent(notes::add);
        }
        return new Planning(changes, restricted, List.copyOf(reached), wanted > 1 ? pool : null, List.copyOf(notes));
    }

    private Result finish(ResultBuilder result, Reason reason) {
        boolean cutIn = reason == Reason.INTERRUPTED
                || stages.halt().filter(why -> why != Reason.WORK).isPresent();
        return stages.totals()
                .into(result, cutIn)
                .seconds(budget.seconds())
                .work(budget.work())
                .trace(leader.trace())
                .build();
    }
}
