package dev.portfolio.internal.heuristics.pump;

import dev.portfolio.internal.heuristics.subproblem.Agenda;
import java.util.Optional;

/** Problem (9): the integral point nearest to a relaxed one, among those that are not tabu. */
interface RoundingStep {
    /** Puts the step on an agenda. Its result is empty if there is no such point, or the search for one was given up. */
    void round(Agenda agenda, double[] relaxed, Agenda.Then<Optional<double[]>> then);

    /** Forgets the tabu points. */
    void restart();
}
