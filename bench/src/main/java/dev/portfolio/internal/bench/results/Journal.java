package dev.portfolio.internal.bench.results;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.portfolio.internal.model.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The file to which a campaign appends each run as it ends, and from which an interrupted campaign goes on. A line is on
 * disk before the next run starts, and a last line that a crash cut short is dropped.
 */
public final class Journal implements AutoCloseable {
    public static final String FILE = "journal.jsonl";
    private static final String REMEDY = "choose another --out, or delete that folder to start again.";

    private final Path folder;
    private final FileChannel channel;
    private final Map<RecordedRun.Key, RecordedRun> runs = new LinkedHashMap<>();

    private Journal(Path folder, FileChannel channel) {
        this.folder = folder;
        this.channel = channel;
    }

    /** Opens or starts the journal of a folder, and keeps other campaigns out of it until it is closed. */
    public static Journal open(Path folder, Machine machine) {
        try {
            Files.createDirectories(folder);
            Journal journal = new Journal(folder, FileChannel.open(folder.resolve(FILE), CREATE, READ, WRITE));
            try {
                journal.lock();
                journal.load(machine);
                return journal;
            } catch (IOException | RuntimeException e) {
                journal.close();
                throw e;
            }
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }

    /** Refuses a configuration whose name the stored runs use for something else. */
    public void requireUnchanged(Configuration configuration) {
        for (RecordedRun run : runs.values()) {
            Configuration stored = run.configuration();
            if (stored.name().equals(configuration.name()) && !stored.equals(configuration)) {
                throw new InputException(folder + " holds runs of another configuration named \"" + stored.name()
                        + "\".\n  then: " + stored.describe() + "\n  now:  " + configuration.describe()
                        + "\nGive it another name, " + REMEDY);
            }
        }
    }

    /** Refuses a model whose name the stored runs use for another text. */
    public void requireUnchanged(String model, Supplier<String> digest) {
        Optional<RecordedRun> stored = runs.values().stream()
                .filter(run -> run.model().equals(model) && !run.digest().isEmpty())
                .findFirst();
        if (stored.isPresent() && !stored.get().digest().equals(digest.get())) {
            throw new InputException("The model " + model + " has changed since its runs in " + folder
                    + ". Give it another name, " + REMEDY);
        }
    }

    public Optional<RecordedRun> find(RecordedRun.Key key) {
        return Optional.ofNullable(runs.get(key));
    }

    /** Stores a run, in place of any earlier one with its key. */
    public void add(RecordedRun run) {
        try {
            append(run);
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
        runs.put(run.key(), run);
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void lock() throws IOException {
        boolean locked;
        try {
            locked = channel.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            locked = false;
        }
        if (!locked) {
            throw new InputException(
                    "Another campaign is writing to " + folder + ". Wait for it, or choose another --out.");
        }
    }

    private void load(Machine machine) throws IOException {
        // Read through the channel: closing any other handle on the file would release the lock.
        byte[] bytes = Channels.newInputStream(channel).readAllBytes();
        int length = Results.wholeLines(bytes);
        Results stored =
                length == 0 ? new Results(machine, List.of()) : Results.parse(bytes, length, folder.resolve(FILE));
        if (stored.runs().isEmpty()) {
            channel.truncate(0);
            append(Results.header(machine));
            return;
        }
        if (!stored.machine().isComparableTo(machine)) {
            throw new InputException(folder + " holds runs from another machine or release.\n  then: "
                    + stored.machine().describe() + "\n  now:  " + machine.describe() + "\nTo keep them apart, "
                    + REMEDY);
        }
        channel.truncate(length);
        stored.runs().forEach(run -> runs.put(run.key(), run));
    }

    private void append(Object value) throws IOException {
        ByteBuffer line = StandardCharsets.UTF_8.encode(Results.JSON.writeValueAsString(value) + "\n");
        while (line.hasRemaining()) {
            channel.write(line);
        }
        channel.force(false);
    }

    private static InputException unwritable(Path folder, IOException cause) {
        return new InputException(
                "Cannot write results to " + folder + " (" + cause + "). Make room, or choose another --out.", cause);
    }
}
