package dev.portfolio.internal.actors.pool;

import dev.portfolio.internal.config.Hardware;
import dev.portfolio.internal.config.MemoryBudget;
import dev.portfolio.internal.worker.WorkerMain;
import java.io.File;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The command line of a worker: the coordinator's own Java and class path, set up for one thread of computing. */
public final class WorkerCommand {
    /** The exit code of -XX:+ExitOnOutOfMemoryError. */
    static final int OUT_OF_MEMORY = 3;

    private static final long FIRST_HEAP_MEGABYTES = 40;
    private static final long LARGEST_FIRST_HEAP_MEGABYTES = 1024;

    /** Beyond this, pointers take twice the room and the class archive does not fit. */
    private static final long LARGEST_HEAP_MEGABYTES = 31 << 10;

    private static final long HEAP_BYTES_PER_MODEL_BYTE = 9;

    /** Java would give new objects a third of the heap, all of which is soon resident. */
    private static final long YOUNG_MEGABYTES = 16;

    private static final long YOUNG_BYTES_PER_MODEL_BYTE = 1;

    private static final double LONGEST_QUICKLY_COMPILED = 90;

    private static final long LARGEST_QUICKLY_COMPILED = 1_000_000;

    private final int workers;
    private final long modelBytes;
    private final List<String> arguments = new ArrayList<>();

    /** A heap starts at a size that follows the model's, and may grow to its share of the budget. */
    public WorkerCommand(int workers, MemoryBudget budget) {
        this.workers = workers;
        modelBytes = budget.modelBytes();
        long share = budget.perWorker(workers);
        long heap = Math.min(MemoryBudget.heapOf(share) >> 20, LARGEST_HEAP_MEGABYTES);
        long firstHeap = FIRST_HEAP_MEGABYTES + ((HEAP_BYTES_PER_MODEL_BYTE * modelBytes) >> 20);
        arguments.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                // A full collection is cheap, since most of the heap is a few large arrays.
                "-XX:MinHeapFreeRatio=25",
                "-XX:MaxHeapFreeRatio=40",
                "-XX:-ShrinkHeapInSteps",
                // Loading classes would otherwise set off a full collection.
                "-XX:MetaspaceSize=256m",
                "-XX:CICompilerCount=2",
                // Both save page faults at the start. Not every platform knows them.
                "-XX:+IgnoreUnrecognizedVMOptions",
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:ArchiveRelocationMode=0",
                "-XX:+UseTransparentHugePages",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:+SuppressFatalErrorMessage",
                "-XX:-CreateCoredumpOnCrash",
                "-XX:-UsePerfData",
                "-Xlog:disable",
                "-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir")));
        String archive = System.getProperty("portfolio.worker.archive", "");
        if (Files.isRegularFile(Path.of(archive))) {
            arguments.addAll(List.of("-XX:SharedArchiveFile=" + archive, "-Xshare:auto"));
        }
        for (String key : System.getProperties().stringPropertyNames()) {
            if (key.startsWith("portfolio.")) {
                arguments.add("-D" + key + "=" + System.getProperty(key));
            }
        }
        arguments.add("-Dportfolio.worker.memory=" + share);
        String options = System.getProperty("portfolio.worker.options", "").strip();
        // Java refuses to start if the first size is above a limit of the user's.
        if (!MemoryBudget.isOverridden()) {
            arguments.add("-Xmx" + heap + "m");
            arguments.add("-Xmn"
                    + Math.min(heap / 4, YOUNG_MEGABYTES + ((YOUNG_BYTES_PER_MODEL_BYTE * modelBytes) >> 20)) + "m");
            arguments.add("-Xms" + Math.min(heap, Math.min(firstHeap, LARGEST_FIRST_HEAP_MEGABYTES)) + "m");
        }
        if (!options.isEmpty()) {
            Pattern.compile("\\s+").splitAsStream(options).forEach(arguments::add);
        }
        arguments.addAll(List.of("-cp", classPath(), WorkerMain.class.getName()));
    }

    /**
     * Returns this command for a worker that lives only for a search of that many seconds. Java's optimising compiler takes
     * half of a core for the first ten seconds or so, and the code that waits for it runs at a quarter of the speed, so a short search does better without it. The exception is a large model, where a few
     * loops take all the time, on a machine that has a processor to spare for the compiler.
     */
    public WorkerCommand forOneSearchOf(double seconds) {
        boolean pays = modelBytes > LARGEST_QUICKLY_COMPILED && Hardware.processors() > workers;
        if (seconds <= LONGEST_QUICKLY_COMPILED && !pays) {
            arguments.add(1, "-XX:TieredStopAtLevel=1");
        }
        return this;
    }

    ProcessBuilder toMeetAt(Path socket) {
        List<String> command = new ArrayList<>(arguments);
        command.add(socket.toString());
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        for (String library : List.of("OMP", "OPENBLAS", "MKL")) {
            builder.environment().put(library + "_NUM_THREADS", "1");
        }
        builder.environment().putIfAbsent("MALLOC_ARENA_MAX", "2");
        return builder;
    }

    /** Build tools such as exec:java keep a program's class path in a loader of their own. */
    private static String classPath() {
        Set<String> entries = new LinkedHashSet<>();
        addEntries(Thread.currentThread().getContextClassLoader(), entries);
        addEntries(WorkerMain.class.getClassLoader(), entries);
        if (entries.isEmpty() || ClassLoader.getSystemClassLoader().equals(WorkerMain.class.getClassLoader())) {
            entries.add(System.getProperty("java.class.path", ""));
            entries.add(System.getProperty("jdk.module.path", ""));
        }
        entries.remove("");
        return String.join(File.pathSeparator, entries);
    }

    private static void addEntries(ClassLoader innermost, Set<String> entries) {
        for (ClassLoader loader = innermost; loader != null; loader = loader.getParent()) {
            if (loader instanceof URLClassLoader listed) {
                for (URL url : listed.getURLs()) {
                    if (url.getProtocol().equals("file")) {
                        entries.add(pathOf(url));
                    }
                }
            }
        }
    }

    private static String pathOf(URL url) {
        try {
            return Path.of(url.toURI()).toString();
        } catch (URISyntaxException e) {
            return url.getPath();
        }
    }
}
