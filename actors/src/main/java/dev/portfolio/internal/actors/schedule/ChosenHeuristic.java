package dev.portfolio.internal.actors.schedule;

import dev.portfolio.internal.heuristics.HeuristicType.Role;

/** A heuristic as the scheduler sees it. The share is its claim on the time, relative to the others'. */
public record ChosenHeuristic(String name, double share, Role role, boolean replicable) {}
