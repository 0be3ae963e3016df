package dev.portfolio.internal.actors.schedule;

import dev.portfolio.internal.heuristics.HeuristicType.Role;

/**
 * A heuristic as the scheduler sees it.
 *
 * @param share its claim on the time, relative to the others'
 * @param setUp about how many seconds it needs on this model before it is of any use
 * @param laterSetUp the same once there is a solution
 * @param reserved whether it is among those that get a fixed part of the time together
 */
public record ChosenHeuristic(
        String name, double share, Role role, boolean replicable, double setUp, double laterSetUp, boolean reserved) {}
