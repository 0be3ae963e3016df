package dev.portfolio.internal.server.queue;

import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobStore;
import dev.portfolio.internal.server.store.LogLine;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * Explains the jobs that used all their time and found nothing. That comes after their end, so that they are neither late nor cut
 * short, and on idle cores, so that no other job waits for it. The latest goes first. Thread-safe.
 */
final class LateExplanations implements AutoCloseable {
    private final JobStore store;
    private final JobExplainer explainer;
    private final Deque<String> pending = new ConcurrentLinkedDeque<>();
    private CompletableFuture<Void> interruption = new CompletableFuture<>();
    private CompletableFuture<Void> over = CompletableFuture.completedFuture(null);

    LateExplanations(TurnTools tools) {
        store = tools.registry().store();
        explainer = new JobExplainer(tools);
        store.idsToExplain().forEach(pending::push);
    }

    void add(String id) {
        pending.push(id);
    }

    /** Begins the next explanation, unless one is under way. */
    synchronized void use(int idleCores) {
        String id = over.isDone() && idleCores > 0 ? pending.poll() : null;
        if (id != null) {
            CompletableFuture<Void> stop = new CompletableFuture<>();
            interruption = stop;
            over = CompletableFuture.runAsync(
                    () -> explain(id, idleCores, stop), task -> new Thread(task, "portfolio-explain-" + id).start());
        }
    }

    /** Gives the cores back. The explanation begins anew when there are idle ones again. */
    synchronized void yieldCores() {
        interruption.complete(null);
    }

    private void explain(String id, int cores, CompletableFuture<Void> stop) {
        JobSnapshot job = store.find(id).orElse(null);
        if (job == null) {
            return;
        }
        Optional<JobExplainer.Explained> found = explainer
                .explain(job, Math.min(cores, job.spec().cores()), JobExplainer.timeFor(job), stop)
                .filter(JobExplainer.Explained::saysSomething);
        if (stop.isDone()) {
            pending.push(id);
            return;
        }
        JobSnapshot told = found.map(each -> explainer.record(job, each)).orElse(job);
        String outcome = found.isPresent()
                ? "The job has been explained."
                : "No cause was found in the time for an explanation.";
        store.save(told.withFacts(told.facts().awaitingExplanation(false)), List.of(), List.of(LogLine.now(outcome)));
    }

    /** What is left, or could not be stored, is explained by the next daemon. */
    @Override
    public synchronized void close() {
        yieldCores();
        over.exceptionally(failure -> null).join();
    }
}
