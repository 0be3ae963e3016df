package dev.portfolio.internal.heuristics.bounding;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.proofs.Proofs;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.LinearRelaxation;
import dev.portfolio.internal.model.util.DoubleList;
import dev.portfolio.internal.solvers.highs.WarmLp;
import dev.portfolio.internal.solvers.mip.MipResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The LP of the strong linear relaxation, with rounds of cuts until they tail off. Its multipliers prove each bound. */
final class RootBound implements Heuristic {
    /** The rounds end when so many in a row have together closed less than this part of the gap. */
    private static final int ROUNDS = 4;

    private static final double TAIL = 0.005;

    /** Without an incumbent, the gap is taken to be this part of the objective. */
    private static final double ASSUMED_GAP = 0.1;

    private static final int MOST_ROUNDS = 200;

    private final Context context;
    private final Problem box;
    private final LinearRelaxation relaxation;
    private final WarmLp lp;
    private final List<Row> cuts = new ArrayList<>();
    private final DoubleList objectives = new DoubleList();
    private double proven = Proofs.NOTHING;

    /** The box is the search problem, within bounds that hold all that is as good as the incumbent. */
    RootBound(Context context, Problem box) {
        this.context = context;
        this.box = box;
        relaxation = LinearRelaxation.strong(box);
        lp = new WarmLp(relaxation.problem());
        context.board().incumbent().ifPresent(best -> add(relaxation.tangentsAt(best.point())));
    }

    @Override
    public Outcome run(Slice slice) {
        do {
            MipResult.Status status = context.solvers().lp(lp, objectives.size() == 0 ? slice.stop() : slice.pause());
            if (status != MipResult.Status.OPTIMAL) {
                return status == MipResult.Status.STOPPED ? Outcome.PAUSED : new Outcome.Exhausted();
            }
            Proofs proofs = new Proofs(context);
            proven = Math.max(proven, proofs.byMultipliers(lp));
            proofs.publish(proven);
            objectives.add(lp.objective());
            List<Row> fresh = relaxation.separate(lp.point());
            if (!lp.growCore() && (fresh.isEmpty() || hasTailedOff())) {
                return new Outcome.Exhausted();
            }
            add(fresh);
        } while (!slice.over());
        return Outcome.PAUSED;
    }

    Problem box() {
        return box;
    }

    LinearRelaxation relaxation() {
        return relaxation;
    }

    double proven() {
        return proven;
    }

    /** Returns the cuts that bind at the last optimum. */
    List<Row> bindingCuts() {
        return optimum().stream()
                .flatMap(point -> cuts.stream()
                        .filter(cut -> cut.body().value(point)
                                >= cut.upper() - Tolerance.FEASIBILITY * Math.max(1, Math.abs(cut.upper()))))
                .toList();
    }

    /** Returns the last optimum, in the variables of the relaxation. */
    Optional<double[]> optimum() {
        return objectives.size() == 0 ? Optional.empty() : Optional.of(lp.point());
    }

    @Override
    public void close() {
        lp.close();
    }

    private void add(List<Row> rows) {
        cuts.addAll(rows);
        lp.addRows(rows);
    }

    private boolean hasTailedOff() {
        int rounds = objectives.size();
        double now = objectives.get(rounds - 1);
        double gap =
                Double.isFinite(context.board().best()) ? context.board().best() - now : ASSUMED_GAP * Math.abs(now);
        return rounds >= MOST_ROUNDS
                || gap <= 0
                || (rounds > ROUNDS && now - objectives.get(rounds - 1 - ROUNDS) <= TAIL * gap);
    }
}
