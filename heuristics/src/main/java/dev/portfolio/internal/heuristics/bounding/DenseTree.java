package dev.portfolio.internal.heuristics.bounding;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.proofs.Proofs;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.LinearRelaxation;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dense.LazyConstraints;
import dev.portfolio.internal.solvers.dense.SmallMilp;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.presolve.Reduction;
import dev.portfolio.internal.solvers.presolve.ReliableRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Branch and cut in one tree (Quesada and Grossmann, 1992) on a small model's strong relaxation, with our dense simplex and its
 * conflict learning. A node takes microseconds, and each is closed by a certificate. It has a bound only when it ends, which is the
 * optimum if the model is convex.
 */
final class DenseTree implements Heuristic, LazyConstraints {
    /** A pivot is quadratic in the variables, and beyond this SCIP's cuts and sparse algebra win. */
    private static final int MOST_VARIABLES = 300;

    private static final int NODES_BETWEEN_NEWS = 100;

    /** Early restarts put what has been learnt about the variables to use at the top of the tree, and find better solutions. */
    private static final int RESTART_FACTOR = 2;

    private final Context context;
    private final Reduction reduction;
    private final LinearRelaxation relaxation;
    private final Problem linear;
    private final SmallMilp milp;
    private final Proofs proofs;
    private final List<Row> tangents = new ArrayList<>();
    private Deadline deadline = Deadline.after(0);
    private double guidedBy = Double.POSITIVE_INFINITY;
    private long nodes;
    private long lastAssignment;
    private long nextRestart = NODES_BETWEEN_NEWS;
    private boolean ended;

    private DenseTree(Context context, Reduction reduction, LinearRelaxation relaxation, Problem linear) {
        this.context = context;
        this.reduction = reduction;
        this.relaxation = relaxation;
        this.linear = linear;
        proofs = new Proofs(context);
        milp = SmallMilp.proving(linear, this, context.random());
        milp.restart();
    }

    /** Whether the model is small, and convex so that the leaves can close the gap. */
    static boolean suits(Context context) {
        return context.problem().variableCount() <= MOST_VARIABLES
                && context.structure().integers().length > 0
                && context.structure().convexity().isConvex();
    }

    /** Whether most integers have only a few values. On wide ones a depth-first search gains in tiny steps, and conflicts teach little. */
    static boolean excelsOn(Context context) {
        int[] integers = context.structure().integers();
        Problem problem = context.problem();
        return 2
                        * Arrays.stream(integers)
                                .filter(j -> problem.upper(j) - problem.lower(j) <= 2)
                                .count()
                > integers.length;
    }

    static Heuristic of(Context context) {
        Optional<Reduction> presolved = Reduction.of(context.problem());
        Optional<LinearRelaxation> relaxation =
                presolved.map(reduction -> LinearRelaxation.strong(reduction.problem()));
        return relaxation
                .flatMap(strong -> ReliableRange.relax(strong.problem()))
                .filter(linear -> linear.variableCount() <= SmallMilp.MOST_VARIABLES)
                .<Heuristic>map(
                        linear -> new DenseTree(context, presolved.orElseThrow(), relaxation.orElseThrow(), linear))
                .orElse(slice -> new Outcome.Skipped("too large or too badly scaled for a dense simplex"));
    }

    @Override
    public Outcome run(Slice slice) {
        deadline = slice.stop();
        while (!ended && !slice.over() && milp.bound() > context.board().bound()) {
            context.board()
                    .incumbent()
                    .filter(best -> best.objective() < guidedBy)
                    .ifPresent(this::follow);
            if (nodes >= nextRestart) {
                nextRestart = RESTART_FACTOR * nodes;
                milp.restart();
            }
            ended = milp.resume(cutoff(), NODES_BETWEEN_NEWS, slice.pause());
            nodes += NODES_BETWEEN_NEWS;
        }
        if (!ended) {
            return milp.bound() > context.board().bound() ? Outcome.PAUSED : new Outcome.Exhausted();
        }
        MipResult result = new MipResult(MipResult.Status.INFEASIBLE, List.of(), milp.bound());
        double proven =
                proofs.bySearch(linear, point -> relaxation.lift(reduction.restrict(point)), result, slice.stop());
        return proofs.publish(proven, "the model is convex, and branch and cut found every branch infeasible")
                .orElse(proofs.ending(result));
    }

    @Override
    public List<Row> cutsFor(double[] point) {
        List<Row> cuts = new ArrayList<>(relaxation.separate(point));
        tangents.stream().filter(row -> row.body().value(point) > row.upper()).forEach(cuts::add);
        tangents.clear();
        return cuts;
    }

    @Override
    public double integral(double[] point, double objective) {
        double[] whole = reduction.expand(point);
        // Even if another heuristic has completed it, this leaf needs the tangents at its optimum.
        long assignment = context.completer().hash(whole);
        if (assignment != lastAssignment) {
            lastAssignment = assignment;
            context.completer().polish(whole, deadline).ifPresent(this::touch);
        }
        return cutoff();
    }

    private void follow(Solution best) {
        guidedBy = best.objective();
        milp.guideBy(reduction.restrict(best.point()));
        touch(best);
    }

    private void touch(Solution solution) {
        tangents.addAll(relaxation.tangentsAt(reduction.restrict(solution.point())));
    }

    private double cutoff() {
        return context.structure().objectiveValues().cutoffFor(context.board().best());
    }
}
