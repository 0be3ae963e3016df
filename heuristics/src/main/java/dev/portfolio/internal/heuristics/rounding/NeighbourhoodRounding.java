package dev.portfolio.internal.heuristics.rounding;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.toolkit.subproblem.PendingSolve;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import java.util.List;

/**
 * Iterative rounding within a neighbourhood {@code N} of the incumbent: solve the relaxation within {@code N}, and round
 * its optimum within {@code F ∩ N}. Another worker's incumbent tightens the objective cut of the round under way, and is the centre of the next. While
 * none comes, further rounds try neighbourhoods of other sizes.
 */
abstract class NeighbourhoodRounding extends IterativeRounding {
    private static final NlpOptions OPTIONS =
            NlpOptions.DEFAULT.withTolerance(1e-5).withIterations(PendingSolve.NLP_ITERATIONS);

    /** The paper's neighbourhood and one other, so that both distances have been used. */
    private static final int PROMISING_ROUNDS = 2;

    /** The hash of the centre's integers. */
    private long centre;

    private int roundsAtCentre;

    NeighbourhoodRounding(Context context) {
        super(context);
    }

    /** The right-hand side that both papers use for this many variables: {@code min(most, max(1, count / 2))}. */
    static double flipLimit(int most, int count, double size) {
        return Math.ceil(size * Math.min(most, Math.max(1, count / 2)));
    }

    /** Returns the part of a region that is near a point. The size is 1 for the paper's neighbourhood. */
    abstract Problem near(double[] point, double size, Problem region);

    abstract NoGoods noGoods();

    @Override
    public final boolean hasStalled() {
        return roundsAtCentre > PROMISING_ROUNDS;
    }

    @Override
    protected final Outcome step(Deadline deadline) {
        return context.board().incumbent().isEmpty() ? Outcome.IDLE : super.step(deadline);
    }

    @Override
    final void prepareRound(Deadline deadline) {
        double[] point = context.board().incumbent().orElseThrow().point();
        if (centre != context.completer().hash(point)) {
            centre = context.completer().hash(point);
            roundsAtCentre = 0;
        }
        int number = roundsAtCentre++;
        double size = number == 0 ? 1 : Math.pow(2, context.random().nextDouble(-2.5, 1));
        if (number > 0) {
            cut.cycle();
        }
        pending.nlp(near(point, size, problem), number == 0 ? point : shaken(point), OPTIONS, (relaxed, later) -> {
            double[] target = relaxed.isNearlyFeasible() ? relaxed.point() : point;
            begin(new Round(
                    List.of(number < 2 ? target : shaken(target)),
                    measuredIn(number),
                    near(point, size, linearRelaxation()),
                    noGoods()));
        });
    }
}
