package dev.portfolio.internal.heuristics.diving;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.board.Domain;
import dev.portfolio.internal.heuristics.toolkit.proofs.Proofs;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.LinearRelaxation;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.highs.WarmLp;
import dev.portfolio.internal.solvers.mip.MipResult.Status;
import dev.portfolio.internal.solvers.presolve.ReducedCosts;
import dev.portfolio.internal.solvers.presolve.Reduction;
import java.util.List;

/** The LP of the whole search problem's linear relaxation, with its cuts and its basis. Points are in the variables of the search. */
final class RootLp implements AutoCloseable {
    /** A cut that is violated by less than this would only make the LP larger. */
    private static final double WORTHWHILE = 1e-4;

    private final Context context;
    private final Reduction reduction;
    private final LinearRelaxation relaxation;
    private final WarmLp lp;

    /** For each variable of the search, its column in the LP, or a negative number. */
    private final int[] columns;

    RootLp(Context context, Reduction reduction) {
        this.context = context;
        this.reduction = reduction;
        relaxation = LinearRelaxation.of(reduction.problem());
        lp = new WarmLp(relaxation.problem());
        columns = reduction.places();
    }

    Status solve(Deadline deadline) {

        return context.solvers().lp(lp, deadline);
    }

    /** Adds the tangents, rows and columns that the last optimum calls for, and returns whether there were any. */
    boolean cut() {
        double[] point = lp.point();
        List<Row> cuts = relaxation.separate(point).stream()
                .filter(row -> row.violation(point) > WORTHWHILE)
                .toList();
        boolean grown = lp.growCore();
        lp.addRows(cuts);
        return grown || !cuts.isEmpty();
    }

    /** Gives the integers the bounds that propagation has reached. */
    void follow(Propagator propagator) {
        Work.charge(10L * context.structure().integers().length);
        for (int j : context.structure().integers()) {
            if (columns[j] >= 0) {
                lp.setBounds(columns[j], propagator.lower(j), propagator.upper(j));
            }
        }
    }

    double[] point() {
        return reduction.expand(lp.point());
    }

    double objective() {
        return lp.objective();
    }

    /** Shares the bound of the last optimum, and what its reduced costs rule out. */
    void publish() {
        ReducedCosts costs = lp.reducedCosts();
        new Proofs(context).publish(new Proofs(context).byMultipliers(costs));
        if (context.board().incumbent().isPresent()) {
            double level = Domain.levelFor(context.board().best());
            context.board().domain().share(costs.at(columns).narrow(context.problem(), level), level);
        }
    }

    @Override
    public void close() {
        lp.close();
    }
}
