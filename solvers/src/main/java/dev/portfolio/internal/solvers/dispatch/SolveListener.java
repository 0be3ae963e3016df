package dev.portfolio.internal.solvers.dispatch;

/** Hears how long each sub-solve took, on the thread that made it. */
@FunctionalInterface
public interface SolveListener {
    SolveListener NONE = (kind, nanos) -> {};

    /** The kinds of sub-solve. A MIQP counts as a MILP. */
    enum Kind {
        NLP,
        LP,
        MILP,
        MINLP
    }

    void solved(Kind kind, long nanos);
}
