package dev.portfolio.internal.actors.schedule;

import dev.portfolio.internal.engine.Result.HeuristicStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What became of one heuristic's points and solves.
 *
 * @param gains by how much each pair of a scope and a sub-solver has lowered the objective, if it is a neighbourhood search
 */
public record Tally(int found, int improved, int refused, int solves, int duplicates, Map<String, Double> gains) {
    public static final Tally FOUND = new Tally(1, 0, 0, 0, 0, Map.of());
    public static final Tally IMPROVED = new Tally(0, 1, 0, 0, 0, Map.of());
    public static final Tally REFUSED = new Tally(0, 0, 1, 0, 0, Map.of());
    public static final Tally SOLVE = new Tally(0, 0, 0, 1, 0, Map.of());
    public static final Tally DUPLICATE = new Tally(0, 0, 0, 1, 1, Map.of());
    private static final Tally NONE = new Tally(0, 0, 0, 0, 0, Map.of());

    private static final int PAIRS_NAMED = 3;

    public static Tally gain(String pair, double gain) {
        return new Tally(0, 0, 0, 0, 0, Map.of(pair, gain));
    }

    public Tally plus(Tally other) {
        Map<String, Double> both = other.gains.isEmpty() ? gains : new TreeMap<>(gains);
        other.gains.forEach((pair, gain) -> both.merge(pair, gain, Double::sum));
        return new Tally(
                found + other.found,
                improved + other.improved,
                refused + other.refused,
                solves + other.solves,
                duplicates + other.duplicates,
                both);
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
                            known.note().isEmpty() ? tally.bestPairs() : known.note());
                })
                .toList();
    }

    /** Returns the pairs that gained the most, each with its part of all gains. */
    public String bestPairs() {
        double all = gains.values().stream().mapToDouble(Double::doubleValue).sum();
        return gains.entrySet().stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .limit(PAIRS_NAMED)
                .map(pair -> pair.getKey() + " " + Math.round(100 * pair.getValue() / all) + "%")
                .collect(Collectors.joining(", "));
    }
}
