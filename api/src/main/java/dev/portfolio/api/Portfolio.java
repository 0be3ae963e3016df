package dev.portfolio.api;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Engine;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Request;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * A solver: worker processes that stay warm from one run to the next. Start one and keep it. It is thread-safe, and runs
 * may overlap; if together they ask for more workers than it has, it starts more for as long as they need them.
 */
public final class Portfolio implements AutoCloseable {
    private final Settings base;
    private final Engine engine;

    private Portfolio(Settings base) {
        this.base = base;
        engine = Engine.start(RunSettings.workers(base));
    }

    /** Starts a worker for each processor. It returns at once, and the workers boot in the background. */
    public static Portfolio start() {
        return new Portfolio(Settings.DEFAULTS);
    }

    /** Starts that many workers, at most one for each processor. Runs use them all unless their options say otherwise. */
    public static Portfolio start(int cores) {
        return new Portfolio(Settings.DEFAULTS.with(RunSettings.CORES.key(), Integer.toString(cores)));
    }

    /**
     * Starts a search, whose time counts from this call.
     *
     * @throws IllegalArgumentException if an option is not valid, or the start names no variable of the model
     * @throws IllegalStateException if this solver is closed
     */
    public Run submit(Model model, Options options) {
        Request request = model.request(base.overriddenBy(options.settings()));
        if (!options.startValues().isEmpty()) {
            request = request.withStart(model.point(options.startValues()));
        }
        System.Logger log = System.getLogger(Portfolio.class.getName());
        Stream.concat(request.source().warnings().stream(), request.warnings().stream())
                .forEach(warning -> log.log(System.Logger.Level.WARNING, warning));
        var run = engine.submit(request);
        run.listen(event -> {
            if (event instanceof Event.Remark remark) {
                log.log(remark.warning() ? System.Logger.Level.WARNING : System.Logger.Level.DEBUG, remark.text());
            }
        });
        return new Run(model, request, run);
    }

    /**
     * Finds out why a model has no solution, and waits for the answer: at most the options' time, and less once the
     * conflict is minimal and the plan of least violation has stopped improving. Interrupting the thread returns what is
     * known by then, with the interrupt flag set. The settings {@code explain.soft} and {@code explain.hard} name the rows that
     * give first, and never.
     *
     * @throws IllegalArgumentException if an option is not valid
     * @throws IllegalStateException if this solver is closed
     */
    public Explanation explain(Model model, Options options) {
        return new Explanation(
                model, engine.explain(model.request(base.overriddenBy(options.settings())), new CompletableFuture<>()));
    }

    /** Stops any runs, which keep their solutions, and ends the workers. They also end when the JVM does. */
    @Override
    public void close() {
        engine.close();
    }
}
