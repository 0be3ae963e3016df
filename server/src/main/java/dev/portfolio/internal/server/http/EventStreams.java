package dev.portfolio.internal.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.queue.JobRegistry;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobState;
import dev.portfolio.internal.server.store.StoredIncumbent;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Semaphore;

/**
 * Server-sent events. Each reader pulls from the store at its own pace, on its request's thread and holding no lock
 * while it writes, so nothing is buffered for a slow one and no search knows of it.
 */
final class EventStreams {
    static final int MOST_READERS = 256;

    /** Keeps proxies from closing a quiet stream, and finds out when a reader has gone. */
    private static final Duration HEARTBEAT = Duration.ofSeconds(3);

    /** A tree search can raise its bound many times a second. */
    private static final Duration BETWEEN_BOUNDS = Duration.ofSeconds(1);

    private final JobRegistry registry;
    private final JobViews views;
    private final Semaphore places = new Semaphore(MOST_READERS);

    EventStreams(JobRegistry registry, JobViews views) {
        this.views = views;
        this.registry = registry;
    }

    int readers() {
        return MOST_READERS - places.availablePermits();
    }

    /** Sends the incumbents after the given one and all that follows, until the job ends or the reader goes. */
    void stream(JobSnapshot job, int after, HttpServletResponse response) {
        if (!places.tryAcquire()) {
            throw new Refusal(429, MOST_READERS + " event streams are open already. Close one, or poll the job.");
        }
        try {
            response.setContentType("text/event-stream; charset=utf-8");
            response.setHeader("X-Accel-Buffering", "no");
            follow(job, after, new OutputStreamWriter(response.getOutputStream(), UTF_8));
        } catch (IOException | Refusal | InterruptedException over) {
            // The reader has gone, the job was deleted or the daemon is stopping. Readers resume if they can.
        } finally {
            places.release();
        }
    }

    private void follow(JobSnapshot first, int after, Writer out) throws IOException, InterruptedException {
        JobState told = null;
        int sent = after;
        Double toldBound = null;
        long nextBound = System.nanoTime();
        for (JobSnapshot job = first; ; job = registry.get(job.id())) {
            if (job.state() != told && !job.hasEnded()) {
                send("state", views.of(job), out);
                told = job.state();
            }
            if (job.incumbents() > sent) {
                for (StoredIncumbent incumbent : registry.store().incumbents(job.id(), sent, job.incumbents())) {
                    out.write("id: " + incumbent.number() + "\n");
                    send("incumbent", JobJson.incumbent(job, incumbent), out);
                }
                sent = job.incumbents();
            }
            if (job.hasEnded()) {
                send("finished", views.of(job), out);
                out.flush();
                return;
            }
            if (!Objects.equals(job.evidence().bound(), toldBound) && System.nanoTime() - nextBound >= 0) {
                send("bound", views.of(job), out);
                toldBound = job.evidence().bound();
                nextBound = System.nanoTime() + BETWEEN_BOUNDS.toNanos();
            }
            out.write(":\n\n");
            out.flush();
            registry.awaitChange(job, HEARTBEAT);
        }
    }

    private static void send(String event, ObjectNode data, Writer out) throws IOException {
        out.write("event: " + event + "\ndata: "
                + JobJson.object().put("event", event).setAll(data) + "\n\n");
    }
}
