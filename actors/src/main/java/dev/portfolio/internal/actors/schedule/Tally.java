package dev.portfolio.internal.actors.schedule;

import dev.portfolio.internal.engine.Result.HeuristicStatistics;
import java.util.List;
import java.util.Map;

/** What became of one heuristic's points and solves. */
public record Tally(int found, int improved, int refused, int solves, int duplicates) {
    public static final Tally FOUND = new Tally(1, 0, 0, 0, 0);
    public static final Tally IMPROVED = new Tally(0, 1, 0, 0, 0);
    public static final Tally REFUSED = new Tally(0, 0, 1, 0, 0);
    public static final Tally SOLVE = new Tally(0, 0, 0, 1, 0);
    public static final Tally DUPLICATE = new Tally(0, 0, 0, 1, 1);
    private static final Tally NONE = new Tally(0, 0, 0, 0, 0);

    public Tally plus(Tally other) {
        return new Tally(
                found + other.found,
                improved + other.improved,
                refused + other.refused,
                solves + other.solves,
                duplicates + other.duplicates);
    }

    /** Joins the blackboard's counts, by heuristic, with the scheduler's. */
    public static List<HeuristicStatistics> statistics(Map<String, Tally> tallies, SchedulingPolicy policy) {
        return policy.records().stream()
                .map(known -> {
                    Tally tally = tallies.getOrDefault(known.name(), NONE);
                    return new HeuristicStatistics(
                            known.name(),
                            policy.stateOf(known),
                            known.slices(),
                            known.seconds(),
                            tally.found,
                            tally.improved,
                            tally.refused,
                            tally.solves,
                            tally.duplicates,
                            known.note());
                })
                .toList();
    }
}
