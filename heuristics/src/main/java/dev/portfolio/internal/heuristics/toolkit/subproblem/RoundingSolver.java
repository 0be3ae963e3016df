package dev.portfolio.internal.heuristics.toolkit.subproblem;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.board.Domain;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.OpenMip;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.mip.Partner;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Solves the MILPs and MIQPs that round a point: any solution will do, and a near one is better. One that has no solution yet goes on,
 * stretch after stretch, under the objective cut of the newest incumbent.
 */
public final class RoundingSolver {
    public static final Setting<Double> SECONDS = Setting.number(
            "rounding.seconds",
            0.3,
            0.01,
            3600,
            "The time for a MILP that rounds a point. One that has no solution by then goes on.");
    public static final Setting<Integer> NODES = Setting.integer(
            "rounding.nodes", 50, 1, 1_000_000, "The nodes without improvement after which such a MILP ends.");

    private static final double GAP = 0.01;

    /** Under the objective cut there may be no solution, and no quick way to tell. So many stretches end the first such search. */
    private static final int FIRST_PATIENCE = 2;

    private final Context context;
    private final ObjectiveCut cut;
    private final Tangents tangents;
    private final LinearObjective objective;
    private final double seconds;
    private final int nodes;
    private int patience = FIRST_PATIENCE;

    public RoundingSolver(Context context, ObjectiveCut cut) {
        this.context = context;
        this.cut = cut;
        tangents = new Tangents(context);
        objective = new LinearObjective(context);
        seconds = context.settings().get(SECONDS);
        nodes = context.settings().get(NODES);
    }

    /** Tightens the later roundings by the tangents at a point. */
    public void cutAt(double[] point) {
        tangents.cutAt(point);
        objective.learnAt(point);
    }

    /**
     * Puts a rounding on a pending solve. Its result has the points cut down to the variables of the search, and their integers exact.
     *
     * @param rounding minimises a distance over linear rows, which the shared cuts and bounds join
     */
    public void solve(PendingSolve pending, Problem rounding, PendingSolve.Then<MipResult> then) {
        double level = cut.level();
        Domain domain = context.board().domain();
        LinearObjective.Estimates estimates =
                objective.on((domain.holdsFor(level) ? domain.narrow(rounding) : rounding).withRows(tangents.shared()));
        MipOptions options = MipOptions.DEFAULT
                .withGap(GAP)
                .withPatience(nodes)
                .withSeed(context.random().nextInt())
                .withPartner(new Partner() {
                    @Override
                    public List<Row> cutsFor(double[] point) {
                        return violatedTangents(context.problem().clamp(point));
                    }
                });
        context.solvers()
                .beginMip(estimates.region().withRows(estimates.atMost(level)), options)
                .ifPresentOrElse(
                        search -> pending.await(new Running(search, estimates, level), then),
                        () -> pending.hand(MipResult.INFEASIBLE, then));
    }

    private List<Row> violatedTangents(double[] x) {
        List<Row> rows = new ArrayList<>(tangents.violatedAt(x));
        double level = cut.level();
        if (Double.isFinite(level)) {
            objective.tangentAt(x).ifPresent(tangent -> rows.add(Row.atMost(tangent, level)));
        }
        return rows;
    }

    /** A rounding under way. */
    private final class Running implements PendingSolve.Solve<MipResult> {
        private final OpenMip search;
        private final LinearObjective.Estimates estimates;
        private double level;
        private int stretchesUnderCut;

        Running(OpenMip search, LinearObjective.Estimates estimates, double level) {
            this.search = search;
            this.estimates = estimates;
            this.level = level;
        }

        @Override
        public Optional<MipResult> resume(Deadline deadline) {
            if (cut.level() < level) {
                level = cut.level();
                search.addRows(estimates.atMost(level));
            }
            MipResult result = search.resume(seconds, deadline);
            if (result.status() == MipResult.Status.STOPPED && result.points().isEmpty()) {
                if (!Double.isFinite(level) || ++stretchesUnderCut < patience) {
                    return Optional.empty();
                }
                patience += patience / 2;
            }
            return Optional.of(new MipResult(
                    result.status(),
                    result.points().stream().map(context.problem()::round).toList(),
                    result.bound()));
        }

        @Override
        public void close() {
            search.close();
        }
    }
}
