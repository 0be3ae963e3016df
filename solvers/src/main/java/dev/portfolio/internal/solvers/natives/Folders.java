package dev.portfolio.internal.solvers.natives;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.CodeSource;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Where native libraries are kept. A folder appears whole or not at all, so processes need no lock. */
final class Folders {
    /** Writes the contents of a new folder. */
    @FunctionalInterface
    interface Filler {
        void fill(Path folder) throws IOException;
    }

    private Folders() {}

    /** Returns a folder of the distribution: under the system property {@code portfolio.natives}, or else beside the folder of our jar. */
    static Optional<Path> bundled(String name) {
        return Optional.ofNullable(System.getProperty("portfolio.natives"))
                .map(Path::of)
                .or(Folders::besideLibraries)
                .map(root -> root.resolve(name).toAbsolutePath())
                .filter(Files::isDirectory);
    }

    private static Optional<Path> besideLibraries() {
        CodeSource source = Folders.class.getProtectionDomain().getCodeSource();
        try {
            return source == null || !source.getLocation().getProtocol().equals("file")
                    ? Optional.empty()
                    : Optional.of(Path.of(source.getLocation().toURI()).toRealPath())
                            .map(Path::getParent)
                            .filter(folder -> folder.endsWith("lib"))
                            .map(folder -> folder.resolveSibling("natives"));
        } catch (URISyntaxException | IOException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    /** Returns a folder of the cache, if it has been made. */
    static Optional<Path> cached(String name) {
        Path preferred = userCache().resolve(name);
        if (Files.isDirectory(preferred)) {
            return Optional.of(preferred);
        }
        return Optional.of(temporaryCache().resolve(name))
                .filter(folder -> Files.isDirectory(folder) && isPrivate(temporaryCache()));
    }

    /** Returns a folder of the cache, which is made if it is missing. */
    static Path cached(String name, Filler filler) throws IOException {
        Optional<Path> existing = cached(name);
        return existing.isPresent() ? existing.get() : publish(writableCache().resolve(name), filler);
    }

    /** Fills a folder under another name and renames it. If another process is first, its folder stays. */
    static Path publish(Path folder, Filler filler) throws IOException {
        Path draft = Files.createDirectories(folder.resolveSibling(".draft-" + UUID.randomUUID()));
        try {
            filler.fill(draft);
            Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            if (!Files.isDirectory(folder)) {
                throw e;
            }
        } finally {
            delete(draft);
        }
        return folder;
    }

    static void copy(Path from, Path to) throws IOException {
        for (Path file : walk(from)) {
            if (Files.isRegularFile(file)) {
                Path copy = to.resolve(from.relativize(file));
                Files.createDirectories(copy.getParent());
                Files.copy(file, copy);
            }
        }
    }

    static void delete(Path folder) throws IOException {
        if (Files.exists(folder)) {
            for (Path file :
                    walk(folder).stream().sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    static List<Path> walk(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.toList();
        }
    }

    /** Lists the files directly in a folder, by name; none if it cannot be read. */
    static List<Path> files(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        } catch (IOException | UncheckedIOException e) {
            return List.of();
        }
    }

    private static Path userCache() {
        String chosen = System.getenv("XDG_CACHE_HOME");
        Path root = chosen == null || chosen.isBlank()
                ? Path.of(System.getProperty("user.home"), ".cache")
                : Path.of(chosen);
        return root.resolve("portfolio");
    }

    private static Path temporaryCache() {
        String user = System.getProperty("user.name").replaceAll("\\W", "_");
        return Path.of(System.getProperty("java.io.tmpdir"), "portfolio-cache-" + user);
    }

    private static Path writableCache() throws IOException {
        if (userCache().isAbsolute() && isWritable(userCache())) {
            return userCache();
        }
        Path fallback = temporaryCache();
        if (isPosix()) {
            Files.createDirectories(
                    fallback, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        }
        if (!isWritable(fallback) || !isPrivate(fallback)) {
            throw new IOException("neither " + userCache() + " nor " + fallback
                    + " can be used. Set XDG_CACHE_HOME to a folder that you can write to.");
        }
        return fallback;
    }

    private static boolean isWritable(Path folder) {
        try {
            return Files.isWritable(Files.createDirectories(folder));
        } catch (IOException e) {
            return false;
        }
    }

    /** Anyone can make a folder among the temporary files, and code is loaded only from one that is ours alone. */
    private static boolean isPrivate(Path folder) {
        if (!isPosix()) {
            return true;
        }
        try {
            Path ours = Files.createTempFile("portfolio", null);
            try {
                return Files.getOwner(folder, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(ours))
                        && Files.getPosixFilePermissions(folder).equals(PosixFilePermissions.fromString("rwx------"));
            } finally {
                Files.delete(ours);
            }
        } catch (IOException e) {
            return false;
        }
    }

    private static boolean isPosix() {
        return FileSystems.getDefault().supportedFileAttributeViews().contains("posix");
    }

    /** Names a library as it is now. Replacing it, or adding or removing a file beside it, gives another name. */
    static String fingerprint(Path library) throws IOException {
        Path real = library.toRealPath();
        String state = real + " " + Files.size(real) + " " + Files.getLastModifiedTime(real) + " "
                + Files.getLastModifiedTime(real.resolveSibling(".")) + " " + System.getProperty("java.home");
        CRC32 sum = new CRC32();
        sum.update(state.getBytes(UTF_8));
        return Long.toHexString(sum.getValue());
    }
}
