package dev.portfolio.internal.heuristics.lns;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.patch.Patch;
import dev.portfolio.internal.model.analysis.patch.WorkingPoint;
import dev.portfolio.internal.model.util.Throttle;
import dev.portfolio.internal.solvers.Deadline;

/**
 * Stays with the incumbent, and applies each gain at the cost of the rows that it touches. Checking and polishing the whole point are
 * kept to a part of the time, so on a large model several gains leave together.
 */
final class Descent implements Centre {
    /** Checking and polishing the whole point each get one part of the time to this many for the rest. */
    private static final int SEARCH_PER_CHECK = 10;

    private static final int SEARCH_PER_POLISH = 5;

    private final Context context;
    private final WorkingPoint working;
    private final Throttle checks = new Throttle(SEARCH_PER_CHECK);
    private final Chore polishes;
    private final Chore purifications;

    /** The incumbent with the gains that have not left yet. */
    private Solution best;

    /** The objective of the incumbent that {@link #best} was last in step with. */
    private double base = Double.POSITIVE_INFINITY;

    /** The objective that the last polish ended at. */
    private double polishedTo = Double.POSITIVE_INFINITY;

    private boolean unpublished;
    private boolean unpolished;

    Descent(Context context, WorkingPoint working) {
        this.context = context;
        this.working = working;
        best = new Solution(context.problem().round(context.relaxation().modelStart()), Double.POSITIVE_INFINITY);
        polishes = new Chore(context.board().experience(), "polish", SEARCH_PER_POLISH);
        purifications = new Chore(context.board().experience(), "purify", SEARCH_PER_POLISH);
        polishes.postpone(context.solvers().typicalSeconds(context.problem()));
    }

    @Override
    public Solution next(Deadline deadline) {
        Solution incumbent = context.board().incumbent().orElse(new Solution(best.point(), Double.POSITIVE_INFINITY));
        if (incumbent.objective() != base) {
            // Gains that have not left are in the change log, and are made again on the new incumbent.
            base = incumbent.objective();
            best = incumbent;
            unpublished = false;
            // The other searchers may be leaving the polish to this one.
            unpolished |= context.board().experience().searchers() > 1 && base < polishedTo;
            if (Double.isFinite(base) && purifications.isDue()) {
                purifications.run(() -> best = Purifier.purified(context, incumbent, deadline));
            }
        }
        return best;
    }

    @Override
    public double improve(Patch patch, double[] inner, Deadline deadline) {
        if (!Double.isFinite(best.objective())) {
            context.completer().accept(patch.expand(inner), deadline.extended());
            return 0;
        } else if (!working.admits(patch, inner)) {
            return 0;
        }
        double gain = patch.gain(inner);
        context.board().changeLog().record(patch.changeTo(inner), base);
        best = new Solution(patch.expand(inner), best.objective() - gain);
        unpublished = true;
        unpolished = true;
        return gain;
    }

    /** Checks or polishes the whole point, if either is due. */
    void catchUp(Deadline deadline) {
        if (unpolished && polishes.isDue()) {
            publish();
            unpolished = false;
            double[] point = context.board()
                    .incumbent()
                    .filter(found -> found.objective() < best.objective())
                    .orElse(best)
                    .point();
            polishes.run(() -> context.completer()
                    .polish(point, deadline)
                    .ifPresent(polished -> polishedTo = polished.objective()));
        } else if (checks.isDue()) {
            publish();
        }
    }

    /** If the model as read rejects the point, or another has become the incumbent, the next step begins by following that. */
    void publish() {
        if (unpublished) {
            unpublished = false;
            checks.spend(() -> base = context.board()
                    .offerRecorded(best.point())
                    .map(Solution::objective)
                    .orElse(Double.NaN));
        }
    }
}
