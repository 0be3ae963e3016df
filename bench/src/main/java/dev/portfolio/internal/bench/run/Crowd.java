package dev.portfolio.internal.bench.run;

import dev.portfolio.internal.actors.Coordinator;
import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Engine;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.RunHandle;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.NlWriter;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/**
 * Simulated workers on real sockets, around the real actors. They take turns to offer a solution, each better than the last, which is
 * the blackboard's worst case: it verifies every one, and all workers must hear of it or of a better one. Each has at most one offer on its way.
 */
public final class Crowd {
    /** Solutions a second that reached every worker, and the microseconds from an offer until another worker has it. */
    public record Figures(double perSecond, Histogram delays) {}

    private static final double HIGHEST = 1e9;
    private static final int DIGITS = 3;
    private static final long POLL_NANOS = 500_000;

    private final int size;
    private final int changed;
    private final NlSource source;
    private final Model model;

    /** The variable that is the objective. */
    private final int level;

    /** Each solution differs from the last in {@code changed} variables. */
    public Crowd(int size, int variables, int changed) {
        this.changed = Math.min(changed, variables);
        this.size = size;
        ModelBuilder builder = new ModelBuilder();
        Expression previous = builder.integer("level", 0, HIGHEST);
        builder.minimise(previous);
        for (int j = 1; j < variables; j++) {
            Expression next = builder.continuous("x" + j, 0, HIGHEST);
            builder.atLeast("row" + j, next.pow(2).minus(previous), -HIGHEST);
            previous = next;
        }
        source = new NlWriter(builder.build()).toSource("chain.nl");
        model = source.parse();
        level = IntStream.range(0, variables)
                .filter(j -> model.integer()[j])
                .findFirst()
                .orElseThrow();
    }

    /** Offers solutions at a rate, or as fast as they arrive if that is less. At most 8 s, or the workers seem hung. */
    public Figures offer(double perSecond, double seconds) {
        List<SimulatedWorker> workers = new CopyOnWriteArrayList<>();
        Histogram delays = new ConcurrentHistogram(DIGITS);
        Settings settings = Settings.DEFAULTS
                .with(RunSettings.CORES.key(), Integer.toString(size))
                .with(RunSettings.OVERSUBSCRIBE.key(), "true")
                .with(RunSettings.HEURISTICS.key(), "jump");
        Launcher launcher = reports -> {
            SimulatedWorker worker = new SimulatedWorker(reports, delays);
            workers.add(worker);
            return worker;
        };
        try (Engine engine = Coordinator.start(size, launcher);
                RunHandle run = engine.submit(Request.of(source, model, settings))) {
            double[] point = new double[model.variableCount()];
            Arrays.fill(point, HIGHEST);
            // A worker's first solution travels whole, which a long run does not notice.
            int offers = 0;
            for (; offers < size; offers++) {
                advance(point, offers);
                workers.get(offers).offer(new Solution(point, point[level]));
                awaitHeard(run, workers, offers);
            }
            delays.reset();
            long began = System.nanoTime();
            for (; System.nanoTime() - began < seconds * 1e9; offers++) {
                LockSupport.parkNanos(began + (long) ((offers - size) / perSecond * 1e9) - System.nanoTime());
                advance(point, offers);
                workers.get(offers % size).offer(new Solution(point, point[level]));
                awaitHeard(run, workers, offers + 1 - size);
            }
            awaitHeard(run, workers, offers - 1);
            return new Figures((offers - size) / ((System.nanoTime() - began) * 1e-9), delays.copy());
        }
    }

    /** The changes move through the model, as those of a neighbourhood search do. */
    private void advance(double[] point, int number) {
        for (int k = 0; k < changed - 1; k++) {
            point[(int) (((long) number * changed + k) % point.length)] = objective(number);
        }
        point[level] = objective(number);
    }

    private static double objective(int number) {
        return HIGHEST - 1 - number;
    }

    private static void awaitHeard(RunHandle run, List<SimulatedWorker> workers, int number) {
        CompletableFuture<Result> end = run.result().toCompletableFuture();
        while (workers.stream().anyMatch(worker -> worker.best() > objective(number))) {
            if (end.isDone()) {
                throw new IllegalStateException(
                        "The simulated run ended early: " + run.await().detail());
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
    }
}
