package dev.portfolio.internal.bench.run;

import dev.portfolio.internal.actors.Coordinator;
import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.actors.pool.WorkerLink;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Engine;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.RunHandle;
import dev.portfolio.internal.heuristics.Note;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.NlWriter;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/**
 * Simulated workers in memory, around the real actors. They take turns to offer a solution, each better than the last, which is
 * the blackboard's worst case: it verifies every one and relays it to all the others.
 */
public final class Crowd {
    /** Verified solutions a second, and the microseconds from an offer until another worker has it. */
    public record Figures(double perSecond, Histogram delays) {}

    private static final int MOST_OUTSTANDING = 8;
    private static final double HIGHEST = 1e9;
    private static final int DIGITS = 3;

    private final int size;
    private final NlSource source;
    private final Model model;

    public Crowd(int size, int variables) {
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
    }

    /** Offers solutions at a rate, or as fast as they are verified if that is less. At most 8 s, or the workers seem hung. */
    public Figures offer(double perSecond, double seconds) {
        List<Consumer<Report>> voices = new CopyOnWriteArrayList<>();
        Histogram delays = new ConcurrentHistogram(DIGITS);
        Settings settings = Settings.DEFAULTS
                .with(RunSettings.CORES.key(), Integer.toString(size))
                .with(RunSettings.OVERSUBSCRIBE.key(), "true")
                .with(RunSettings.HEURISTICS.key(), "jump");
        Launcher launcher = reports -> {
            voices.add(reports);
            return new Listener(reports, delays);
        };
        try (Engine engine = Coordinator.start(size, launcher);
                RunHandle run = engine.submit(Request.of(source, model, settings))) {
            voices.get(0).accept(offer(0));
            awaitVerified(run, 1);
            delays.reset();
            long began = System.nanoTime();
            int offers = 1;
            for (; System.nanoTime() - began < seconds * 1e9; offers++) {
                LockSupport.parkNanos(began + (long) (offers / perSecond * 1e9) - System.nanoTime());
                voices.get(offers % size).accept(offer(offers));
                awaitVerified(run, offers - MOST_OUTSTANDING);
            }
            awaitVerified(run, offers);
            return new Figures((offers - 1) / ((System.nanoTime() - began) * 1e-9), delays.copy());
        }
    }

    private Report offer(int number) {
        double[] point = new double[model.variableCount()];
        Arrays.fill(point, HIGHEST - number);
        return new Report.Noted(
                List.of(new Note.Found(new Solution(point, point[0]))), OptionalLong.of(System.nanoTime()));
    }

    private static void awaitVerified(RunHandle run, int offers) {
        while (run.statistics().stream()
                        .mapToLong(Result.HeuristicStatistics::found)
                        .sum()
                < offers) {
            if (run.result().toCompletableFuture().isDone()) {
                throw new IllegalStateException(
                        "The simulated run ended early: " + run.await().detail());
            }
            LockSupport.parkNanos(200_000);
        }
    }

    private record Listener(Consumer<Report> reports, Histogram delays) implements WorkerLink {
        @Override
        public void send(Order order) {
            if (order instanceof Order.Relay relay) {
                relay.foundAt().ifPresent(at -> delays.recordValue((System.nanoTime() - at) / 1000));
            } else if (order instanceof Order.Assign assign) {
                reports.accept(new Report.Began(assign.heuristic(), true));
            } else if (order instanceof Order.Close) {
                reports.accept(new Report.Closed());
            }
        }

        @Override
        public void kill() {
            // There is no process to end.
        }
    }
}
