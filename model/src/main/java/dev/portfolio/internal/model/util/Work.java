package dev.portfolio.internal.model.util;

/**
 * The work that this process has done, counted and not timed, so that it is the same on every run. A tick is about a nanosecond of
 * one core. Whatever loops over a model, a matrix or a tree charges what it touches: a few ticks for each entry, once for the loop.
 *
 * <p>Only the thread that searches may charge, and it does so for the threads that help it too.
 */
public final class Work {
    private static long ticks;

    private Work() {}

    public static void charge(long more) {
        ticks += more;
    }

    public static long ticks() {
        return ticks;
    }
}
