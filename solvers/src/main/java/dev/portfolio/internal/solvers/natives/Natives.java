package dev.portfolio.internal.solvers.natives;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds and loads native libraries, each when it is first needed. Thread-safe. */
public final class Natives {
    private static final String JNA_PATH = "jna.boot.library.path";

    private static final List<String> TROUBLES = new CopyOnWriteArrayList<>();

    private static @Nullable Path orTools;
    private static volatile @Nullable Function mallocTrim;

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
            for (Path file : files) {
                return file;
            }
            throw new IOException("there is no lib" + name + " in " + orTools());
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    /** Returns what comes of loading a solver's library. If that fails, it returns empty and adds to the {@link #troubles}. */
    public static <T> Optional<T> load(String solver, Supplier<T> loader) {
        try {
            prepareJna();
            T loaded = loader.get();
            findMallocTrim();
            return Optional.of(loaded);
        } catch (LinkageError | UncheckedIOException e) {
            String cause = String.valueOf(e.getMessage()).lines().limit(2).collect(Collectors.joining(" "));
            TROUBLES.add(
                    solver + " does not load, so the search is much weaker: " + cause.replaceAll("\\.$", "")
                            + ". Keep the distribution's folder natives beside its lib, or name it with -Dportfolio.natives=DIR.");
            return Optional.empty();
        }
    }

    /** Returns a sentence for each solver that this process has needed and could not load. */
    public static List<String> troubles() {
        return TROUBLES;
    }

    /** Returns to the system what the native solvers have freed, which the GNU C library would keep. */
    public static void trimHeap() {
        Function trim = mallocTrim;
        if (trim != null) {
            trim.invokeInt(new Object[] {0L});
        }
    }

    private static void findMallocTrim() {
        try {
            mallocTrim = NativeLibrary.getProcess().getFunction("malloc_trim");
        } catch (UnsatisfiedLinkError otherLibrary) {
            mallocTrim = null;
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
