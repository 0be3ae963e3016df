package dev.portfolio.internal.server.http;

import dev.portfolio.internal.config.PlanningSettings;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.store.JobInputs;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobStore;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;

/** The models of stored jobs. */
final class StoredModels {
    /** A page that watches a job asks for one solution after another, and compares each with an earlier job's. */
    private static final int REMEMBERED = 2;

    private final JobStore store;
    private final Deque<Parsed> recent = new ArrayDeque<>();

    private record Parsed(String id, WeakReference<Model> model) {}

    StoredModels(JobStore store) {
        this.store = store;
    }

    JobInputs inputs(JobSnapshot job) {
        return store.inputs(job.id()).orElseThrow(() -> Refusal.noSuchJob(job.id()));
    }

    /** One at a time, so that many downloads of a large model cannot fill the heap. */
    synchronized Model of(JobSnapshot job) {
        for (Parsed parsed : recent) {
            Model known = parsed.model().get();
            if (known != null && parsed.id().equals(job.id())) {
                return known;
            }
        }
        Model model = inputs(job)
                .source(job.spec().name())
                .withObjective(PlanningSettings.objective(job.spec().settings()).orElse(1))
                .parse();
        recent.addFirst(new Parsed(job.id(), new WeakReference<>(model)));
        if (recent.size() > REMEMBERED) {
            recent.removeLast();
        }
        return model;
    }
}
