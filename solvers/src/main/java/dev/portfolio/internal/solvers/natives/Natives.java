package dev.portfolio.internal.solvers.natives;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds and loads native libraries, each when it is first needed. Thread-safe. */
public final class Natives {
    private static final String JNA_PATH = "jna.boot.library.path";

    private static @Nullable Path orTools;

    private Natives() {}

    /** Returns the folder with OR-Tools' libraries for this platform. */
    public static synchronized Path orTools() {
        if (orTools == null) {
            orTools = PackedLibraries.OR_TOOLS.folder();
        }
        return orTools;
    }

    /** Returns the file of one of OR-Tools' libraries, such as "scip". */
    public static Path orToolsLibrary(String name) {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(orTools(), "{lib,}" + name + "*")) {
            return files.iterator().next();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Call before the first use of JNA, which would otherwise unpack its own library at every start. */
    public static synchronized void prepareJna() {
        if (System.getProperty(JNA_PATH) == null) {
            System.setProperty(JNA_PATH, PackedLibraries.JNA.folder().toString());
            // Without this, JNA starts ldconfig to list the system's folders. We load by full path.
            System.getProperties().putIfAbsent("jna.platform.library.path", "");
        }
    }

    /** Whether Ipopt is installed. This looks at files and loads nothing. */
    public static boolean hasIpopt() {
        return IpoptLibrary.find().isPresent();
    }

    /**
     * Says in one line why Ipopt cannot be used, if it cannot. This process loads nothing: a trial in another takes a few
     * tenths of a second, and is not repeated once that library has passed.
     */
    public static Optional<String> ipoptTrouble() {
        Optional<Path> library = IpoptLibrary.find();
        Optional<String> cause = library.isEmpty()
                ? Optional.of(IpoptLibrary.absence())
                : IpoptTrial.failure(library.get())
                        .map(why -> "Ipopt at " + library.get() + " does not load: " + why + ".");
        return cause.map(sentence -> sentence + " The built-in NLP solver works alone. " + IpoptLibrary.ADVICE);
    }
}
