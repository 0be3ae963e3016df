package dev.portfolio.internal.heuristics.pump;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.subproblem.PendingSolve;
import dev.portfolio.internal.model.Problem;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;

/** Rounds to the nearest integers. A tabu result has some of them flipped at random, as in the first pump for MILPs. */
final class PlainRounding implements RoundingStep {
    private static final int MOST_FLIPS = 20;
    private static final int TRIES = 20;

    private final Context context;
    private final Problem problem;
    private final int[] integers;
    private final TabuList tabu;

    PlainRounding(Context context) {
        this.context = context;
        problem = context.problem();
        integers = context.structure().integers();
        tabu = new TabuList(integers.length);
    }

    @Override
    public void round(PendingSolve pending, double[] relaxed, PendingSolve.Then<Optional<double[]>> then) {
        pending.hand(nearestAllowed(relaxed), then);
    }

    private Optional<double[]> nearestAllowed(double[] relaxed) {
        double[] rounded = problem.round(relaxed);
        for (int attempt = 0; attempt < TRIES; attempt++) {
            if (tabu.admit(context.completer().hash(rounded))) {
                return Optional.of(rounded);
            }
            rounded = flipped(relaxed, 0.02 + (double) attempt * attempt / (TRIES * TRIES));
        }
        return Optional.empty();
    }

    @Override
    public void restart() {
        tabu.clear();
    }

    /** Rounds the other way those that are farthest from integral, give or take the noise. */
    private double[] flipped(double[] relaxed, double noise) {
        double[] rounded = problem.round(relaxed);
        double[] rank = new double[rounded.length];
        int fractional = 0;
        for (int j : integers) {
            double apart = Math.abs(relaxed[j] - rounded[j]);
            rank[j] = -apart - noise * context.random().nextDouble();
            fractional += apart > noise ? 1 : 0;
        }
        int flips = 1 + context.random().nextInt(Math.min(MOST_FLIPS, fractional + 1));
        Arrays.stream(integers)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> rank[j]))
                .limit(flips)
                .forEach(j -> {
                    boolean up = rounded[j] == problem.lower(j)
                            || (rounded[j] < problem.upper(j) && relaxed[j] > rounded[j]);
                    rounded[j] += up ? 1 : -1;
                });
        return rounded;
    }
}
