package dev.portfolio.internal.config;

import java.util.Optional;

/**
 * The memory that a coordinator and its workers may take together, and how it is shared out.
 *
 * @param modelBytes the size of the model's file, or 0 while no model is known
 */
public record MemoryBudget(long bytes, long modelBytes) {
    private static final long MEGABYTE = 1 << 20;

    /** A coordinator and one worker hold a small model in this. */
    static final long LEAST = 256 * MEGABYTE;

    /** The rest of the machine is for the system and for the user's own program. */
    private static final double SHARE_OF_MACHINE = 0.85;

    private static final long COORDINATOR = 120 * MEGABYTE;
    private static final long COORDINATOR_PER_MODEL_BYTE = 15;

    /** With less, a worker runs out of memory in its first heuristics. */
    private static final long LEAST_WORKER = 128 * MEGABYTE;

    private static final long LEAST_WORKER_PER_MODEL_BYTE = 40;

    /** The rest of a worker's memory is for the JVM itself and the native solvers. */
    private static final double SHARE_OF_HEAP = 0.6;

    private static final long JVM = 32 * MEGABYTE;

    /** A budget beyond what the machine allows counts as that. */
    public static MemoryBudget of(Settings settings) {
        long machine = Hardware.memoryBytes();
        return new MemoryBudget(
                Math.min(machine, settings.get(RunSettings.MEMORY).orElse((long) (SHARE_OF_MACHINE * machine))), 0);
    }

    /** Whether the user has sized the workers' heaps, and so takes over from the budget. */
    public static boolean isOverridden() {
        String options = System.getProperty("portfolio.worker.options", "");
        return options.contains("-Xmx") || options.contains("-XX:MaxHeapSize");
    }

    public static long heapOf(long workerBytes) {
        return (long) (SHARE_OF_HEAP * workerBytes);
    }

    public static long nativeOf(long workerBytes) {
        return workerBytes - heapOf(workerBytes) - JVM;
    }

    public MemoryBudget forModel(long fileBytes) {
        return new MemoryBudget(bytes, fileBytes);
    }

    /** Returns how many of these workers it holds, which is one at least. */
    public int affordable(int workers) {
        return isOverridden() ? workers : (int) Math.max(1, Math.min(workers, forWorkers() / leastPerWorker()));
    }

    public long perWorker(int workers) {
        return Math.max(LEAST_WORKER, forWorkers() / Math.max(1, workers));
    }

    public long leastPerWorker() {
        return LEAST_WORKER + LEAST_WORKER_PER_MODEL_BYTE * modelBytes;
    }

    /** Returns the notice for the user if it does not hold so many workers. */
    public Optional<String> shortfall(int workers) {
        long needed = forCoordinator() + workers * leastPerWorker();
        if (needed <= bytes || isOverridden()) {
            return Optional.empty();
        }
        String budget = "memory budget of " + Sizes.text(bytes);
        String remedy = " Set memory to about " + Sizes.text(needed + needed / 10)
                + (needed > Hardware.memoryBytes() ? ", on a machine that has it." : ".");
        return Optional.of(
                affordable(workers) < workers
                        ? "Using " + affordable(workers) + " of " + workers + " workers, since the " + budget
                                + " holds no more" + (modelBytes > 0 ? " for a model of this size." : ".") + remedy
                        : "The " + budget + " may be too small for this model." + remedy);
    }

    private long forCoordinator() {
        return COORDINATOR + COORDINATOR_PER_MODEL_BYTE * modelBytes;
    }

    private long forWorkers() {
        return Math.max(bytes / 2, bytes - forCoordinator());
    }
}
