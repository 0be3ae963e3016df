package dev.portfolio.internal.actors.schedule;

/** A turn that is planned or under way, and how many incumbents there had been when it was given. */
record Booking(HeuristicRecord heuristic, double seconds, int incumbents) {}
