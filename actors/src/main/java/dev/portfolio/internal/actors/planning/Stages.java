package dev.portfolio.internal.actors.planning;

import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.amendment.AmendedModel;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.plan.Prices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a run's stages one after another on the engine's warm workers, and gives what they find in the user's terms: the run's
 * clock, the model's own variables, rows and objective. One thread runs the stages, and any may ask about them.
 */
final class Stages {
    private final Request request;
    private final Goals goals;
    private final Budget budget;
    private final LiveRun handle;
    private final Function<Request, Optional<LiveRun>> engine;
    private final Totals totals = new Totals();
    private final CompletableFuture<Void> begun = new CompletableFuture<>();
    private final Set<String> said = ConcurrentHashMap.newKeySet();
    private @Nullable Checker checker;
    private volatile @Nullable LiveRun current;
    private volatile Optional<LiveRun> latest = Optional.empty();
    private Optional<Reason> halt = Optional.empty();

    /** The engine gives nothing once it is closed. */
    Stages(Request request, Goals goals, Budget budget, LiveRun handle, Function<Request, Optional<LiveRun>> engine) {
        this.request = request;
        this.goals = goals;
        this.budget = budget;
        this.handle = handle;
        this.engine = engine;
        handle.stopAsked().thenRun(() -> latest.ifPresent(LiveRun::stop));
    }

    /**
     * Runs a stage for at most so much of the budget. The listener hears its solutions, and its bounds as they are. The result's
     * bound, too, is that of the stage's objective.
     */
    Result run(Stage stage, double amount, Consumer<Event> listener) {
        boolean first = latest.isEmpty();
        AmendedModel amended = new AmendedModel(goals.model(stage.objno()), stage.amendment(), goals::model);
        long origin = first ? request.origin() : System.nanoTime();
        Translation translation = new Translation(stage, amended, budget.secondsAt(origin), budget.work());
        Optional<LiveRun> submitted = engine.apply(new Request(
                sourceOf(stage),
                amended.model(),
                budget.limit(stage.settings(), amount, translation.seconds),
                stage.start().map(amended::lift),
                first ? request.warnings() : List.of(),
                origin,
                stage.checkpoint(),
                Optional.empty()));
        if (submitted.isEmpty()) {
            halt = Optional.of(Reason.INTERRUPTED);
            return Result.builder(Status.UNKNOWN, Reason.INTERRUPTED).build();
        }
        LiveRun run = submitted.get();
        current = run;
        latest = submitted;
        if (isStopAsked()) {
            run.stop();
        }
        if (run.best().isEmpty()) {
            begun.complete(null);
        }
        run.listen(event -> {
                    translation.forward(event, first, listener);
                    if (event instanceof Event.Improved) {
                        begun.complete(null);
                    }
                })
                .toCompletableFuture()
                .join();
        Result result = run.await();
        synchronized (this) {
            totals.add(result, translation.seconds);
            current = null;
        }
        budget.charge(result);
        if (result.reason() == Reason.FAILED) {
            halt = Optional.of(Reason.FAILED);
        }
        return translation.of(result);
    }

    /** Completes when the first stage is under way, and a start that is feasible has been announced. */
    CompletableFuture<Void> begun() {
        return begun;
    }

    /** Returns why no further stage may begin, if that is so. */
    Optional<Reason> halt() {
        if (halt.isPresent() || isStopAsked()) {
            return halt.or(() -> Optional.of(Reason.INTERRUPTED));
        }
        return budget.isSpent() ? Optional.of(budget.isOutOfTime() ? Reason.TIME : Reason.WORK) : Optional.empty();
    }

    /** Returns the stage that is under way, or else the last. */
    Optional<LiveRun> latest() {
        return latest;
    }

    synchronized List<Result.HeuristicStatistics> statistics() {
        LiveRun run = current;
        return totals.statisticsWith(run == null ? List.of() : run.statistics());
    }

    Totals totals() {
        return totals;
    }

    /** Returns a point as a solution of the user's model, if it is one. */
    synchronized Optional<Incumbent> verified(Incumbent found) {
        if (checker == null) {
            checker = new Checker(request.model());
        }
        return Optional.of(found.point())
                .filter(point -> point.length == request.model().variableCount())
                .map(checker::check)
                .filter(Verdict::isFeasible)
                .map(verdict -> new Incumbent(
                        found.seconds(),
                        request.model().flipIfMaximising(verdict.objective()),
                        found.heuristic(),
                        verdict.point(),
                        found.work()));
    }

    private boolean isStopAsked() {
        return handle.stopAsked().toCompletableFuture().isDone();
    }

    /** The workers may have parsed the user's own source already, which they know by its identity. */
    private NlSource sourceOf(Stage stage) {
        return isOriginal(stage)
                ? request.source()
                : request.source().withObjective(stage.objno()).amended(stage.amendment());
    }

    private boolean isOriginal(Stage stage) {
        return stage.objno() == request.source().objective()
                && stage.amendment().isEmpty();
    }

    private final class Translation {
        private final Stage stage;
        private final AmendedModel amended;

        /** Where the run's clocks stood when the stage's began. */
        private final double seconds;

        private final double work;

        Translation(Stage stage, AmendedModel amended, double seconds, double work) {
            this.stage = stage;
            this.amended = amended;
            this.seconds = seconds;
            this.work = work;
        }

        /** Of later stages' remarks only new warnings count. The rest speak of starts that the user never gave. */
        void forward(Event event, boolean withRemarks, Consumer<Event> listener) {
            double now = seconds + event.seconds();
            if (event instanceof Event.Improved improved) {
                of(improved.incumbent()).ifPresent(plan -> listener.accept(new Event.Improved(plan)));
            } else if (event instanceof Event.Bound bound) {
                listener.accept(new Event.Bound(now, bound.value()));
            } else if (event instanceof Event.WorkerLost lost) {
                handle.publish(new Event.WorkerLost(now, lost.worker(), lost.cause()));
            } else if (event instanceof Event.Retired retired) {
                handle.publish(new Event.Retired(now, retired.heuristic(), retired.cause()));
            } else if (event instanceof Event.Remark remark
                    && (withRemarks || remark.warning())
                    && said.add(remark.text())) {
                handle.publish(new Event.Remark(now, remark.text(), remark.warning()));
            }
        }

        Result of(Result result) {
            Model model = request.model();
            return result.toBuilder()
                    .pool(result.pool().stream()
                            .flatMap(found -> of(found).stream())
                            .toList())
                    .leastViolating(result.leastViolating().map(amended::project))
                    .prices(result.prices()
                            .map(prices -> new Prices(
                                    Arrays.copyOf(
                                            prices.duals(), model.constraints().size()),
                                    amended.project(prices.reducedCosts()))))
                    .build();
        }

        private Optional<Incumbent> of(Incumbent found) {
            Incumbent shifted = new Incumbent(
                    seconds + found.seconds(),
                    found.objective(),
                    found.heuristic(),
                    amended.project(found.point()),
                    work + found.work());
            return isOriginal(stage) ? Optional.of(shifted) : verified(shifted);
        }
    }
}
