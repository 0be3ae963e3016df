package dev.portfolio.internal.server.store;

/**
 * A solution that was a job's best when it was found.
 *
 * @param number its place among the job's incumbents, from 1
 * @param objective in the user's sense
 * @param seconds the job's running time when it was found, over all turns
 * @param work the units that a worker had done by then, over all turns
 */
public record StoredIncumbent(int number, double objective, String heuristic, double seconds, double work) {}
