package dev.portfolio.internal.solvers.choice;

/** A way to walk on a {@link MoveTable}. */
interface Phase {
    /** Begins from where the table stands, which is a good point unless it is a random one. */
    void begin(boolean fromRandom);

    /** Takes a step of some microseconds at least. The progress goes from 0 to 1 in a round. */
    void step(double progress);
}
