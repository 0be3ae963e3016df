package dev.portfolio.internal.heuristics.explain;

/** What is known about whether some requirements can hold together. */
sealed interface Finding {
    Finding CONFLICTING = new Conflicting();
    Finding UNDECIDED = new Undecided();

    /** It is proven that they cannot. */
    record Conflicting() implements Finding {}

    /** This point, in all variables of the model, has passed their check. */
    record Satisfied(double[] point) implements Finding {}

    record Undecided() implements Finding {}
}
