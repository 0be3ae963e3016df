package dev.portfolio.internal.actors.explain;

import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.actors.pool.Loads;
import dev.portfolio.internal.actors.pool.WorkerTask;
import dev.portfolio.internal.config.Durations;
import dev.portfolio.internal.config.ExplainSettings;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Explanation;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.conflict.Conflict;
import dev.portfolio.internal.model.conflict.NearestPlan;
import dev.portfolio.internal.model.conflict.Softness;
import dev.portfolio.internal.model.util.Daemons;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/**
 * Explains one model. One worker looks for a conflict, and the others for the plan of least violation, whose violated
 * rows tell the first where to look. A verified solution from either ends both, and overrules any conflict.
 */
public final class Explainer {

    private final Request request;
    private final Launcher launcher;
    private final Checker checker;
    private final Softness softness;
    private final CompletableFuture<double[]> solution = new CompletableFuture<>();
    private final List<String> remarks = new CopyOnWriteArrayList<>();
    private volatile Optional<Conflict> conflict = Optional.empty();

    public Explainer(Request request, Launcher launcher) {
        this.request = request.withSettings(ExplainSettings.searchOf(request.settings()));
        this.launcher = launcher;
        checker = new Checker(request.model());
        softness = new Softness(
                request.model(),
                request.settings().get(ExplainSettings.SOFT),
                request.settings().get(ExplainSettings.HARD));
    }

    /** Returns when both searches have ended, the time is up, the stop has come, or this thread is interrupted. */
    public Explanation explain(Function<Request, LiveRun> engine, CompletionStage<?> stop) {
        int workers = RunSettings.workers(request.settings());
        WorkerTask running = new WorkerTask(
                launcher, Loads.forTask(request), new Order.Explain(request.settings(), secondsLeft()), this::hear);
        LeastViolation least = new LeastViolation(
                request, softness, Math.max(1, workers - 1), engine, point -> consider(point, running));
        CompletableFuture<Void> planEnded = CompletableFuture.runAsync(least::search, Daemons.executor("explain"));
        CompletableFuture<Void> conflictEnded = running.end().thenAccept(end -> {
            running.close();
            if (end instanceof WorkerTask.End.Failed failed) {
                remarks.add("The search for a conflict ended early, because " + failed.cause() + ".");
            }
            if (workers > 1) {
                least.addWorker(launcher);
            }
        });
        await(CompletableFuture.anyOf(
                CompletableFuture.allOf(conflictEnded, planEnded), solution, stop.toCompletableFuture()));
        running.close();
        return conclude(least.finish());
    }

    private Explanation conclude(LeastViolation.Found found) {
        found.nearest().ifPresent(plan -> verify(plan.point()));
        if (solution.isDone()) {
            return explanation(
                    Status.FEASIBLE, Optional.empty(), Optional.of(new NearestPlan(solution.join(), List.of(), true)));
        }
        remarks.addAll(found.remarks());
        Optional<Conflict> proven = conflict;
        return proven.isPresent()
                ? explanation(Status.INFEASIBLE, proven, found.nearest())
                : explanation(Status.UNKNOWN, found.suspects(), found.nearest());
    }

    private Explanation explanation(Status status, Optional<Conflict> found, Optional<NearestPlan> nearest) {
        return new Explanation(status, found, nearest, List.copyOf(remarks), elapsed());
    }

    private void hear(Report report) {
        if (report instanceof Report.Conflicting conflicting) {
            conflict = Optional.of(conflicting.conflict());
        } else if (report instanceof Report.Noted noted && noted.notes().get(0) instanceof Note.Found found) {
            verify(found.solution().point());
        }
    }

    private void consider(double[] point, WorkerTask running) {
        verify(point);
        running.relay(new Order.Relay(List.of(new Note.NearMiss(point)), OptionalLong.empty()));
    }

    private void verify(double[] point) {
        Verdict verdict = checker.check(point);
        if (verdict.isFeasible()) {
            solution.complete(verdict.point());
        }
    }

    private void await(CompletableFuture<?> end) {
        try {
            if (Durations.isUnlimited(secondsLeft())) {
                end.get();
            } else {
                end.get(RunContext.duration(secondsLeft()).toNanos(), TimeUnit.NANOSECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (TimeoutException | ExecutionException e) {
            // What has been found by now is the answer.
        }
    }

    private double secondsLeft() {
        return request.settings().get(RunSettings.TIME) - elapsed();
    }

    private double elapsed() {
        return (System.nanoTime() - request.origin()) * 1e-9;
    }
}
