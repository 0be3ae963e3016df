package dev.portfolio.internal.cli.log;

import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.ResultJson;
import dev.portfolio.internal.model.Violation;
import java.io.PrintStream;

/** One flushed JSON object a line, and nothing else. */
record JsonView(PrintStream out) implements View {
    @Override
    public void show(Event event) {
        out.println(ResultJson.line(event));
        out.flush();
    }

    @Override
    public void end(ClosingSummary summary) {
        for (Violation violation : summary.violations()) {
            show(new Event.Remark(summary.result().seconds(), "At the nearest point, " + violation.describe() + "."));
        }
        show(new Event.Finished(summary.result()));
    }
}
