package dev.portfolio.internal.cli.log;

import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlSource;

/** One way to show a run. All calls come from one thread. */
interface View {
    default void begin(NlSource source, Model model, int workers) {}

    /** Gets every event but the last. */
    default void show(Event event) {}

    /** Is called several times a second. */
    default void tick(double seconds) {}

    default void end(ClosingSummary summary) {}

    /** Is called last, also after a failure. */
    default void close() {}
}
