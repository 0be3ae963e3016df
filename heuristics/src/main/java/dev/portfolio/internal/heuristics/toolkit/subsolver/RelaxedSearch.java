package dev.portfolio.internal.heuristics.toolkit.subsolver;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.LinearRelaxation;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dense.LazyConstraints;
import dev.portfolio.internal.solvers.dense.SmallMilp;
import dev.portfolio.internal.solvers.presolve.Reduction;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Searches a small subproblem by branch and cut on its linear relaxation (Quesada and Grossmann, 1992): tangents are
 * added at integral points, and those that survive are completed. It finds the optimum of a convex subproblem. On another
 * it sees one point of each leaf.
 */
public final class RelaxedSearch {
    private static final double GAP = 1e-5;

    private final Context context;
    private @Nullable SmallMilp milp;
    private final Optional<Reduction> presolved;
    private boolean tooLarge;
    private Deadline deadline = Deadline.after(0);
    private Optional<Solution> best = Optional.empty();

    /** The first tangents are taken at the point {@code near}. */
    public RelaxedSearch(Context context, Problem subproblem, double[] near) {
        this.context = context;
        presolved = Reduction.of(subproblem);
        presolved.ifPresent(reduction -> prepare(reduction, near));
    }

    public boolean isTooLarge() {
        return tooLarge;
    }

    /** Returns the best solution met. */
    public Optional<Solution> best() {
        return best;
    }

    /** Makes branches lean towards a point. */
    public void guideBy(double[] point) {
        if (milp != null) {
            milp.guideBy(presolved.orElseThrow().restrict(point));
        }
    }

    /** Looks for solutions below a cutoff, from the root, and returns whether it searched the whole subproblem. */
    public boolean search(double cutoff, long nodes, Deadline end) {
        deadline = end;
        return milp == null ? !tooLarge : context.solvers().smallMilp(milp, below(cutoff), nodes, end);
    }

    private void prepare(Reduction reduction, double[] near) {
        Problem reduced = reduction.problem();
        tooLarge = reduced.variableCount() > SmallMilp.MOST_VARIABLES;
        if (tooLarge) {
            return;
        }
        LinearRelaxation relaxation = LinearRelaxation.of(reduced);
        tooLarge = relaxation.problem().variableCount() > SmallMilp.MOST_VARIABLES;
        LazyConstraints callback = new LazyConstraints() {
            @Override
            public List<Row> cutsFor(double[] point) {
                return relaxation.separate(point);
            }

            @Override
            public double integral(double[] point, double objective) {
                return complete(reduction.expand(point));
            }
        };
        if (!tooLarge) {
            List<Row> tangents = relaxation.tangentsAt(reduced.clamp(reduction.restrict(near)));
            milp = new SmallMilp(relaxation.problem().withRows(tangents), callback, context.random());
            milp.remember(context.board().history().on(reduction.kept()));
        }
    }

    private double complete(double[] point) {
        context.completer()
                .complete(point, deadline.extended())
                .filter(found ->
                        best.isEmpty() || found.objective() < best.get().objective())
                .ifPresent(found -> best = Optional.of(found));
        return below(best.map(Solution::objective).orElse(Double.POSITIVE_INFINITY));
    }

    private static double below(double objective) {
        return Double.isFinite(objective) ? objective - GAP * Math.abs(objective) : objective;
    }
}
