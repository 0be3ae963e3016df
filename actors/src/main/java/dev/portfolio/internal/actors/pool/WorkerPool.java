package dev.portfolio.internal.actors.pool;

import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps workers warm between runs. A run has a worker from {@link #launch} until it sends {@link Order.Close}; one that
 * does not then come to rest is killed and replaced. The pool grows when runs need more, and shrinks back. Thread-safe.
 */
public final class WorkerPool implements Launcher, AutoCloseable {
    /** Some steps of the native solvers cannot be stopped. */
    private static final long CLOSING_MILLIS = 1500;

    private static final long EXIT_MILLIS = 500;

    private final Launcher source;
    private final int size;
    private final List<Member> members = new ArrayList<>();
    private final Deque<Lease> waiting = new ArrayDeque<>();
    private boolean closed;

    public WorkerPool(Launcher source, int size) {
        this.source = source;
        this.size = size;
        synchronized (this) {
            while (members.size() < size) {
                spawn();
            }
        }
    }

    /** Returns how many workers it keeps warm. */
    public int size() {
        return size;
    }

    /** Leases an idle worker, or else one that is about to be idle, or else a new one. */
    @Override
    public synchronized WorkerLink launch(Consumer<Report> reports) {
        Lease lease = new Lease(reports);
        Member idle = members.stream()
                .filter(member -> member.lease == null)
                .findFirst()
                .orElse(null);
        if (closed) {
            reports.accept(new Report.Lost("could not start, because the engine is closed"));
        } else if (idle != null) {
            lease.bind(idle);
        } else if (members.stream().filter(Member::isClosing).count() > waiting.size()) {
            waiting.add(lease);
        } else {
            lease.bind(spawn());
        }
        return lease;
    }

    /** Kills all workers, and waits a moment for them to be gone. */
    @Override
    public synchronized void close() {
        closed = true;
        List.copyOf(members).forEach(member -> member.link.kill());
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(EXIT_MILLIS);
        try {
            while (!members.isEmpty() && end - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Member spawn() {
        Member member = new Member();
        members.add(member);
        return member;
    }

    private synchronized void heard(Member member, Report report) {
        Lease lease = member.lease;
        if (report instanceof Report.Lost) {
            remove(member);
        } else if (report instanceof Report.Closed && members.contains(member)) {
            member.unbind();
            rest(member);
        }
        if (lease != null) {
            lease.reports.accept(report);
        }
    }

    private void rest(Member member) {
        Lease next = waiting.poll();
        if (next != null) {
            next.bind(member);
        } else if (members.size() > size) {
            remove(member);
        }
    }

    /** A run replaces the workers that it loses. One that dies idle waits for demand, lest it die again and again. */
    private void remove(Member member) {
        boolean wasClosing = member.isClosing();
        member.unbind();
        member.link.kill();
        members.remove(member);
        if (wasClosing && !closed && (!waiting.isEmpty() || members.size() < size)) {
            rest(spawn());
        }
        notifyAll();
    }

    private final class Member {
        private final WorkerLink link = source.launch(report -> heard(this, report));
        private @Nullable Lease lease;

        boolean isClosing() {
            return lease != null && lease.closing;
        }

        void unbind() {
            if (lease != null) {
                lease.member = null;
                lease = null;
            }
        }
    }

    private final class Lease implements WorkerLink {
        private final Consumer<Report> reports;
        private final List<Order> held = new ArrayList<>();
        private @Nullable Member member;
        private boolean closing;

        Lease(Consumer<Report> reports) {
            this.reports = reports;
        }

        @Override
        public void send(Order order) {
            synchronized (WorkerPool.this) {
                if (member != null && !closing) {
                    forward(order, member);
                } else if (order instanceof Order.Close && waiting.remove(this)) {
                    reports.accept(new Report.Closed());
                } else if (waiting.contains(this)) {
                    held.add(order);
                }
            }
        }

        @Override
        public void kill() {
            synchronized (WorkerPool.this) {
                waiting.remove(this);
                if (member != null) {
                    remove(member);
                }
            }
        }

        void bind(Member worker) {
            member = worker;
            worker.lease = this;
            held.forEach(order -> forward(order, worker));
            held.clear();
        }

        private void forward(Order order, Member worker) {
            worker.link.send(order);
            if (order instanceof Order.Close) {
                closing = true;
                CompletableFuture.delayedExecutor(CLOSING_MILLIS, TimeUnit.MILLISECONDS, Runnable::run)
                        .execute(this::kill);
            }
        }
    }
}
