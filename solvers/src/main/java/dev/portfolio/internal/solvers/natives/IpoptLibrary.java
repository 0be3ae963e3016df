package dev.portfolio.internal.solvers.natives;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds Ipopt's shared library: where the environment says, in the distribution, on the system, in the cache or in the active conda environment. */
public final class IpoptLibrary {
    /** How to get Ipopt. */
    public static final String ADVICE = "Install Ipopt (apt install coinor-libipopt-dev, dnf install coin-or-Ipopt,"
            + " brew install ipopt or conda install ipopt), and if it is in an unusual place, set PORTFOLIO_IPOPT to its"
            + " shared library.";

    static final String BUNDLED = "ipopt";
    static final String CACHED = "ipopt-" + Platform.RESOURCE_PREFIX;

    /** Beside a fetched Ipopt, the folder of the libraries that it needs. */
    static final String DEPENDENCIES = "dependencies";

    private static final String VARIABLE = "PORTFOLIO_IPOPT";
    private static final Pattern NAME = Pattern.compile("(lib)?ipopt[-.\\d]*\\.(so[.\\d]*|dylib|dll)");

    /** RTLD_LAZY without RTLD_GLOBAL, so that these symbols never stand in for those of OR-Tools. */
    private static final Map<String, Integer> PRIVATELY =
            Platform.isLinux() ? Map.of(Library.OPTION_OPEN_FLAGS, 1) : Map.of();

    /** JNA closes a library that is no longer reachable. */
    private static final List<NativeLibrary> OPEN = new ArrayList<>();

    private IpoptLibrary() {}

    /** Loads Ipopt, or throws an {@link UnsatisfiedLinkError} that says why it cannot. */
    public static NativeLibrary load() {
        return load(find().orElseThrow(() -> new UnsatisfiedLinkError(absence())));
    }

    static synchronized NativeLibrary load(Path file) {
        Natives.prepareJna();
        keepBlasOnOneThread();
        // A dependency loads once its own have, so a few rounds find the order.
        List<Path> waiting = new ArrayList<>(Folders.files(file.resolveSibling(DEPENDENCIES)));
        boolean progress = true;
        while (progress) {
            progress = waiting.removeIf(IpoptLibrary::opens);
        }
        try {
            return open(file);
        } catch (UnsatisfiedLinkError e) {
            NativeLibrary library = OwnRuntime.open(file, e);
            OPEN.add(library);
            return library;
        }
    }

    /** The system loader's own words, out of the many lines in which JNA lists all that it tried. */
    public static String cause(Throwable failure) {
        List<String> lines = String.valueOf(failure.getMessage()).lines().toList();
        return lines.size() > 1 && lines.get(0).startsWith("Unable to load") ? lines.get(1) : String.join(" ", lines);
    }

    static Optional<Path> find() {
        Optional<Path> chosen = chosen();
        if (chosen.isPresent()) {
            return Files.isRegularFile(chosen.get())
                    ? chosen
                    : within(chosen.get()).or(() -> within(chosen.get().resolve("lib")));
        }
        return Folders.bundled(BUNDLED)
                .flatMap(IpoptLibrary::within)
                .or(IpoptLibrary::onSystem)
                .or(() -> Folders.cached(CACHED).flatMap(IpoptLibrary::within))
                .or(() -> Optional.ofNullable(System.getenv("CONDA_PREFIX"))
                        .flatMap(prefix -> within(Path.of(prefix, "lib").toAbsolutePath())));
    }

    static Optional<Path> chosen() {
        return Optional.ofNullable(System.getenv(VARIABLE))
                .filter(value -> !value.isBlank())
                .map(value -> Path.of(value).toAbsolutePath());
    }

    static String absence() {
        return chosen().map(path -> VARIABLE + " is " + path + ", where there is no Ipopt library.")
                .orElse("Ipopt was not found.");
    }

    static boolean isIpopt(Path file) {
        return NAME.matcher(file.getFileName().toString()).matches() && Files.isRegularFile(file);
    }

    private static Optional<Path> within(Path folder) {
        return Folders.files(folder).stream().filter(IpoptLibrary::isIpopt).findFirst();
    }

    private static Optional<Path> onSystem() {
        String searched = System.getProperty("java.library.path", "");
        String multiarch = "/usr/lib/" + (Platform.isARM() ? "aarch64" : "x86_64") + "-linux-gnu";
        return Stream.concat(
                        Stream.of("/usr/local/lib", "/usr/lib", "/usr/lib64", multiarch, "/opt/homebrew/lib"),
                        Pattern.compile(File.pathSeparator).splitAsStream(searched))
                .map(File::new)
                .filter(folder -> folder.isAbsolute() && folder.isDirectory())
                .flatMap(folder -> within(folder.toPath()).stream())
                .findFirst();
    }

    /** Each worker has one core, and a threaded BLAS reads these variables when it loads. */
    private static void keepBlasOnOneThread() {
        if (!Platform.isWindows()) {
            for (String variable : List.of("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")) {
                NativeLibrary.getProcess().getFunction("setenv").invokeInt(new Object[] {variable, "1", 1});
            }
        }
    }

    private static boolean opens(Path file) {
        try {
            open(file);
            return true;
        } catch (UnsatisfiedLinkError e) {
            return false;
        }
    }

    private static NativeLibrary open(Path file) {
        NativeLibrary library = NativeLibrary.getInstance(file.toString(), PRIVATELY);
        OPEN.add(library);
        return library;
    }
}
