package dev.portfolio.internal.heuristics.board;

import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.patch.Change;
import java.util.List;

/**
 * What workers tell each other through the blackboard. Objectives are in the minimising sense, and arrays are never
 * changed once sent.
 */
public sealed interface Note {
    /** A feasible point of the model as read. The blackboard verifies it, and relays those that enter its pool. */
    record Found(Solution solution) implements Note {}

    /** An infeasible point of the model as read that is this worker's least violating so far. Not relayed. */
    record NearMiss(double[] point) implements Note {}

    /** A proven lower bound on the objective of every feasible point. */
    record Bound(double value) implements Note {}

    /** A local optimum of the continuous relaxation, in the variables of the search. */
    record RelaxedOptimum(Solution solution) implements Note {}

    /** An infeasible point to work from, in the variables of the search: an LP's optimum, or a rounding that could not be completed. */
    record Guide(double[] point) implements Note {}

    /** The row {@code coefficients · x[variables] <= upper}, in the variables of the search: every solution obeys it. */
    record Cut(int[] variables, double[] coefficients, double upper) implements Note {}

    /** The hash of an assignment of the integers that has been completed, with or without success. */
    record Completed(long assignment) implements Note {}

    /** A worker has taken on a piece of work that is needed only once, such as the relaxation from a certain start. */
    record Claim(String work, long ticket) implements Note {}

    /** What a worker's neighbourhood search has learnt since its last such note, whether it goes on, and the round that it is in. */
    record Searched(long ticket, boolean searching, long round, List<Experience.Trial> trials) implements Note {}

    /** A change that has improved a solution, in the variables of the search. It may improve others too. */
    record Changed(Change change) implements Note {}

    /** Bounds on some variables of the search, which keep every solution whose objective is at most the level. */
    record Tightened(double level, int[] variables, double[] lower, double[] upper) implements Note {}

    /** The pseudo-costs of some sides, as {@link PseudoCosts} numbers them. */
    record Branched(int[] sides, double[] costs) implements Note {}

    /** A remark for the user's log, such as what became of the start. Not relayed. */
    record Remark(String text) implements Note {}
}
