package dev.portfolio.internal.heuristics.rounding;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.distance.Flips;
import dev.portfolio.internal.model.analysis.distance.Window;

/**
 * I-IR, Algorithm 3 of Nannicini and Belotti, "Rounding-based heuristics for nonconvex MINLPs" (2012). Its neighbourhood
 * is the local branching row (8) if the incumbent has enough integers on a bound, and otherwise a box that reaches half
 * way to the bounds.
 */
public final class ImprovementRounding extends NeighbourhoodRounding {
    static final Setting<Integer> FLIPS = Setting.integer(
            "i-ir.flips", 15, 1, 100_000, "How many binaries may flip in the neighbourhood of the incumbent (k').");

    public static final HeuristicType TYPE = new HeuristicType(
            "i-ir",
            "Iterative rounding within a neighbourhood of the incumbent",
            HeuristicType.Role.IMPROVES,
            true,
            settingsWith(FLIPS),
            ImprovementRounding::new);

    ImprovementRounding(Context context) {
        super(context);
    }

    @Override
    Problem near(double[] point, double size, Problem region) {
        Flips flips = Flips.from(point, integers, problem);
        if (!TwoTypeNoGoods.enoughOnBounds(flips, integers.length)) {
            return Window.boxed(region, integers, point, size / 2);
        }
        double limit = flipLimit(context.settings().get(FLIPS), integers.length, size);
        return region.withRow(flips.atMost(limit + flips.meanRange() - 1));
    }

    @Override
    NoGoods noGoods() {
        return new TwoTypeNoGoods(problem, context.random());
    }
}
