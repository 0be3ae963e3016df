package dev.portfolio.internal.cli.search;

import dev.portfolio.internal.cli.log.ClosingSummary;
import dev.portfolio.internal.cli.log.RunLog;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Violation;
import dev.portfolio.internal.model.io.NlSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the files and the log in step: an objective is logged only once the .sol holds it or a better one, and nothing
 * is written after the end. Thread-safe.
 */
final class Recorder {
    private static final int WORST_SHOWN = 5;
    private static final double[] NO_POINT = {};

    private final SearchOrder order;
    private final Outputs outputs;
    private final RunLog log;

    /** Events that wait for the .sol to catch up. */
    private final List<Event> held = new ArrayList<>();

    private volatile @Nullable NlSource source;
    private @Nullable Model model;
    private double lastObjective = Double.NaN;
    private boolean warned;
    private boolean ended;

    Recorder(SearchOrder order, Outputs outputs, RunLog log) {
        this.order = order;
        this.outputs = outputs;
        this.log = log;
    }

    void read(NlSource read) {
        source = read;
    }

    /** Is called once all input has proved sound. Until then, the files of an earlier run are left alone. */
    synchronized void begin(NlSource read, Model parsed, int workers) {
        if (!ended) {
            model = parsed;
            log.begin(read, parsed, workers);
            outputs.discardStale();
            outputs.update(parsed, Optional.empty());
        }
    }

    /** Takes an event. An incumbent that is already beaten is not written, so a burst of them costs one write. */
    synchronized void accept(Event event, Optional<Incumbent> newest) {
        if (ended || model == null || event instanceof Event.Finished) {
            return;
        }
        if (event instanceof Event.Improved improved) {
            Incumbent incumbent = improved.incumbent();
            hold(incumbent);
            if (newest.isEmpty() || newest.get().objective() == incumbent.objective()) {
                update(model, incumbent);
                release();
            }
        } else if (held.isEmpty()) {
            log.show(event);
        } else {
            held.add(event);
        }
    }

    synchronized Ending end(Result result) {
        ended = true;
        List<Violation> violations = writeFiles(result);
        result.best().filter(best -> isNews(best.objective())).ifPresent(this::hold);
        release();
        Stream.of(order.sol(), order.json(), order.csv())
                .flatMap(Optional::stream)
                .filter(file -> result.best().isEmpty() && outputs.isStart(file))
                .forEach(file -> log.show(new Event.Remark(result.seconds(), file + " still holds the start.")));
        result.noteOnPrices()
                .filter(note -> order.settings().get(RunSettings.DUALS))
                .ifPresent(note -> log.show(new Event.Remark(result.seconds(), note)));
        if (model != null && result.needsExplaining()) {
            log.show(new Event.Remark(
                    result.seconds(), "To see which rows conflict: portfolio explain " + order.model()));
        }
        log.end(new ClosingSummary(result, violations, outputs.written()));
        return new Ending(result, Optional.ofNullable(model), !outputs.hasFailed());
    }

    /** Cleaning can leave the final plan a hair worse than the last that was logged. */
    private boolean isNews(double objective) {
        return model == null || !(model.flipIfMaximising(objective) >= model.flipIfMaximising(lastObjective));
    }

    private List<Violation> writeFiles(Result result) {
        NlSource read = source;
        if (read == null || model == null) {
            outputs.discardStale();
            outputs.finishUnloaded(Optional.ofNullable(read).flatMap(NlSource::header), result);
            return List.of();
        }
        List<Violation> violations = result.leastViolating().isEmpty()
                ? List.of()
                : new Checker(model).worstViolations(result.leastViolating().get(), WORST_SHOWN);
        outputs.finish(read, model, result, violations);
        return violations;
    }

    /** The log needs no point, and a stalled reader would otherwise keep them all alive. */
    private void hold(Incumbent found) {
        held.add(new Event.Improved(
                new Incumbent(found.seconds(), found.objective(), found.heuristic(), NO_POINT, found.work())));
        lastObjective = found.objective();
    }

    private void release() {
        held.forEach(log::show);
        held.clear();
    }

    private void update(Model parsed, Incumbent incumbent) {
        try {
            outputs.update(parsed, Optional.of(incumbent));
        } catch (InputException e) {
            if (!warned) {
                held.add(new Event.Remark(incumbent.seconds(), e.getMessage() + " The search goes on."));
            }
            warned = true;
        }
    }
}
