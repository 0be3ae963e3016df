package dev.portfolio.internal.server.http;

import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Violation;
import java.util.List;

/** Makes the page of {@code portfolio run --report}, which belongs to a module that is built later. */
@FunctionalInterface
public interface ReportWriter {
    String html(String name, Model model, Result result, List<Violation> violations);
}
