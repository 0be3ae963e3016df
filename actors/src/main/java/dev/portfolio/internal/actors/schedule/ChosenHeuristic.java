package dev.portfolio.internal.actors.schedule;

import dev.portfolio.internal.config.Preset;
import dev.portfolio.internal.heuristics.HeuristicType.Role;

/**
 * A heuristic as the scheduler sees it.
 *
 * @param share its claim on the time, relative to the others'
 * @param setUp about how many seconds it needs on this model before it is of any use
 * @param laterSetUp the same once there is a solution
 */
public record ChosenHeuristic(
        String name, double share, Role role, boolean replicable, double setUp, double laterSetUp, Preset.Seat seat) {
    boolean isReserved() {
        return seat == Preset.Seat.RESERVED;
    }
}
