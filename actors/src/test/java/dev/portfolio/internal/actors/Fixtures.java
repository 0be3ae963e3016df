package dev.portfolio.internal.actors;

import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.NlWriter;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A model on which tests can tell every solution, and ways to wait for a run. */
final class Fixtures {
    /** The name of the ladder's variable, which is what the {@link Cast} look for. */
    static final String RUNG = "rung";

    private Fixtures() {}

    /** Minimise a whole number from 0 to 1000 that is at least 5. */
    static Request ladder(String... settings) {
        return ladder(false, settings);
    }

    /** When maximising, the objective is minus that number. */
    static Request ladder(boolean maximises, String... assignments) {
        ModelBuilder builder = new ModelBuilder();
        Expression rung = builder.integer(RUNG, 0, 1000);
        builder.atLeast("ground", rung, 5);
        // The parts that tests write for workers end with the search.
        String[] all =
                Stream.concat(Stream.of("duals=false"), Stream.of(assignments)).toArray(String[]::new);
        return request(maximises ? builder.maximise(rung.times(-1)) : builder.minimise(rung), all);
    }

    static Request request(ModelBuilder builder, String... assignments) {
        Settings settings = Settings.DEFAULTS.with("oversubscribe", "true").with("cores", "1");
        for (String assignment : assignments) {
            settings = settings.withAssignment(assignment);
        }
        return Request.of(new NlWriter(builder.build()).toSource("test.nl"), settings);
    }

    static <E extends Event> E next(LiveRun run, Class<E> kind, Predicate<E> wanted) {
        CompletableFuture<E> seen = new CompletableFuture<>();
        run.listen(event -> {
            if (kind.isInstance(event) && wanted.test(kind.cast(event))) {
                seen.complete(kind.cast(event));
            } else if (event instanceof Event.Finished finished) {
                seen.completeExceptionally(new AssertionError("No " + kind + " before " + finished));
            }
        });
        return seen.orTimeout(60, TimeUnit.SECONDS).join();
    }

    static Incumbent incumbent(LiveRun run, double objective) {
        return next(run, Event.Improved.class, event -> event.incumbent().objective() == objective)
                .incumbent();
    }

    static Result.HeuristicStatistics statistics(Result result, String heuristic) {
        return result.heuristics().stream()
                .filter(each -> each.name().equals(heuristic))
                .findFirst()
                .orElseThrow();
    }
}
