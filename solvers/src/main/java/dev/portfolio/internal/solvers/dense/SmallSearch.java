package dev.portfolio.internal.solvers.dense;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.mip.MipSearch;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A {@link SmallMilp} that is searched in runs from the root, each with the conflicts of those before it. */
public final class SmallSearch implements MipSearch, LazyConstraints {
    private static final int SHORTEST_RUN = 200;

    /** So many nodes here cost less than one of SCIP's, in which patience is counted. */
    private static final int NODES_PER_PATIENCE = 4;

    private static final double ABSOLUTE_GAP = 1e-6;

    private final MipOptions options;
    private final SmallMilp milp;
    private final List<Row> added = new ArrayList<>();
    private final List<double[]> points = new ArrayList<>();
    private double cutoff;
    private int runs;

    public SmallSearch(Problem linear, MipOptions options) {
        this.options = options;
        cutoff = options.cutoff();
        milp = new SmallMilp(linear, this, new SplittableRandom(options.seed()));
    }

    @Override
    public MipResult resume(double seconds, Deadline deadline) {
        Deadline end = deadline.within(seconds);
        boolean gaining = true;
        while (gaining && !end.expired()) {
            int known = points.size();
            // The ruler sequence: mostly short runs, and now and then one of any length.
            long nodes = known == 0
                    ? (long) SHORTEST_RUN * Integer.lowestOneBit(++runs)
                    : (long) NODES_PER_PATIENCE * options.patience();
            if (milp.search(toBeat(), nodes, end)) {
                return result(points.isEmpty() ? MipResult.Status.INFEASIBLE : MipResult.Status.OPTIMAL);
            }
            gaining = known == 0 || points.size() > known;
        }
        return result(MipResult.Status.STOPPED);
    }

    @Override
    public void addRows(List<Row> rows) {
        added.addAll(rows);
    }

    @Override
    public List<Row> cutsFor(double[] point) {
        return Stream.concat(added.stream(), options.partner().cutsFor(point).stream())
                .filter(row -> row.violation(point) > Tolerance.FEASIBILITY)
                .toList();
    }

    @Override
    public double integral(double[] point, double objective) {
        points.add(0, point.clone());
        cutoff = objective - Math.max(ABSOLUTE_GAP, options.gap() * Math.abs(objective));
        options.listener().accept(points.get(0));
        return toBeat();
    }

    private double toBeat() {
        return Math.min(cutoff, options.partner().cutoff());
    }

    /** It gives no bound, since this solver's verdicts are not proofs. */
    private MipResult result(MipResult.Status status) {
        return new MipResult(status, List.copyOf(points), Double.NEGATIVE_INFINITY);
    }
}
