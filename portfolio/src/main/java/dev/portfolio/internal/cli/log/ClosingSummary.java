package dev.portfolio.internal.cli.log;

import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Violation;
import java.nio.file.Path;
import java.util.List;

/**
 * All that there is to say at the end of a run.
 *
 * @param violations the worst of the point that came nearest, if there is no solution
 * @param written the files that hold something for the user
 */
public record ClosingSummary(Result result, List<Violation> violations, List<Path> written) {}
