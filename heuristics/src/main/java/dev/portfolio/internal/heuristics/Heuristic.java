package dev.portfolio.internal.heuristics;

/** A resumable search. It keeps its state between slices, and all its slices run on one thread. */
public interface Heuristic {
    Outcome run(Slice slice);

    /** Whether it has tried what is most promising around the incumbent, in vain. On a patch, that is the time to move on. */
    default boolean hasStalled() {
        return false;
    }

    /** Frees any native memory. No slice follows. */
    default void close() {}
}
