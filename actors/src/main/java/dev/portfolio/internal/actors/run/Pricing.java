package dev.portfolio.internal.actors.run;

import dev.portfolio.internal.actors.context.PricingBudget;
import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.actors.pool.WorkerTask;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.plan.PricedPlan;
import dev.portfolio.internal.model.plan.Prices;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleFunction;

/**
 * What came of having a worker price a run's best solution.
 *
 * @param whyNone a phrase such as "there was no time", if there is a solution but no priced plan
 */
record Pricing(Optional<PricedPlan> plan, String whyNone) {
    /** Objectives this close are those of one solution, as the worker and the blackboard compute them. */
    private static final double SAME = 1e-9;

    /** With the same integers, objectives this close are those of one minimum, solved more or less exactly. */
    private static final double POLISHED = 1e-5;

    /** Completes within the time that {@link PricingBudget} allows, whatever the worker does. */
    static CompletionStage<Pricing> begin(RunContext run, Launcher launcher, Optional<Incumbent> best, Reason reason) {
        Model model = run.request().model();
        double seconds = run.pricingBudget().allowance(run.now(), reason == Reason.INTERRUPTED);
        if (best.isEmpty()) {
            return none("");
        } else if (!run.get(RunSettings.DUALS)) {
            return none("the setting duals is false");
        } else if (reason == Reason.UNBOUNDED || reason == Reason.FAILED) {
            return none(reason == Reason.FAILED ? "the run failed" : "the model is unbounded");
        } else if (model.objective().isConstant()) {
            Prices zeros = new Prices(new double[model.constraints().size()], new double[model.variableCount()]);
            return CompletableFuture.completedStage(
                    new Pricing(Optional.of(new PricedPlan(best.get().point(), zeros)), ""));
        }
        double[] point = best.get().point();
        DoubleFunction<Optional<Pricing>> early = tolerance -> run.handle()
                .earlyPrices()
                .of(model, point, model.flipIfMaximising(best.get().objective()), tolerance)
                .map(plan -> new Pricing(Optional.of(plan), ""));
        return early.apply(SAME)
                .map(CompletableFuture::completedStage)
                .orElseGet(() -> seconds > 0 ? ask(run, launcher, point, seconds) : none(Result.NO_TIME_FOR_PRICES))
                .thenApply(last ->
                        last.plan().isPresent() ? last : early.apply(POLISHED).orElse(last));
    }

    private static CompletionStage<Pricing> ask(RunContext run, Launcher launcher, double[] point, double seconds) {
        AtomicReference<PricedPlan> answer = new AtomicReference<>();
        Order.Price task = new Order.Price(run.request().settings(), seconds, point);
        WorkerTask running = new WorkerTask(launcher, run.load(), task, report -> {
            if (report instanceof Report.Priced priced) {
                answer.set(priced.plan());
            }
        });
        CompletableFuture<WorkerTask.End> end = running.end();
        giveUpAfter(seconds, end);
        run.handle().stopAsked().thenRun(() -> giveUpAfter(PricingBudget.AFTER_INTERRUPT, end));
        return end.thenApply(how -> {
            running.close();
            return answer.get() == null
                    ? new Pricing(Optional.empty(), cause(how))
                    : new Pricing(Optional.of(answer.get()), "");
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It returns the same future.
    private static void giveUpAfter(double seconds, CompletableFuture<WorkerTask.End> end) {
        end.completeOnTimeout(
                WorkerTask.End.OUT_OF_TIME, RunContext.duration(seconds).toNanos(), TimeUnit.NANOSECONDS);
    }

    private static String cause(WorkerTask.End end) {
        if (end instanceof WorkerTask.End.Failed failed) {
            return "their solve failed, because " + failed.cause();
        }
        return end instanceof WorkerTask.End.OutOfTime
                ? Result.NO_TIME_FOR_PRICES
                : "the solve with the integers fixed did not converge";
    }

    private static CompletionStage<Pricing> none(String why) {
        return CompletableFuture.completedStage(new Pricing(Optional.empty(), why));
    }
}
