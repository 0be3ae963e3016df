package dev.portfolio.internal.model.util;

/**
 * This process's part of the run's memory budget. A search decides from these limits and from sizes that it has counted, never from
 * what is free, so that a run with the same budget decides the same. For the thread that searches.
 */
public final class MemoryShare {
    private static long heapBytes = Runtime.getRuntime().maxMemory();
    private static long nativeBytes = heapBytes;

    private MemoryShare() {}

    public static void set(long heap, long forNativeSolvers) {
        heapBytes = heap;
        nativeBytes = forNativeSolvers;
    }

    public static long heapBytes() {
        return heapBytes;
    }

    /** Returns what all native solvers may take together. */
    public static long nativeBytes() {
        return nativeBytes;
    }
}
