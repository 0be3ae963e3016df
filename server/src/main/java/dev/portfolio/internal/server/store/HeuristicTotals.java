package dev.portfolio.internal.server.store;

/** What one heuristic has done for a job. */
public record HeuristicTotals(String name, double seconds, long slices, long improved) {

    public HeuristicTotals plus(HeuristicTotals other) {
        return new HeuristicTotals(name, seconds + other.seconds, slices + other.slices, improved + other.improved);
    }
}
