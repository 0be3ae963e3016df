package dev.portfolio.internal.heuristics.bounding;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.bounds.BoundTightening;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** One sweep of {@link BoundTightening} over the nonlinear variables, on a solved root LP and below the incumbent. */
final class Tightening implements Heuristic {
    /** A bound is news if it takes this part off its interval. */
    private static final double WORTHWHILE = 0.05;

    private static final int MOST_SHARED = 200;

    private final Context context;
    private final Problem box;
    private final BoundTightening sweep;

    /** The objective that no point in the new box need beat. */
    private final double level;

    Tightening(Context context, RootBound root) {
        this.context = context;
        box = root.box();
        double best = context.board().best();
        level = best + 10 * Tolerance.OPTIMAL_GAP * Tolerance.sizeOf(best);
        Problem linear = root.relaxation().problem();
        sweep = new BoundTightening(
                box,
                linear.withRows(root.bindingCuts()).withRow(Row.atMost(linear.objective(), level)),
                wanted(context, box));
    }

    /** Returns the variables on whose bounds the envelopes depend. */
    static int[] wanted(Context context, Problem box) {
        return context.structure().convexity().isConvex()
                ? new int[0]
                : IntStream.range(0, box.variableCount())
                        .filter(j -> context.structure().isNonlinear(j) && !box.isBinary(j) && !box.isFixed(j))
                        .toArray();
    }

    @Override
    public Outcome run(Slice slice) {
        return sweep.resume(slice.pause(), slice.stop()) ? new Outcome.Exhausted() : Outcome.PAUSED;
    }

    /** Returns the problem within its new bounds, if they are worth another root LP, and shares those that all may use. */
    Optional<Problem> conclude() {
        Optional<Problem> tightened = sweep.tightened();
        List<Formula> news = tightened.map(this::news).orElse(List.of());
        if (Double.isInfinite(level) || context.settings().get(RunSettings.POOL) == 1) {
            news.stream().limit(MOST_SHARED).forEach(context.board()::shareCut);
        }
        return tightened.filter(unused -> !news.isEmpty());
    }

    @Override
    public void close() {
        sweep.close();
    }

    private List<Formula> news(Problem tighter) {
        List<Formula> cuts = new ArrayList<>();
        for (int j : wanted(context, box)) {
            double width = tighter.upper(j) - tighter.lower(j);
            double least = Double.isFinite(width) ? WORTHWHILE * width : 0;
            if (tighter.lower(j) > box.lower(j) + least) {
                cuts.add(Formula.builder()
                        .linear(-1, j)
                        .constant(tighter.lower(j))
                        .build());
            }
            if (tighter.upper(j) < box.upper(j) - least) {
                cuts.add(Formula.builder()
                        .linear(1, j)
                        .constant(-tighter.upper(j))
                        .build());
            }
        }
        return cuts;
    }
}
