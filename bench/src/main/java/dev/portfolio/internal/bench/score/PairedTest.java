package dev.portfolio.internal.bench.score;

import java.util.Arrays;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.stat.inference.WilcoxonSignedRankTest;
import org.hipparchus.stat.ranking.NaturalRanking;

/**
 * Wilcoxon's two-sided signed-rank test of whether one configuration differs from a baseline, on a figure of which less
 * is better. A pair is a model, with its seeds averaged: runs of one model are not independent.
 *
 * @param better the models on which the candidate has the smaller figure
 * @param leansBetter whether those models hold the larger sum of ranks
 */
public record PairedTest(
        int models, int better, int worse, double baselineMean, double candidateMean, double p, boolean leansBetter) {
    /** The exact test enumerates all subsets of the pairs. With more, the normal approximation is used. */
    private static final int MOST_FOR_EXACT = 20;

    /** Tests the models that both have run. Differences up to {@code tie} are ties, and are left out of the ranks. */
    public static PairedTest of(
            ConfigurationScores baseline, ConfigurationScores candidate, ToDoubleFunction<Score> figure, double tie) {
        Map<String, Double> before = baseline.byModel(figure);
        Map<String, Double> after = candidate.byModel(figure);
        before.keySet().retainAll(after.keySet());
        after.keySet().retainAll(before.keySet());
        double[] differences = before.entrySet().stream()
                .mapToDouble(entry -> after.getOrDefault(entry.getKey(), entry.getValue()) - entry.getValue())
                .filter(difference -> Math.abs(difference) > tie)
                .toArray();
        int better = (int) Arrays.stream(differences).filter(d -> d < 0).count();
        return new PairedTest(
                before.size(),
                better,
                differences.length - better,
                mean(before),
                mean(after),
                pValue(differences),
                signedRankSum(differences) < 0);
    }

    private static double signedRankSum(double[] differences) {
        if (differences.length == 0) {
            return 0;
        }
        double[] ranks = new NaturalRanking()
                .rank(Arrays.stream(differences).map(Math::abs).toArray());
        return IntStream.range(0, ranks.length)
                .mapToDouble(k -> Math.copySign(ranks[k], differences[k]))
                .sum();
    }

    private static double pValue(double[] differences) {
        int count = differences.length;
        if (count == 0) {
            return 1;
        }
        return Math.min(
                1,
                new WilcoxonSignedRankTest()
                        .wilcoxonSignedRankTest(differences, new double[count], count <= MOST_FOR_EXACT));
    }

    private static double mean(Map<String, Double> values) {
        return values.values().stream()
                .mapToDouble(Double::doubleValue)
                .average()
                .orElse(0);
    }
}
