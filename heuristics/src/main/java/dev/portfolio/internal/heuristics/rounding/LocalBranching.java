package dev.portfolio.internal.heuristics.rounding;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.distance.Flips;
import java.util.Optional;

/**
 * Algorithm 1 of Nannicini, Belotti and Liberti, "A local branching heuristic for MINLPs" (2008): iterative rounding
 * under the row (2), which lets at most {@code k} binaries flip. General integers move freely.
 */
public final class LocalBranching extends NeighbourhoodRounding {
    static final Setting<Integer> FLIPS =
            Setting.integer("local-branching.flips", 15, 1, 100_000, "How many binaries may flip (k).");

    public static final HeuristicType TYPE = new HeuristicType(
            "local-branching",
            "Local branching on the binaries, by MILPs and NLPs in turn",
            HeuristicType.Role.IMPROVES,
            true,
            settingsWith(FLIPS),
            LocalBranching::new);

    private final int[] binaries;

    private LocalBranching(Context context) {
        super(context);
        binaries = Flips.binaries(problem);
    }

    @Override
    protected Optional<String> objection() {
        return super.objection().or(() -> binaries.length == 0 ? Optional.of("no binary variables") : Optional.empty());
    }

    @Override
    Problem near(double[] point, double size, Problem region) {
        double limit = flipLimit(context.settings().get(FLIPS), binaries.length, size);
        return region.withRow(Flips.from(point, binaries, problem).atMost(limit));
    }

    @Override
    NoGoods noGoods() {
        return new ReverseLocalBranching(problem);
    }
}
