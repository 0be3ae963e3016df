package dev.portfolio.internal.bench.score;

import dev.portfolio.internal.bench.score.Score.Step;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What one heuristic did for a configuration.
 *
 * @param first runs in which it found the first solution
 * @param best runs in which it found the last
 * @param gapClosed the gap that its solutions closed, as a mean over all runs
 * @param seconds the time that it was given
 */
public record Contribution(String heuristic, int first, int best, int improvements, double gapClosed, double seconds) {

    /** Returns the contributions, those that closed most gap first. */
    public static List<Contribution> of(ConfigurationScores summary) {
        Map<String, Contribution> sums = new TreeMap<>();
        for (Score score : summary.scores()) {
            parts(score, 1.0 / summary.scores().size())
                    .forEach(part -> sums.merge(part.heuristic, part, Contribution::plus));
        }
        return sums.values().stream()
                .sorted(Comparator.comparingDouble(Contribution::gapClosed).reversed())
                .toList();
    }

    private static Stream<Contribution> parts(Score score, double weight) {
        Stream.Builder<Contribution> parts = Stream.builder();
        List<Step> steps = score.steps();
        for (int k = 0; k < steps.size(); k++) {
            double closed = (k == 0 ? 1 : steps.get(k - 1).gap()) - steps.get(k).gap();
            int last = k == steps.size() - 1 ? 1 : 0;
            parts.add(new Contribution(steps.get(k).heuristic(), k == 0 ? 1 : 0, last, 1, weight * closed, 0));
        }
        score.run()
                .measurement()
                .heuristicSeconds()
                .forEach((name, seconds) -> parts.add(new Contribution(name, 0, 0, 0, 0, seconds)));
        return parts.build();
    }

    private Contribution plus(Contribution other) {
        return new Contribution(
                heuristic,
                first + other.first,
                best + other.best,
                improvements + other.improvements,
                gapClosed + other.gapClosed,
                seconds + other.seconds);
    }
}
