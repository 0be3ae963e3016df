package dev.portfolio.internal.actors.explain;

import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.conflict.Conflict;
import dev.portfolio.internal.model.conflict.ElasticModel;
import dev.portfolio.internal.model.conflict.NearestPlan;
import dev.portfolio.internal.model.conflict.Softness;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The search for the plan of least violation. It lets the rows of one more {@link Softness.Stage} give whenever a run proves that those so far
 * are not enough, or finds no plan in its part of the time. On a large nonlinear model, the linear rows choose the integers first: a
 * search of the whole gets nowhere near the least violation in the time, and would blame the rows that its poor integers miss.
 * Thread-safe.
 */
final class LeastViolation {
    /** What is known at the end. The suspects are what stands in the way of the nearest plan. */
    record Found(Optional<NearestPlan> nearest, Optional<Conflict> suspects, List<String> remarks) {}

    /** A search that cannot prove its plan the least ends when it has not improved for this part of the budget. */
    private static final double STALL_SHARE = 0.3;

    private static final double LONGEST_STALL = 600;

    /** The part of the time left in which a stage that is not the last must find a plan. */
    private static final double FIRST_PLAN_SHARE = 0.6;

    /** The part of the time left for the linear rows alone, unless they have no plan by then. */
    private static final double LINEAR_SHARE = 0.35;

    /** With fewer variables and rows than this, the whole model is searched at once. */
    private static final int SMALL = 200;

    private static final double POLL_SECONDS = 0.05;

    private final Request request;
    private final Softness softness;
    private final Function<Request, LiveRun> engine;
    private final Consumer<double[]> listener;
    private final List<String> remarks = new ArrayList<>();
    private int workers;
    private @Nullable ElasticRun current;
    private boolean earlierStagesRefuted = true;
    private boolean currentHasAllRows;
    private boolean finished;

    /** The listener hears each better point. */
    LeastViolation(
            Request request,
            Softness softness,
            int workers,
            Function<Request, LiveRun> engine,
            Consumer<double[]> listener) {
        this.request = request;
        this.softness = softness;
        this.workers = workers;
        this.engine = engine;
        this.listener = listener;
    }

    /** Returns when the last run that is needed has ended. */
    void search() {
        try {
            List<Softness.Stage> stages = softness.stages();
            for (int k = 0; k < stages.size() && !settles(stages.get(k), k + 1 == stages.size()); k++) {
                if (stages.get(k) == Softness.Stage.NAMED) {
                    remarkOnSoftRows();
                }
            }
        } catch (CancellationException finishedMeanwhile) {
            // What has been found by now is the answer.
        } catch (RuntimeException e) {
            remark("There is no plan of least violation: " + e.getMessage());
        }
    }

    synchronized void addWorker(Launcher launcher) {
        workers++;
        if (current != null && !finished) {
            current.addWorker(launcher);
        }
    }

    /** Stops the search if it is still under way. */
    synchronized Found finish() {
        finished = true;
        ElasticRun run = current;
        if (run == null) {
            return new Found(Optional.empty(), Optional.empty(), List.copyOf(remarks));
        }
        Result result = run.finish();
        if (result.reason() == Reason.FAILED) {
            remark("The search for the plan of least violation failed. " + result.detail());
        } else if (result.status() == Status.INFEASIBLE && softness.hasHardRows()) {
            remark("There is no plan of least violation: the hard rows cannot hold together. Make fewer rows hard.");
        } else if ((result.best().isEmpty() || !currentHasAllRows) && result.status() != Status.INFEASIBLE) {
            remark("No plan of least violation was found in the time.");
        }
        Optional<NearestPlan> nearest =
                currentHasAllRows ? run.nearest(result, softness, earlierStagesRefuted) : Optional.empty();
        return new Found(
                nearest,
                nearest.filter(plan -> !plan.misses().isEmpty()).map(plan -> run.suspects(plan, result.prices())),
                List.copyOf(remarks));
    }

    /** Runs a stage, and returns whether no further one is wanted. */
    private boolean settles(Softness.Stage stage, boolean last) {
        double[] costs = softness.costs(stage);
        ElasticModel elastic = new ElasticModel(request.model(), row -> costs[row]);
        double giveUpAt = last ? 0 : (1 - FIRST_PLAN_SHARE) * secondsLeft();
        Request whole = Request.of(request.source(), request.model(), request.settings())
                .withOrigin(request.origin());
        Optional<Model> linear = request.model().size() < SMALL ? Optional.empty() : elastic.linearPart();
        if (linear.isPresent()) {
            ElasticRun first = begin(whole, elastic, linear.get(), false);
            first.await(LINEAR_SHARE * secondsLeft());
            while (!first.hasPlan() && !first.hasEnded() && secondsLeft() > giveUpAt) {
                first.await(POLL_SECONDS);
            }
            Result result = first.finish();
            if (result.best().isPresent()) {
                whole = whole.withStart(first.inOriginal(result.best().get()));
                // Every nonlinear row can then give, so there is a plan to be found.
                giveUpAt = stage == Softness.Stage.NAMED ? giveUpAt : 0;
            } else if (!last) {
                return !giveUp(result);
            }
        }
        ElasticRun run = begin(whole, elastic, elastic.model(), true);
        run.listen(listener);
        run.await(secondsLeft() - giveUpAt);
        if (run.hasPlan()) {
            run.await(secondsLeft());
        }
        Result result = run.finish();
        return last || result.best().isPresent() || !giveUp(result);
    }

    /** @throws CancellationException if the search has been finished */
    private ElasticRun begin(Request whole, ElasticModel elastic, Model searched, boolean hasAllRows) {
        if (!isOver()) {
            ElasticRun run = new ElasticRun(whole.withSettings(settings(hasAllRows)), elastic, searched, engine);
            if (adopt(run, hasAllRows)) {
                return run;
            }
            run.finish();
        }
        throw new CancellationException();
    }

    private synchronized boolean adopt(ElasticRun run, boolean hasAllRows) {
        current = run;
        currentHasAllRows = hasAllRows;
        return !finished;
    }

    private synchronized boolean isOver() {
        return finished || secondsLeft() <= 0;
    }

    private synchronized boolean giveUp(Result result) {
        earlierStagesRefuted &= result.status() == Status.INFEASIBLE;
        current = null;
        return !isOver();
    }

    private double secondsLeft() {
        return request.settings().get(RunSettings.TIME) - (System.nanoTime() - request.origin()) * 1e-9;
    }

    private synchronized Settings settings(boolean priced) {
        double stall = Math.min(LONGEST_STALL, STALL_SHARE * request.settings().get(RunSettings.TIME));
        return request.settings()
                .with(RunSettings.CORES.key(), Integer.toString(workers))
                .with(RunSettings.STALL.key(), Double.toString(stall))
                .with(RunSettings.DUALS.key(), Boolean.toString(priced))
                .with(RunSettings.TARGET.key(), "0");
    }

    private synchronized void remarkOnSoftRows() {
        remark((earlierStagesRefuted
                        ? "The soft rows alone cannot give enough"
                        : "No plan was found in which only the soft rows give")
                + ", so others may give too.");
    }

    private synchronized void remark(String sentence) {
        remarks.add(sentence);
    }
}
