package dev.portfolio.internal.heuristics.toolkit.subsolver;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.dive.Dive;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.solvers.Deadline;
import java.util.List;
import java.util.Optional;

/** Dives into the sub-MINLP with local solves, which needs no relaxation and so suits the most nonconvex models. */
record DivingSubsolver() implements Subsolver {
    private static final List<Dive.Rule> RULES = List.of(Dive.Rule.values());

    /** The start is shaken by between a thousandth and all of its range, to reach near and far local optima. */
    private static final int SHAKE_DECADES = 3;

    /** A subproblem's NLPs are cheap, so its batches can be finer than those of a whole model. */
    private static final double BATCH_SHARE = 0.2;

    /**
     * Half a dive is worth nothing, so it may outlast its step, at least for so many typical solves. Its NLPs get no grace beyond that:
     * a dive that is late would be cut off after the next one anyway.
     */
    private static final double SOLVES = 5;

    @Override
    public boolean search(Context context, double[] centre, double cutoff, Deadline deadline) {
        Problem subproblem = context.problem();
        Dive.Rule rule = RULES.get(context.random().nextInt(RULES.size()));
        double[] start = Starts.towardsRandom(
                subproblem,
                centre,
                Math.pow(10, -SHAKE_DECADES * context.random().nextDouble()),
                context.random());
        Dive dive = new Dive(context, subproblem).inBatchesOf(BATCH_SHARE).below(cutoff);
        double seconds = Math.max(
                Slice.OVERRUN * deadline.secondsLeft(),
                SOLVES * context.solvers().typicalSeconds(subproblem));
        Optional<Solution> found =
                dive.from(start, rule, deadline.extended().within(seconds).firm());
        // A dive that ends integral without a gain was as much too wide as one that ran out of time.
        return !deadline.expired() && (found.isPresent() || dive.depth() <= 2);
    }
}
