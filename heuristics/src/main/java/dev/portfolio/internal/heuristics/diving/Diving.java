package dev.portfolio.internal.heuristics.diving;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.dive.Dive;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.Deadline;
import java.util.List;
import java.util.Optional;

/**
 * NLP diving with propagation (Bonami and Gonçalves, "Heuristics for convex mixed integer nonlinear programs", 2012),
 * under changing rules and, on a nonconvex model, from changing local optima of the relaxation.
 */
public final class Diving implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
            "dive",
            "NLP diving with propagation, from many local optima of the relaxation",
            HeuristicType.Role.BOTH,
            true,
            List.of(),
            Diving::new);

    private static final Dive.Rule[] RULES = {Dive.Rule.UP, Dive.Rule.NEAREST, Dive.Rule.RANDOM};

    private static final double FINISH_SECONDS = 4;
    /** The first relaxation runs on code that is not compiled yet, and a blind incumbent from elsewhere must not put the first dive off. */
    private static final double FIRST_SECONDS = 1.5;

    private static final double FAR = 0.5;

    // The first dive under each rule is coarse, to be quick. Later ones draw a share, so that some are careful.
    private static final double COARSE_BATCH = 0.4;
    private static final double FINEST_BATCH = 0.01;

    private final Context context;
    private final Dive dive;
    private int dives;

    private Diving(Context context) {
        this.context = context;
        dive = new Dive(context, context.problem());
    }

    @Override
    public Outcome run(Slice slice) {
        if (dives == 0) {
            context.board().offer(context.relaxation().modelStart());
        }
        // Half a dive is worth nothing, and the next turn may be far off.
        Deadline finish = slice.stop().toFinish(isNeeded() ? FINISH_SECONDS : dives == 0 ? FIRST_SECONDS : 0);
        while (!slice.over() || (dive.isUnderWay() && !finish.expired())) {
            if (dive.isUnderWay()) {
                dive.patiently(isNeeded()).advance(finish);
            } else {
                begin(finish);
                finish = dives == 1 && isNeeded() ? finish.toFinish(FINISH_SECONDS) : finish;
            }
        }
        return Outcome.PAUSED;
    }

    /** Whether there is no incumbent, or the first dive may still replace a blind one, far above the relaxation. */
    private boolean isNeeded() {
        double best = context.board().best();
        return best == Double.POSITIVE_INFINITY
                || (dives == 1
                        && dive.isUnderWay()
                        && context.board().relaxedOptima().stream()
                                .allMatch(relaxed -> best - relaxed.objective() > FAR * Math.abs(best)));
    }

    private void begin(Deadline deadline) {
        boolean elsewhere =
                dives >= RULES.length && !context.structure().convexity().isConvex();
        Optional<Solution> relaxed = elsewhere ? context.relaxation().another(deadline) : Optional.empty();
        double[] point = relaxed.map(Solution::point)
                .orElseGet(() -> context.relaxation().point(deadline));
        if (deadline.expired()) {
            return;
        }
        Dive.Rule rule = RULES[dives++ % RULES.length];
        dive.roundAll(point, dives == 1 ? Dive.Rule.NEAREST : rule, deadline);
        dive.inBatchesOf(
                        dives <= RULES.length
                                ? COARSE_BATCH
                                : COARSE_BATCH * context.random().nextDouble() + FINEST_BATCH)
                .below(context.board().best())
                .begin(point, point, rule);
    }
}
