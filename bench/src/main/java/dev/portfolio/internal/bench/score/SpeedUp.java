package dev.portfolio.internal.bench.score;

import dev.portfolio.internal.bench.results.Configuration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/**
 * What more cores gain over one core, all else being equal.
 *
 * @param time how many times sooner a run reaches the gap that both runs reach: the geometric mean over the models and
 *     seeds on which both found a solution
 * @param subSolves how many times more sub-solves a run finishes in a second
 * @param forecast whether the runs were timed in work, which says what that many cores would do
 */
public record SpeedUp(
        String configuration, int cores, boolean forecast, OptionalDouble time, OptionalDouble subSolves) {
    public static final String WHAT_A_FORECAST_IS =
            "It is a forecast from counted work, which leaves out memory bandwidth, the coordinator's load and the warming up of each worker.";

    /** Shorter times are taken as this, since they are noise. */
    private static final double LEAST_SECONDS = 0.01;

    /** Finds the configurations that have a twin with one core. */
    public static List<SpeedUp> of(Scoreboard board) {
        List<SpeedUp> found = new ArrayList<>();
        for (ConfigurationScores many : board.summaries()) {
            Configuration configuration = many.configuration();
            board.summaries().stream()
                    .filter(one -> configuration.cores() > 1
                            && one.configuration().cores() == 1
                            && one.configuration().isTwinOf(configuration))
                    .findFirst()
                    .ifPresent(one -> found.add(between(one, many)));
        }
        return found;
    }

    private static SpeedUp between(ConfigurationScores one, ConfigurationScores many) {
        DoubleStream.Builder logarithms = DoubleStream.builder();
        for (Score slow : one.scores()) {
            many.scores().stream()
                    .filter(fast -> fast.run().model().equals(slow.run().model())
                            && fast.run().seed() == slow.run().seed())
                    .filter(fast -> fast.isWithin(1) && slow.isWithin(1))
                    .forEach(fast ->
                            logarithms.add(Math.log(secondsToCommonGap(slow, fast) / secondsToCommonGap(fast, slow))));
        }
        double rate = one.subSolvesPerSecond();
        return new SpeedUp(
                many.name(),
                many.configuration().cores(),
                many.configuration().countsWork(),
                logarithms.build().average().stream().map(Math::exp).findAny(),
                rate > 0 && !many.configuration().countsWork()
                        ? OptionalDouble.of(many.subSolvesPerSecond() / rate)
                        : OptionalDouble.empty());
    }

    private static double secondsToCommonGap(Score score, Score other) {
        double gap = Math.max(Gap.BEST, Math.max(score.gap(), other.gap()));
        return Math.max(LEAST_SECONDS, score.secondsTo(gap).orElseThrow());
    }
}
