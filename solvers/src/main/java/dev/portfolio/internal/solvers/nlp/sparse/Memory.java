package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.MemoryShare;

/**
 * A worker exits when its heap runs out, so room for a factor is asked for beforehand. The answer depends on the heap's limit alone,
 * since what is free at the moment differs from run to run.
 */
final class Memory {
    /** Long-lived arrays can fill about two thirds of the heap, and the model and the other searches need half of that. */
    private static final double SHARE_FOR_A_FACTOR = 0.35;

    private Memory() {}

    static boolean hasRoomFor(long bytes) {
        return bytes <= SHARE_FOR_A_FACTOR * MemoryShare.heapBytes();
    }
}
