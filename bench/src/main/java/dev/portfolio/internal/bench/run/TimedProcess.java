package dev.portfolio.internal.bench.run;

import dev.portfolio.internal.model.util.Daemons;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/**
 * A program that has been run and timed from outside.
 *
 * @param lines what it wrote to standard output, if that was asked for
 * @param lastWords the last line of its other output, as a clue to a failure
 */
record TimedProcess(double wall, int exitCode, boolean killed, List<Line> lines, String lastWords) {
    private static final int LONGEST_CLUE = 200;

    /** A line, and the seconds from the start of the process to its arrival. */
    record Line(double seconds, String text) {}

    /** Runs a command in a folder. At the limit, or on an interrupt, it is killed with all that it started. */
    static TimedProcess run(List<String> command, Path folder, double limitSeconds, boolean timesLines)
            throws IOException, InterruptedException {
        Path log = folder.resolve("output.log");
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        if (timesLines) {
            builder.redirectError(log.toFile());
        } else {
            builder.redirectErrorStream(true).redirectOutput(log.toFile());
        }
        List<Line> lines = new CopyOnWriteArrayList<>();
        long start = System.nanoTime();
        Process process = builder.start();
        try {
            process.getOutputStream().close();
            Thread reader = Daemons.start("bench-log", () -> read(process, start, lines));
            boolean ended = process.waitFor((long) (limitSeconds * 1000), TimeUnit.MILLISECONDS);
            double wall = secondsSince(start);
            if (!ended) {
                kill(process);
            }
            // A child that outlives the process may hold the pipe open.
            reader.join(1000);
            return new TimedProcess(wall, process.waitFor(), !ended, List.copyOf(lines), lastLine(log));
        } finally {
            kill(process);
        }
    }

    static double secondsSince(long nanoTime) {
        return (System.nanoTime() - nanoTime) / 1e9;
    }

    String exitFault() {
        return "exit code " + exitCode + (lastWords.isEmpty() ? "" : ": " + lastWords);
    }

    private static void kill(Process process) {
        if (process.isAlive()) {
            List<ProcessHandle> family = new ArrayList<>(List.of(process.toHandle()));
            process.descendants().forEach(family::add);
            family.forEach(ProcessHandle::destroyForcibly);
        }
    }

    private static void read(Process process, long start, List<Line> lines) {
        try (BufferedReader reader = process.inputReader(StandardCharsets.UTF_8)) {
            for (String text = reader.readLine(); text != null; text = reader.readLine()) {
                lines.add(new Line(secondsSince(start), text));
            }
        } catch (IOException closedByKill) {
            // What has been read stands.
        }
    }

    private static String lastLine(Path log) throws IOException {
        try (var lines = Files.lines(log, StandardCharsets.ISO_8859_1)) {
            String last =
                    lines.map(String::strip).filter(line -> !line.isEmpty()).reduce("", (a, b) -> b);
            return last.substring(0, Math.min(last.length(), LONGEST_CLUE));
        }
    }
}
