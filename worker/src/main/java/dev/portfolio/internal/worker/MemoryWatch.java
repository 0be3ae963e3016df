package dev.portfolio.internal.worker;

import dev.portfolio.internal.config.MemoryBudget;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.model.util.MemoryShare;
import dev.portfolio.internal.solvers.natives.Natives;
import java.util.function.LongSupplier;

/**
 * Keeps a worker within its share of the memory budget, by what the system counts. It first gives back what is merely unused, which
 * changes no result. If that is not enough, the search must shed its state. For the compute thread.
 */
final class MemoryWatch {
    /** The bytes that this worker was started with. */
    private static final String PROPERTY = "portfolio.worker.memory";

    private static final long LOOK_EVERY_NANOS = 100_000_000;

    /** Giving back must bring the worker this far below its limit, or it would be at the limit again at once. */
    private static final double RELIEF = 0.9;

    /** The native heap is trimmed whenever the process has grown by this much. */
    private static final long TRIM_STEP = 16 << 20;

    /** And between slices, at most this often, since the next solve must get its pages back. */
    private static final long SETTLE_EVERY_NANOS = 1_000_000_000;

    private static final long USUAL_SHARE = 1L << 30;
    private static final long USUAL_SHARE_PER_LINE = 16 << 10;

    private final long share;
    private final LongSupplier resident;
    private long limit;
    private long lookedAt = System.nanoTime() - LOOK_EVERY_NANOS;
    private long settledAt = System.nanoTime();
    private long trimmedAt;
    private boolean lacking;

    MemoryWatch(long share, LongSupplier resident) {
        this.share = share;
        this.resident = resident;
        limit = share;
    }

    /** Returns the watch of this worker in a run of so many. */
    static MemoryWatch of(Settings settings, int workers) {
        // A node's worker does not share its machine with all the others of the run.
        boolean shared = settings.get(RunSettings.MEMORY).isPresent() || settings.get(RunSettings.OVERSUBSCRIBE);
        long share = MemoryBudget.of(settings).perWorker(shared ? workers : 1);
        return new MemoryWatch(
                Math.min(share, Long.getLong(PROPERTY, share)),
                MemoryBudget.isOverridden() ? () -> 0 : ResidentMemory::ownBytes);
    }

    /**
     * Makes the limits known to the search. Those of a repeatable run follow from its settings alone, whichever pool its workers come
     * from. Without the setting they are no more than most servers have, so that those agree too.
     */
    void announce(Settings settings, int workers, int modelSize) {
        long counted = share;
        if (RunSettings.countsWork(settings)) {
            long usual = USUAL_SHARE + USUAL_SHARE_PER_LINE * modelSize;
            counted = Math.min(
                    MemoryBudget.of(settings).perWorker(workers),
                    settings.get(RunSettings.MEMORY).orElse(usual));
        }
        MemoryShare.set(
                MemoryBudget.isOverridden() ? Runtime.getRuntime().maxMemory() : MemoryBudget.heapOf(counted),
                MemoryBudget.nativeOf(counted));
    }

    /** May be called as often as one likes. */
    void look() {
        if (!lacking && System.nanoTime() - lookedAt >= LOOK_EVERY_NANOS) {
            long now = resident.getAsLong();
            if (now > limit) {
                lacking = giveBack() > RELIEF * limit;
            } else if (now > trimmedAt + TRIM_STEP) {
                trim();
            }
            lookedAt = System.nanoTime();
        }
    }

    /** A solve that has ended leaves its memory behind, although the process no longer grows. */
    void endOfSlice() {
        if (System.nanoTime() - settledAt >= SETTLE_EVERY_NANOS) {
            trim();
            settledAt = System.nanoTime();
        }
    }

    /** Whether the slice should end, so that the search can shed its state. */
    boolean isLacking() {
        return lacking;
    }

    /** Returns how many times its share the worker takes after shedding. It may grow a little from there before it sheds again. */
    double recover() {
        long left = giveBack();
        lacking = false;
        limit = Math.max(share, (long) (left / (RELIEF * RELIEF)));
        return (double) left / share;
    }

    private long giveBack() {
        System.gc();
        trim();
        return trimmedAt;
    }

    private void trim() {
        Natives.trimHeap();
        trimmedAt = resident.getAsLong();
    }
}
