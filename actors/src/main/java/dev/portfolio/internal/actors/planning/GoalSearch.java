package dev.portfolio.internal.actors.planning;

import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.config.PlanningSettings;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.amendment.Amendment;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The search for the best plan: a stage for each goal, in which the earlier goals are rows. The goals share the budget evenly, and
 * what one leaves goes to the others. It keeps the run's {@link Progress}.
 */
final class GoalSearch {
    private final Request request;
    private final Reference reference;
    private final Goals goals;
    private final Budget budget;
    private final Stages stages;
    private final Leader leader;
    private final LiveRun handle;

    /** Guarded by this, like the next two. */
    private Progress progress;

    /** The stage that came before the one under way, and how much of the budget was used by then; NaN between a goal's stages. */
    private Optional<LiveRun> before = Optional.empty();

    private double usedBefore = Double.NaN;
    private boolean lastProven;

    /** Why a goal's stage ended without a proof. */
    private Optional<Reason> unproven = Optional.empty();

    GoalSearch(
            Request request,
            Reference reference,
            Goals goals,
            Budget budget,
            Stages stages,
            Leader leader,
            LiveRun handle) {
        this.request = request;
        this.reference = reference;
        this.goals = goals;
        this.budget = budget;
        this.stages = stages;
        this.leader = leader;
        this.handle = handle;
        Progress earlier = Progress.of(request.checkpoint());
        progress = earlier.reached().size() < goals.order().size() ? earlier : Progress.of(Optional.empty());
    }

    /** Whether nothing should follow a stage that ended so. */
    static boolean endsTheRun(Result stage) {
        return List.of(Reason.INTERRUPTED, Reason.FAILED, Reason.UNBOUNDED, Reason.TARGET)
                .contains(stage.reason());
    }

    /** Uses at most a share of the budget, or more for want of any plan. Returns the last stage's result. */
    Result run(double share) {
        if (done() > 0) {
            leader.follow(new Event.Bound(budget.seconds(), progress().bound()));
        }
        while (true) {
            Result result = searchGoal(share / (goals.order().size() - done()));
            lastProven = result.status() == Status.OPTIMAL;
            boolean targetMet =
                    result.reason() == Reason.TARGET && !request.settings().get(RunSettings.FIRST);
            if (isAtLastGoal()
                    || leader.plan().isEmpty()
                    || (endsTheRun(result) && !targetMet)
                    || stages.halt().isPresent()) {
                return result;
            }
            if (!lastProven) {
                unproven = Optional.of(result.reason());
            }
            double slack = request.settings().get(PlanningSettings.GOALS_SLACK);
            double worst =
                    goals.limit(objno(), leader.plan().get().point(), slack).worst();
            update(known -> known.after(new Progress.Reached(worst, lastProven), leader.searchBound()));
        }
    }

    boolean isAtLastGoal() {
        return done() == goals.order().size() - 1;
    }

    /** Returns the number of the goal that the search has come to. */
    int objno() {
        return goals.order().get(done());
    }

    /** Returns the restriction and the limits of the goals before that one. */
    Amendment amendment() {
        Amendment amendment = reference.restriction();
        for (int k = 0; k < done(); k++) {
            amendment = amendment.with(new Amendment.GoalLimit(
                    goals.order().get(k), progress().reached().get(k).worst()));
        }
        return amendment;
    }

    /** Says for each goal whether its optimum is proven. */
    List<Boolean> proven() {
        return IntStream.range(0, goals.order().size())
                .mapToObj(k -> k < done() ? progress().reached().get(k).proven() : k == done() && lastProven)
                .toList();
    }

    /** Returns why the search ended. The last stage's proof is not the reason if another goal has none. */
    Reason reason(Result last) {
        if (!isAtLastGoal() && last.reason() != Reason.UNBOUNDED) {
            return stages.halt().orElse(last.reason());
        }
        return last.reason() == Reason.OPTIMAL && proven().contains(false)
                ? unproven.orElse(budget.countsWork() ? Reason.WORK : Reason.TIME)
                : last.reason();
    }

    synchronized Progress progress() {
        return progress;
    }

    synchronized void update(UnaryOperator<Progress> change) {
        progress = change.apply(progress);
    }

    synchronized Optional<byte[]> checkpoint() {
        Progress now = Double.isNaN(usedBefore) ? progress : progressInStage();
        boolean staged = goals.order().size() > 1
                || Alternatives.needTime(request.settings())
                || now.alternatives().size() > 1;
        return staged && (done() > 0 || now.stage().isPresent()) ? Optional.of(now.encode()) : now.stage();
    }

    private int done() {
        return progress().reached().size();
    }

    /** A goal's share counts what it had before a pause, or a job that is often paused would never reach its next goal. */
    private Result searchGoal(double share) {
        if (goals.order().size() > 1) {
            handle.publish(new Event.Remark(
                    budget.seconds(),
                    "Goal " + (done() + 1) + " of " + goals.order().size() + ": objective " + objno() + "."));
        }
        Result result = runStage(stage(), amount(share));
        boolean outOfShare = result.reason() == Reason.TIME || result.reason() == Reason.WORK;
        if (outOfShare && leader.plan().isEmpty() && stages.halt().isEmpty()) {
            // Nothing can follow without a plan. The seed changes, or the stage would fail in the same way again.
            long seed = request.settings().get(RunSettings.SEED) + 1;
            result = runStage(stage().with(RunSettings.SEED, seed).with(RunSettings.FIRST, true), budget.left());
            if (result.reason() == Reason.TARGET && !request.settings().get(RunSettings.FIRST)) {
                update(known -> known.inStage(-known.spent(), Optional.empty()));
                Result first = result;
                result = stages.halt()
                        .map(why -> first.toBuilder().reason(why).build())
                        .orElseGet(() -> runStage(stage(), amount(share)));
            }
        }
        return result;
    }

    private double amount(double share) {
        double spent = progress().spent();
        return Math.max(share * (budget.left() + spent) - spent, spent > 0 ? TieBreak.setUp(request.model()) : 0);
    }

    private Stage stage() {
        Amendment amendment = amendment();
        Optional<double[]> start = leader.plan()
                .map(Incumbent::point)
                .or(request::start)
                .or(() -> reference.point().filter(point -> !amendment.isEmpty()));
        Stage stage = Stage.of(objno(), amendment, request.settings(), start)
                .resuming(progress().stage());
        stage = done() > 0 ? stage.withoutTarget() : stage;
        return isAtLastGoal() ? stage : stage.with(RunSettings.DUALS, false).with(RunSettings.POOL, 1);
    }

    private Result runStage(Stage stage, double amount) {
        synchronized (this) {
            before = stages.latest();
            usedBefore = budget.used();
        }
        boolean firstGoal = done() == 0;
        Result result = stages.run(stage, amount, firstGoal ? leader::follow : leader::followPlans);
        synchronized (this) {
            progress = progressInStage();
            usedBefore = Double.NaN;
        }
        result.best().ifPresent(leader::settle);
        if (firstGoal) {
            leader.follow(new Event.Bound(budget.seconds(), result.bound().orElse(Double.NaN)));
        }
        return result;
    }

    private Progress progressInStage() {
        Optional<LiveRun> running = stages.latest().filter(run -> !before.equals(Optional.of(run)));
        return progress.inStage(budget.used() - usedBefore, running.flatMap(LiveRun::checkpoint));
    }
}
