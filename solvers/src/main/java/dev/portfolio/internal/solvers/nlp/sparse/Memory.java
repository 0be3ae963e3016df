package dev.portfolio.internal.solvers.nlp.sparse;

/** A worker exits when its heap runs out, so room for a factor is asked for beforehand. */
final class Memory {
    /** The share of the heap that long-lived arrays can fill: the rest is the young generation's. */
    private static final double USABLE = 0.65;

    /** Less than this share of the heap is not worth asking about. */
    private static final double SLIGHT = 0.02;

    private Memory() {}

    static boolean hasRoomFor(long bytes) {
        Runtime runtime = Runtime.getRuntime();
        if (bytes <= SLIGHT * runtime.maxMemory() || bytes <= room(runtime)) {
            return true;
        } else if (bytes > USABLE * runtime.maxMemory()) {
            return false;
        }
        // Much of what is in use may be garbage.
        runtime.gc();
        return bytes <= room(runtime);
    }

    private static double room(Runtime runtime) {
        return USABLE * runtime.maxMemory() - (runtime.totalMemory() - runtime.freeMemory());
    }
}
