package dev.portfolio.internal.cli;

import dev.portfolio.internal.cli.explain.ExplanationText;
import dev.portfolio.internal.cli.report.RunReport;
import dev.portfolio.internal.engine.Explanation;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.server.messages.Presenter;
import java.util.Optional;

/** Lends the daemon the report and the explanation of the command line. */
final class JobPresenter implements Presenter {
    @Override
    public String report(Subject job) {
        return new RunReport(
                        job.name(),
                        Optional.of(job.model()),
                        job.result(),
                        job.violations(),
                        job.warnings(),
                        job.explanation())
                .toHtml();
    }

    @Override
    public String explanation(String name, Model model, Explanation explanation) {
        return new ExplanationText(name, Optional.of(model), explanation).toText();
    }
}
