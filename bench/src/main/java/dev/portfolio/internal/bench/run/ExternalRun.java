package dev.portfolio.internal.bench.run;

import dev.portfolio.internal.bench.results.Configuration;
import dev.portfolio.internal.bench.results.Decimals;
import dev.portfolio.internal.bench.results.Measurement;
import dev.portfolio.internal.bench.results.Measurement.Improvement;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Another solver, called as AMPL calls it: {@code solver STUB -AMPL option...}. That protocol shows only the last
 * solution, so it counts from the moment that the solver ends.
 */
public final class ExternalRun {
    private ExternalRun() {}

    public static Measurement measure(PreparedRun job) throws IOException, InterruptedException {
        try (Scratch scratch = Scratch.create()) {
            String stub = scratch.write(job.source()).toString().replaceFirst("\\.nl$", "");
            double limit = job.configuration().seconds() + PreparedRun.GRACE_SECONDS;
            TimedProcess process = TimedProcess.run(command(job, stub), scratch.folder(), limit, false);
            Optional<Verdict> verdict = judge(job, scratch.solution());
            Measurement measurement = Measurement.of(process.wall(), trace(job, verdict, process.wall()));
            if (process.killed()) {
                return measurement.withFault("late: killed; give the solver its time limit with {time}");
            } else if (process.exitCode() != 0) {
                return measurement.withFault(process.exitFault());
            } else if (!Files.exists(scratch.solution())) {
                return measurement.withFault("wrote no .sol, " + process.exitFault());
            }
            return verdict.filter(point -> !point.isFeasible())
                    .map(point -> measurement.withFault("its point is infeasible" + by(point.violation())))
                    .orElse(measurement);
        }
    }

    private static List<String> command(PreparedRun job, String stub) {
        Configuration configuration = job.configuration();
        List<String> words = configuration.command();
        List<String> command = new ArrayList<>(List.of(words.get(0), stub, "-AMPL"));
        for (String option : words.subList(1, words.size())) {
            command.add(option.replace("{time}", Decimals.plain(configuration.seconds()))
                    .replace("{cores}", Integer.toString(configuration.cores()))
                    .replace("{seed}", Long.toString(job.seed())));
        }
        return command;
    }

    private static Optional<Verdict> judge(PreparedRun job, Path solution) {
        try {
            return Optional.of(job.judge(solution));
        } catch (InputException noPoint) {
            return Optional.empty();
        }
    }

    /** A solver that searches for its whole budget writes its solution just after, which still counts. */
    private static List<Improvement> trace(PreparedRun job, Optional<Verdict> verdict, double wall) {
        return verdict
                .filter(Verdict::isFeasible)
                .map(point -> new Improvement(
                        Math.min(wall, job.configuration().seconds()),
                        job.model().flipIfMaximising(point.objective()),
                        job.configuration().name()))
                .stream()
                .toList();
    }

    private static String by(double violation) {
        return Double.isFinite(violation) ? " by " + Decimals.significant(violation, 2) : "";
    }
}
