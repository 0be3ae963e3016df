package dev.portfolio.internal.cli.search;

import dev.portfolio.internal.cli.process.Exit;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Model;
import java.util.Optional;

/**
 * How a search ended.
 *
 * @param model empty if the search ended before the file had been parsed
 * @param saved whether every file is where it was asked for
 */
public record Ending(Result result, Optional<Model> model, boolean saved) {
    public int exitCode() {
        if (saved && result.best().isPresent()) {
            return Exit.FOUND;
        }
        return saved && result.reason() != Reason.FAILED ? Exit.NOT_FOUND : Exit.FAILURE;
    }
}
