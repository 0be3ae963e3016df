package dev.portfolio.internal.server.announce;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.portfolio.internal.model.util.Daemons;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A line for {@code sh}, which gets all that varies on its standard input. */
record ShellCommand(String line, Duration patience) {
    private static final int MOST_OUTPUT_BYTES = 4096;

    /** How long its last words are waited for. A child that it left behind may hold the pipe open for ever. */
    private static final long LAST_WORDS_MILLIS = 500;

    /** Hands over the first lines that it prints, and returns a phrase such as "exited with 1" if it failed. */
    Optional<String> run(String input, Consumer<String> output) throws InterruptedException {
        Process process;
        try {
            process = new ProcessBuilder("/bin/sh", "-c", line)
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            return Optional.of("could not be started: " + e.getMessage());
        }
        try {
            Daemons.start("on-end", () -> feed(process, input));
            Thread listener = Daemons.start("on-end", () -> listen(process, output));
            if (!process.waitFor(patience.toMillis(), TimeUnit.MILLISECONDS)) {
                return Optional.of("was killed after " + patience.toSeconds() + " s");
            }
            listener.join(LAST_WORDS_MILLIS);
            return process.exitValue() == 0 ? Optional.empty() : Optional.of("exited with " + process.exitValue());
        } finally {
            if (process.isAlive()) {
                List<ProcessHandle> children = process.descendants().toList();
                process.toHandle().destroyForcibly();
                children.forEach(ProcessHandle::destroyForcibly);
            }
        }
    }

    private static void feed(Process process, String input) {
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(UTF_8));
        } catch (IOException notRead) {
            // A command need not read its input.
        }
    }

    private static void listen(Process process, Consumer<String> output) {
        try (InputStream out = process.getInputStream()) {
            new String(out.readNBytes(MOST_OUTPUT_BYTES), UTF_8).lines().forEach(output);
            out.transferTo(OutputStream.nullOutputStream());
        } catch (IOException killed) {
            // There is no more to hear.
        }
    }
}
