package dev.portfolio.internal.engine;

import java.util.Locale;

/** The durations that a run records, each in a histogram of microseconds. */
public enum Latency {
    NLP,
    LP,
    MILP,
    MINLP,
    SLICE,
    /** From a worker's find until the last of the other workers has it, and has said so. */
    RELAY,
    /** A worker of a repeatable run stands still until the others have caught up. */
    WAIT;

    /** Returns the word that users and JSON see. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
