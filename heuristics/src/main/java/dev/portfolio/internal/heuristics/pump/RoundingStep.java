package dev.portfolio.internal.heuristics.pump;

import dev.portfolio.internal.heuristics.toolkit.subproblem.PendingSolve;
import java.util.Optional;

/** Problem (9): the integral point nearest to a relaxed one, among those that are not tabu. */
interface RoundingStep {
    /** Puts the step on an pending. Its result is empty if there is no such point, or the search for one was given up. */
    void round(PendingSolve pending, double[] relaxed, PendingSolve.Then<Optional<double[]>> then);

    /** Forgets the tabu points. */
    void restart();
}
