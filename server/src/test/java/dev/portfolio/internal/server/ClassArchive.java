package dev.portfolio.internal.server;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Lets the dozens of daemons that the tests start, and their workers, share the parsed classes of the libraries, as the launcher does.
 * The first daemon lists the classes that it loads, and the archive is made for the second.
 */
final class ClassArchive {
    /** The archive holds only what is in jars, and they must come first. */
    private static final Map<Boolean, List<String>> IS_JAR = Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("java.class.path"))
            .collect(Collectors.partitioningBy(entry -> entry.endsWith(".jar")));

    private static final String JARS = String.join(File.pathSeparator, IS_JAR.get(true));
    private static final Path LIST = Path.of(
                    "target", "daemon-" + ProcessHandle.current().pid() + ".classes")
            .toAbsolutePath();
    private static final Path ARCHIVE = Path.of(LIST + ".jsa");

    private static int daemons;

    private ClassArchive() {}

    static String classPath() {
        return JARS + File.pathSeparator + String.join(File.pathSeparator, IS_JAR.get(false));
    }

    /** Returns the Java options for the next daemon. If no archive can be made, it starts more slowly without. */
    static synchronized List<String> nextOptions(String java) throws IOException {
        if (daemons++ == 0) {
            LIST.toFile().deleteOnExit();
            ARCHIVE.toFile().deleteOnExit();
            return List.of("-XX:DumpLoadedClassList=" + LIST);
        } else if (daemons == 2) {
            new ProcessBuilder(
                            java,
                            "-Xshare:dump",
                            "-XX:SharedClassListFile=" + LIST,
                            "-XX:SharedArchiveFile=" + ARCHIVE,
                            "-cp",
                            JARS)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start()
                    .onExit()
                    .join();
        }
        return Files.exists(ARCHIVE)
                ? List.of("-XX:SharedArchiveFile=" + ARCHIVE, "-Dportfolio.worker.archive=" + ARCHIVE)
                : List.of();
    }
}
