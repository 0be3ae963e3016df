package dev.portfolio.internal.heuristics;

/** How a slice ended. What it found has gone to the blackboard already. */
public sealed interface Outcome {
    Outcome PAUSED = new Paused();
    Outcome IDLE = new Idle();

    /** There is more to do. The slice is used up, unless the heuristic gives the rest of it away. */
    record Paused() implements Outcome {}

    /** There is nothing to do until the incumbent changes. */
    record Idle() implements Outcome {}

    /** The heuristic does not apply to this model. The reason is a phrase for the user, such as "no binaries". */
    record Skipped(String reason) implements Outcome {}

    /** The heuristic has nothing left to try, whatever the others find. This proves nothing. */
    record Exhausted() implements Outcome {}

    /** It is proven that the model has no feasible point. */
    record Infeasible(String reason) implements Outcome {}

    /** Feasible points have been found whose objective falls without limit. */
    record Unbounded() implements Outcome {}
}
