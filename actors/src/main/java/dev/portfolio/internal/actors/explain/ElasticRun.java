package dev.portfolio.internal.actors.explain;

import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.conflict.Conflict;
import dev.portfolio.internal.model.conflict.ElasticModel;
import dev.portfolio.internal.model.conflict.NearestPlan;
import dev.portfolio.internal.model.conflict.Softness;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.NlWriter;
import dev.portfolio.internal.model.io.nl.NlOrder;
import dev.portfolio.internal.model.plan.Prices;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One step of the search for the plan of least violation, which is an ordinary run on an {@link ElasticModel}. Thread-safe. */
final class ElasticRun {
    private final Model original;

    private final ElasticModel elastic;
    private final NlOrder order;
    private final LiveRun run;

    /** Begins a run on the elastic model, or on a part of it with the same variables. */
    ElasticRun(Request request, ElasticModel elastic, Model searched, Function<Request, LiveRun> engine) {
        original = request.model();
        this.elastic = elastic;
        NlWriter writer = new NlWriter(searched);
        order = writer.order();
        NlSource source = writer.toSource(request.source().name());
        Request run = Request.of(source, source.parse(), request.settings()).withOrigin(request.origin());
        this.run = engine.apply(request.start()
                .map(start -> run.withStart(order.toFile(elastic.withOpenSlacks(start))))
                .orElse(run));
    }

    /** The listener hears each better point, in the original's variables. */
    void listen(Consumer<double[]> listener) {
        run.listen(event -> {
            if (event instanceof Event.Improved improved) {
                listener.accept(inOriginal(improved.incumbent()));
            }
        });
    }

    double[] inOriginal(Incumbent incumbent) {
        return elastic.project(order.toModel(incumbent.point()));
    }

    /** Returns when the run has ended, or after that long. */
    void await(double seconds) {
        run.result()
                .thenApply(ended -> true)
                .toCompletableFuture()
                .completeOnTimeout(false, (long) (seconds * 1e3), TimeUnit.MILLISECONDS)
                .join();
    }

    boolean hasEnded() {
        return run.result().toCompletableFuture().isDone();
    }

    boolean hasPlan() {
        return run.best().isPresent();
    }

    void addWorker(Launcher launcher) {
        run.join(launcher);
    }

    /** Stops the run if it is still under way, and returns its end. */
    Result finish() {
        run.stop();
        return run.await();
    }

    Optional<NearestPlan> nearest(Result result, Softness softness, boolean earlierStagesRefuted) {
        return result.best()
                .map(Incumbent::point)
                .map(point -> elastic.nearestPlan(
                        order.toModel(point),
                        softness::scale,
                        earlierStagesRefuted && result.status() == Status.OPTIMAL));
    }

    /** Returns what the plan misses, and what its prices say is in the way with its integers as they are. */
    Conflict suspects(NearestPlan plan, Optional<Prices> prices) {
        double[] duals = prices.map(known -> order.rowsToModel(known.duals()))
                .orElse(new double[original.constraints().size()]);
        double[] costs =
                prices.map(known -> order.toModel(known.reducedCosts())).orElse(new double[original.variableCount()]);
        double[] point = plan.point();
        return new Conflict(
                IntStream.concat(
                                plan.misses().stream().mapToInt(NearestPlan.Miss::row),
                                IntStream.range(0, duals.length).filter(i -> duals[i] != 0))
                        .sorted()
                        .distinct()
                        .toArray(),
                new int[0],
                IntStream.range(0, point.length)
                        .filter(j -> costs[j] > 0 && point[j] <= original.lower()[j])
                        .toArray(),
                IntStream.range(0, point.length)
                        .filter(j -> costs[j] < 0 && point[j] >= original.upper()[j])
                        .toArray(),
                IntStream.range(0, point.length)
                        .filter(j -> costs[j] != 0 && original.integer()[j])
                        .toArray(),
                false,
                false);
    }
}
