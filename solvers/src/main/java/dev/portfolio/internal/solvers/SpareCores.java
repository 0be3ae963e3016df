package dev.portfolio.internal.solvers;

import dev.portfolio.internal.model.util.Daemons;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;

/** Lends the cores of idle workers to the searching thread. Neither a result nor the counted work may depend on their number. */
public final class SpareCores {
    /** More threads than this would wait for memory, and for the parts of a solve that stay serial. */
    public static final int MOST_THREADS = 8;

    private static final Executor HELPERS = Executors.newCachedThreadPool(Daemons.factory("spare-core"));

    private static final int MOST_SPINS = 10_000;
    private static final long NAP_NANOS = 20_000;

    private static volatile int spare;

    /** Tasks that are independent of each other, and that neither charge work nor look at a deadline. */
    public interface Tasks {
        /** No two tasks run at once with the same {@code thread}, which is below {@link #MOST_THREADS}, and 0 for the caller's. */
        void run(int task, int thread);
    }

    private SpareCores() {}

    /** Says how many cores are idle besides this worker's own. Any thread may call this. */
    public static void set(int cores) {
        spare = Math.max(0, Math.min(MOST_THREADS - 1, cores));
    }

    /** Returns when all tasks are done. The caller takes part, so it never waits for a helper that has not begun. */
    public static void run(int count, Tasks tasks) {
        int helpers = Math.min(spare, count - 1);
        if (helpers <= 0) {
            for (int task = 0; task < count; task++) {
                tasks.run(task, 0);
            }
            return;
        }
        Round round = new Round(count, tasks, new AtomicInteger(), new AtomicInteger(count), new AtomicReference<>());
        for (int helper = 1; helper <= helpers; helper++) {
            int thread = helper;
            HELPERS.execute(() -> round.work(thread));
        }
        round.work(0);
        round.await();
    }

    private record Round(
            int count, Tasks tasks, AtomicInteger next, AtomicInteger open, AtomicReference<Throwable> failure) {
        void work(int thread) {
            for (int task = next.getAndIncrement(); task < count; task = next.getAndIncrement()) {
                try {
                    tasks.run(task, thread);
                } catch (RuntimeException | Error e) {
                    failure.set(e);
                } finally {
                    open.decrementAndGet();
                }
            }
        }

        /** What is left is one short task for each helper, so waiting for it is cheaper than being woken. */
        void await() {
            for (int spins = 0; open.get() > 0; spins++) {
                if (spins < MOST_SPINS) {
                    Thread.onSpinWait();
                } else {
                    LockSupport.parkNanos(NAP_NANOS);
                }
            }
            if (failure.get() != null) {
                throw new IllegalStateException("A task on a spare core failed", failure.get());
            }
        }
    }
}
