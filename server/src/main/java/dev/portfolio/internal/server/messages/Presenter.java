package dev.portfolio.internal.server.messages;

import dev.portfolio.internal.engine.Explanation;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Violation;
import java.util.List;

/** Words a job's end as {@code portfolio run} and {@code portfolio explain} do. They belong to a module that is built later. */
public interface Presenter {
    /**
     * What a report shows.
     *
     * @param explanation empty if there is none
     */
    record Subject(
            String name,
            Model model,
            Result result,
            List<Violation> violations,
            List<String> warnings,
            String explanation) {}

    /** Returns a page of HTML. */
    String report(Subject job);

    String explanation(String name, Model model, Explanation explanation);
}
