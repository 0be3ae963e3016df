package dev.portfolio.internal.bench.campaign;

import dev.portfolio.internal.bench.results.Configuration;
import dev.portfolio.internal.bench.results.Decimals;
import dev.portfolio.internal.bench.results.RecordedRun;
import dev.portfolio.internal.bench.score.Score;
import dev.portfolio.internal.bench.score.Scoreboard;
import dev.portfolio.internal.config.Hardware;
import java.io.PrintWriter;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Prints a line for each run that ends, with an estimate of the time left. */
final class ProgressLog {
    private final PrintWriter out;
    private final int total;
    private final ToDoubleFunction<Configuration> machineShare;
    private final String format;
    private int done;

    /** Budgets and use are in seconds of the whole machine. */
    private double budgetLeft;

    private double budgetSpent;
    private double used;

    ProgressLog(PrintWriter out, int total, List<Trial> pending, ToDoubleFunction<Configuration> machineShare) {
        this.out = out;
        this.total = total;
        this.machineShare = machineShare;
        done = total - pending.size();
        int modelWidth = 1;
        int nameWidth = 1;
        for (Trial trial : pending) {
            budgetLeft += budgetOf(trial.configuration());
            modelWidth = Math.max(modelWidth, trial.instance().name().length());
            nameWidth = Math.max(nameWidth, trial.configuration().name().length());
        }
        format = "[%" + Integer.toString(total).length() + "d/%d] %-" + modelWidth + "s  %-" + nameWidth
                + "s  seed %d  %-44s %s";
    }

    void begin() {
        String resumed = done == 0 ? "" : ", " + done + " of them done earlier";
        String left = done == total ? "" : "; at most about " + duration(budgetLeft);
        out.println(total + (total == 1 ? " run" : " runs") + resumed + left);
        out.flush();
    }

    void ended(RecordedRun run) {
        double share = machineShare.applyAsDouble(run.configuration());
        double budget = budgetOf(run.configuration());
        done++;
        budgetLeft -= budget;
        budgetSpent += budget;
        used += share * run.measurement().wall();
        // Counting one more run that uses its whole budget keeps a quick first run from promising too much.
        double pace = (used + budget) / (budgetSpent + budget);
        String left = done == total ? "" : duration(budgetLeft * pace) + " left";
        String line = String.format(
                format, done, total, run.model(), run.configuration().name(), run.seed(), outcome(run), left);
        out.println(line.stripTrailing());
        out.flush();
    }

    /** Counted work takes longer where its workers share processors. */
    private double budgetOf(Configuration configuration) {
        double processors = configuration.countsWork() ? (double) configuration.cores() / Hardware.processors() : 0;
        return Math.max(machineShare.applyAsDouble(configuration), processors) * configuration.seconds();
    }

    private static String outcome(RecordedRun run) {
        if (!run.measurement().fault().isEmpty()) {
            return "FAULT: " + run.measurement().fault();
        }
        Score score = Scoreboard.of(List.of(run)).scores().get(0);
        return score.last()
                .map(step -> (run.reference() == null
                                ? "objective " + Decimals.significant(step.objective(), 8)
                                : "gap " + Decimals.percent(step.gap(), 2) + "  integral "
                                        + Decimals.fixed(score.integral(), 3))
                        + "  first " + Decimals.fixed(score.steps().get(0).seconds(), 2) + " s")
                .orElse("no solution (" + run.measurement().status() + ")");
    }

    private static String duration(double seconds) {
        long whole = (long) Math.ceil(seconds);
        if (whole >= 3600) {
            return whole / 3600 + " h " + whole % 3600 / 60 + " min";
        }
        return whole >= 60 ? whole / 60 + " min " + whole % 60 + " s" : whole + " s";
    }
}
