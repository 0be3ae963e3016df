package dev.portfolio.internal.solvers.natives;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Opens a library that brings a newer runtime than the one that Java has loaded, as conda-forge's Ipopt brings libstdc++.
 * Linux's loader gives every request for a name the first library of that name, so opening the newer one beforehand does
 * not help. Instead a folder in the cache links to all of the library's neighbours, offers the runtime under a second
 * name, and holds copies that ask for that name in place of the few libraries that need it.
 */
final class OwnRuntime {
    private static final Pattern TOO_OLD =
            Pattern.compile("/(lib[^/\\n]+): version `[^']+' not found \\(required by [^\\n]*/([^/\\n]+)\\)");

    /** RTLD_LAZY and RTLD_DEEPBIND, so that the newer runtime calls itself and not the older. */
    private static final Map<String, Integer> APART = Map.of(Library.OPTION_OPEN_FLAGS, 1 | 8);

    /** Each attempt redirects one library, and Ipopt has about thirty. */
    private static final int MOST_ATTEMPTS = 50;

    /** JNA closes a library that is no longer reachable. */
    private static final List<NativeLibrary> RUNTIMES = new ArrayList<>();

    private OwnRuntime() {}

    /** Opens a file that has just failed to open, or throws that failure again if an old runtime was not its cause. */
    static NativeLibrary open(Path file, UnsatisfiedLinkError first) {
        UnsatisfiedLinkError failure = first;
        try {
            Path library = file.toRealPath();
            for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
                Matcher complaint = TOO_OLD.matcher(IpoptLibrary.cause(failure));
                if (!complaint.find()) {
                    break;
                }
                Path runtime = library.resolveSibling(complaint.group(1));
                Path needing = library.resolveSibling(complaint.group(2));
                if (!Files.exists(runtime) || !Files.exists(needing) || runtime.endsWith("libc.so.6")) {
                    break;
                }
                Path mirror = mirror(library);
                RUNTIMES.add(NativeLibrary.getInstance(
                        redirect(needing, runtime, mirror).toString(), APART));
                try {
                    return NativeLibrary.getInstance(
                            mirror.resolve(library.getFileName()).toString(), APART);
                } catch (UnsatisfiedLinkError next) {
                    failure = next;
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(
                    IpoptLibrary.cause(failure) + ", and its own runtime cannot be set up: " + e.getMessage(), e);
        }
        throw failure;
    }

    private static Path mirror(Path library) throws IOException {
        return Folders.cached("ipopt-runtime-" + Folders.fingerprint(library), draft -> {
            for (Path neighbour : Folders.files(library.resolveSibling("."))) {
                Files.createSymbolicLink(draft.resolve(neighbour.getFileName()), neighbour);
            }
        });
    }

    /** Returns the runtime under its second name, which is as long as the first, so that nothing in the copy moves. */
    private static Path redirect(Path needing, Path runtime, Path mirror) throws IOException {
        String name = runtime.getFileName().toString();
        String alias = "own" + name.substring("lib".length());
        try {
            Files.createSymbolicLink(mirror.resolve(alias), runtime);
        } catch (FileAlreadyExistsException madeEarlier) {
            // By another worker, or for another library.
        }
        Path copy = mirror.resolve(needing.getFileName());
        if (Files.isSymbolicLink(copy)) {
            Path draft = Files.createTempFile(mirror, "draft", "");
            Files.writeString(
                    draft, Files.readString(needing, ISO_8859_1).replace(name + '\0', alias + '\0'), ISO_8859_1);
            Files.move(draft, copy, StandardCopyOption.ATOMIC_MOVE);
        }
        return mirror.resolve(alias);
    }
}
