package dev.portfolio.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/** A real daemon on loopback, whose home, data and temporary files are all inside one folder. */
final class DaemonProcess implements AutoCloseable {
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private static final String READY = "Listening on ";

    private final Path home;
    private final Process process;
    private final List<String> log = new CopyOnWriteArrayList<>();
    private final CompletableFuture<String> url = new CompletableFuture<>();

    DaemonProcess(Path home, List<String> javaOptions, String... flags) throws IOException {
        this.home = home;
        List<String> words =
                new ArrayList<>(List.of("serve", "--data", data().toString(), "--set", "oversubscribe=true"));
        words.addAll(List.of(flags));
        if (!words.contains("--port")) {
            words.addAll(List.of("--port", "0"));
        }
        List<String> options = new ArrayList<>(ClassArchive.nextOptions(JAVA));
        options.addAll(javaOptions);
        process = command(home, options, words).start();
        Thread reader = new Thread(this::readLog);
        reader.setDaemon(true);
        reader.start();
    }

    DaemonProcess(Path home, String... flags) throws IOException {
        this(home, List.of("-XX:TieredStopAtLevel=1"), flags);
    }

    /** A command as a user with this home would run it. */
    static ProcessBuilder command(Path home, List<String> javaOptions, List<String> words) throws IOException {
        List<String> line = new ArrayList<>(List.of(
                JAVA,
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-Dportfolio.worker.options=-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + Files.createDirectories(home.resolve("tmp"))));
        line.addAll(javaOptions);
        line.addAll(List.of("-cp", ClassArchive.classPath(), TestMain.class.getName()));
        line.addAll(words);
        ProcessBuilder builder =
                new ProcessBuilder(line).directory(home.toFile()).redirectErrorStream(true);
        builder.environment()
                .keySet()
                .removeAll(List.of("PORTFOLIO_TOKEN", "PORTFOLIO_URL", "PORTFOLIO_DATA", "XDG_DATA_HOME"));
        builder.environment().put("HOME", home.toString());
        builder.environment().put("XDG_STATE_HOME", home.resolve("state").toString());
        return builder;
    }

    private void readLog() {
        try {
            process.inputReader(UTF_8).lines().forEach(line -> {
                log.add(line);
                if (line.contains(READY)) {
                    url.complete(line.substring(line.indexOf(READY) + READY.length()));
                }
            });
        } catch (UncheckedIOException killed) {
            // Destroying a process closes its streams.
        }
        url.completeExceptionally(new AssertionError("The daemon ended with: " + log));
    }

    /** Waits until the daemon listens. */
    String url() {
        return url.orTimeout(2, TimeUnit.MINUTES).join();
    }

    String token() throws IOException {
        url();
        return Files.readString(data().resolve("token")).strip();
    }

    Http http() throws IOException {
        return new Http(url(), token());
    }

    Path data() {
        return home.resolve("data");
    }

    String log() {
        return String.join("\n", log);
    }

    ProcessHandle handle() {
        return process.toHandle();
    }

    /** Sends SIGTERM, and returns the exit code. */
    int terminate() {
        handle().destroy();
        return process.onExit().orTimeout(1, TimeUnit.MINUTES).join().exitValue();
    }

    /** Sends SIGKILL to the daemon alone, and returns the workers that it had. */
    List<ProcessHandle> kill() {
        List<ProcessHandle> workers = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        return workers;
    }

    @Override
    public void close() {
        kill().forEach(ProcessHandle::destroyForcibly);
    }
}
