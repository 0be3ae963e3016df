package dev.portfolio.internal.server.announce;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.server.messages.Log;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobStore;
import dev.portfolio.internal.server.store.LogLine;
import dev.portfolio.internal.server.store.StoreException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;

/**
 * Tells the operator's command of each job's end, one job at a time and on a thread of its own. A job is marked only
 * afterwards, so an end that a crash or a shutdown got in the way of is told by the next daemon.
 */
public final class Announcer implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final Optional<ShellCommand> command;
    private final JobStore store;
    private final Log log;
    private final BlockingQueue<JobSnapshot> ended = new LinkedBlockingQueue<>();
    private Optional<Thread> thread = Optional.empty();

    /** Without a command, jobs are marked all the same. One that is named later hears only of later ends. */
    public Announcer(Optional<String> command, JobStore store, Log log) {
        this.command = command.map(line -> new ShellCommand(line, PATIENCE));
        this.store = store;
        this.log = log;
        ended.addAll(store.unannounced());
    }

    /** The command may call the daemon, which must be listening by now. */
    public void start(Function<JobSnapshot, JsonNode> notices) {
        thread = Optional.of(new Thread(() -> work(notices), "portfolio-announcer"));
        thread.get().start();
    }

    public void announce(JobSnapshot job) {
        ended.add(job);
    }

    private void work(Function<JobSnapshot, JsonNode> notices) {
        try {
            while (true) {
                tell(ended.take(), notices);
            }
        } catch (InterruptedException shuttingDown) {
            // The jobs that are left are not marked.
        }
    }

    private void tell(JobSnapshot job, Function<JobSnapshot, JsonNode> notices) throws InterruptedException {
        String subject = "The command of --on-end for job " + job.id();
        Optional<String> failure = command.isEmpty()
                ? Optional.empty()
                : command.get().run(notices.apply(job) + "\n", line -> log.note(subject + " says: " + line));
        failure.ifPresent(cause -> log.note(subject + " " + cause));
        try {
            store.markAnnounced(
                    job.id(),
                    failure.isEmpty()
                            ? List.of()
                            : List.of(LogLine.now("The operator's command for the end " + failure.get() + ".")));
        } catch (StoreException diskIsFull) {
            // The next daemon tells of this job again, which is better than never.
        }
    }

    @Override
    public void close() {
        try {
            if (thread.isPresent()) {
                thread.get().interrupt();
                thread.get().join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
