package dev.portfolio.internal.solvers.natives;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Loads Ipopt in a process of its own, since a damaged library can crash the one that opens it. */
public final class IpoptTrial {
    private static final int REFUSED = 10;
    private static final long PATIENCE_SECONDS = 20;

    private IpoptTrial() {}

    public static void main(String[] arguments) {
        try {
            IpoptLibrary.load(Path.of(arguments[0])).getFunction("IpoptSolve");
        } catch (UnsatisfiedLinkError | UncheckedIOException e) {
            System.out.println(IpoptLibrary.cause(e));
            System.exit(REFUSED);
        }
    }

    /** Returns why a library does not load. If the trial itself cannot be held, nothing is said against the library. */
    static Optional<String> failure(Path library) {
        try {
            String passed = "ipopt-loads-" + Folders.fingerprint(library);
            if (Folders.cached(passed).isPresent()) {
                return Optional.empty();
            }
            Process trial = start(library);
            try {
                if (!trial.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                    return Optional.empty();
                } else if (trial.exitValue() == 0) {
                    Folders.cached(passed, folder -> Files.writeString(folder.resolve("library"), library + "\n"));
                } else if (trial.exitValue() == REFUSED) {
                    return Optional.of(
                            new String(trial.getInputStream().readAllBytes(), Charset.defaultCharset()).strip());
                } else if (trial.exitValue() > REFUSED) {
                    return Optional.of("it crashes the process that opens it");
                }
            } finally {
                trial.destroyForcibly();
            }
        } catch (IOException cannotTell) {
            // The workers try the library all the same.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return Optional.empty();
    }

    private static Process start(Path library) throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        "-XX:+SuppressFatalErrorMessage",
                        "-XX:-CreateCoredumpOnCrash",
                        "-Xlog:disable",
                        "-Djna.boot.library.path=" + PackedLibraries.JNA.folder(),
                        "-Djna.platform.library.path=",
                        "-cp",
                        System.getProperty("java.class.path"),
                        IpoptTrial.class.getName(),
                        library.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
    }
}
