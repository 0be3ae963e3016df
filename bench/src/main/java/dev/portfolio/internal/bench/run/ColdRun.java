package dev.portfolio.internal.bench.run;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.bench.results.Measurement;
import dev.portfolio.internal.bench.results.Measurement.Improvement;
import dev.portfolio.internal.bench.results.Results;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A fresh {@code portfolio run}, timed from the start of its process to the arrival of each line of its log. */
public final class ColdRun {
    private static final String LAUNCHER = "portfolio.launcher";
    private static final double KILL_AFTER_SECONDS = 10;
    private static final double OBJECTIVE_TOLERANCE = 1e-6;

    private ColdRun() {}

    /** Returns the script that started this process. */
    public static String requireLauncher() {
        String launcher = System.getProperty(LAUNCHER);
        if (launcher == null) {
            throw new InputException("Cold runs need the launcher. Start the campaign with bin/portfolio.");
        }
        return launcher;
    }

    public static Measurement measure(PreparedRun job) throws IOException, InterruptedException {
        try (Scratch scratch = Scratch.create()) {
            Path resultFile = scratch.folder().resolve("result.json");
            List<String> command = new ArrayList<>(List.of(
                    requireLauncher(), "run", scratch.write(job.source()).toString()));
            command.addAll(
                    List.of("--sol", scratch.solution().toString(), "--json", resultFile.toString(), "--log", "json"));
            job.settings().values().forEach((key, value) -> command.addAll(List.of("--set", key + "=" + value)));
            TimedProcess process =
                    TimedProcess.run(command, scratch.folder(), job.secondsOnTheWall() + KILL_AFTER_SECONDS, true);
            List<Improvement> trace = trace(process, job);
            if (!trace.isEmpty() && !isBorneOut(trace.get(trace.size() - 1), job, scratch.solution())) {
                return Measurement.failed(process.wall(), "wrong: the .sol is infeasible or differs from the log");
            }
            if (!process.killed() && Files.exists(resultFile)) {
                return new RunJson(parse(Files.readString(resultFile))).measurement(job, process.wall(), trace);
            }
            String fault = process.killed() ? "late: killed" : process.exitFault();
            return Measurement.of(process.wall(), trace).withFault(fault);
        }
    }

    private static List<Improvement> trace(TimedProcess process, PreparedRun job) {
        List<Improvement> trace = new ArrayList<>();
        for (TimedProcess.Line line : process.lines()) {
            JsonNode event = parse(line.text());
            if (event.path("event").asText().equals("incumbent")) {
                trace.add(RunJson.improvement(event, job, line.seconds()));
            }
        }
        return trace;
    }

    private static JsonNode parse(String text) {
        try {
            return Results.JSON.readTree(text);
        } catch (JsonProcessingException cutShort) {
            return Results.JSON.missingNode();
        }
    }

    private static boolean isBorneOut(Improvement last, PreparedRun job, Path solution) {
        try {
            Verdict verdict = job.judge(solution);
            double error = Math.abs(job.model().flipIfMaximising(verdict.objective()) - last.objective());
            return verdict.isFeasible() && error <= OBJECTIVE_TOLERANCE * Math.max(1, Math.abs(last.objective()));
        } catch (InputException noPoint) {
            return false;
        }
    }
}
