package dev.portfolio.internal.cli.log;

import dev.portfolio.internal.cli.process.Version;
import dev.portfolio.internal.config.Durations;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.text.Numbers;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The log that people read: the model, the progress, the heuristics that contributed, and the verdict. */
final class TextView implements View {
    private static final int FEW_HEURISTICS = 3;

    private final Screen screen;
    private final double budget;
    private final double work;
    private final ProgressTable progress;
    private boolean searching;

    TextView(Screen screen, double budget, double work) {
        this.work = work;
        this.screen = screen;
        this.budget = budget;
        progress = new ProgressTable(screen);
    }

    @Override
    public void begin(NlSource source, Model model, int workers) {
        int rows = model.constraints().size();
        int nonlinear = source.nonlinearRows(model);
        screen.print(Screen.Style.BOLD, "Portfolio " + Version.number());
        screen.print("Model   " + source.name() + ", " + Wording.sense(model));
        screen.print("Size    " + Wording.variables(model) + ", " + Wording.count(rows, "row")
                + Wording.parts(List.of("nonlinear"), nonlinear));
        screen.print("Search  " + Wording.count(workers, "worker")
                + (work > 0 ? ", " + Numbers.format(work) + " units of work each" : "")
                + (Durations.isUnlimited(budget) ? ", no time limit" : ", at most " + Wording.roundDuration(budget)));
        searching = true;
    }

    @Override
    public void show(Event event) {
        if (event instanceof Event.Improved improved) {
            progress.improved(improved.incumbent());
        } else if (event instanceof Event.Bound proven) {
            progress.bounded(proven.seconds(), proven.value());
        } else if (event instanceof Event.Remark remark) {
            notice(remark.text());
        } else if (event instanceof Event.WorkerLost lost) {
            notice("Worker " + (lost.worker() + 1) + " " + lost.cause() + ", and is being replaced.");
        } else if (event instanceof Event.Retired retired) {
            notice("The heuristic " + retired.heuristic() + " gets no more time: " + retired.cause());
        }
    }

    @Override
    public void tick(double seconds) {
        if (searching) {
            progress.tick(seconds);
        }
        String state = progress.standing().orElse(searching ? "no solution yet" : "reading the model");
        String clock = Wording.roundDuration(Math.floor(seconds))
                + (Durations.isUnlimited(budget) ? "" : " of " + Wording.roundDuration(budget));
        screen.progress(seconds / budget, clock + "  " + state);
    }

    @Override
    public void end(ClosingSummary summary) {
        Result result = summary.result();
        if (result.heuristics().stream().anyMatch(heuristic -> heuristic.slices() > 0)) {
            heuristics(result.heuristics());
        }
        screen.print("");
        if (!summary.violations().isEmpty()) {
            screen.print("At the point that came nearest:");
            summary.violations().forEach(violation -> screen.print("  " + violation.describe()));
        }
        if (!summary.written().isEmpty()) {
            screen.print(
                    "Wrote " + summary.written().stream().map(Path::toString).collect(Collectors.joining(", ")));
        }
        screen.print(Wording.ending(result));
        if (!result.detail().isEmpty()) {
            screen.print(result.detail());
        }
        result.planning().notes().forEach(screen::print);
        screen.print(result.best().isPresent() ? Screen.Style.GOOD : Screen.Style.BAD, verdict(result));
    }

    @Override
    public void close() {
        screen.clearProgress();
    }

    /** A few are all shown, since whoever chose them wants to know why one did nothing. */
    private void heuristics(List<Result.HeuristicStatistics> all) {
        Predicate<Result.HeuristicStatistics> shown = each -> all.size() <= FEW_HEURISTICS || each.improved() > 0;
        List<Result.HeuristicStatistics> rows = all.stream().filter(shown).toList();
        List<Result.HeuristicStatistics> rest =
                all.stream().filter(shown.negate()).toList();
        if (rows.isEmpty()) {
            screen.print("");
        } else {
            List<String> lines = Wording.heuristics(rows).toText().lines().toList();
            heading(lines.get(0));
            lines.stream().skip(1).forEach(screen::print);
        }
        if (!rest.isEmpty()) {
            screen.print(Screen.Style.FAINT, Wording.withoutImprovement(rest, !rows.isEmpty()));
        }
    }

    private void heading(String text) {
        screen.print("");
        screen.print(Screen.Style.FAINT, text);
    }

    private void notice(String text) {
        screen.print(Screen.Style.NOTICE, "Note    " + text);
    }

    private static String verdict(Result result) {
        StringBuilder text = new StringBuilder(Wording.status(result));
        result.best().ifPresent(best -> text.append(": objective ").append(Wording.objective(best.objective())));
        Wording.bound(result).ifPresent(value -> text.append(", bound ").append(Wording.objective(value)));
        result.gap().ifPresent(gap -> text.append(", gap ").append(Wording.percent(gap)));
        return text.toString();
    }
}
