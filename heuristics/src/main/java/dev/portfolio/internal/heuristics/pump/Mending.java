package dev.portfolio.internal.heuristics.pump;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.repair.Repairer;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Variety;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import org.jspecify.annotations.Nullable;

/** Repairs a pump's near misses while nobody has a solution, in at most as much time as the pump itself takes. */
final class Mending {
    private final Context context;
    private @Nullable Repairer repairer;

    private double spentSeconds;

    private double leastDistance = Double.POSITIVE_INFINITY;

    Mending(Context context) {
        this.context = context;
    }

    /** Hears of a rounding that could not be completed. It is taken up if no repair is under way, or if it is much nearer than that one's. */
    void missed(double[] rounded, double[] projected, double distance) {
        if (context.board().incumbent().isPresent()) {
            return;
        } else if (repairer == null) {
            repairer = new Repairer(context);
        }
        if (!repairer.isUnderWay() || distance < leastDistance / 2) {
            leastDistance = distance;
            repairer.begin(Variety.blended(context.problem(), rounded, projected), projected);
        }
    }

    /** Makes a step of repair, and returns whether one was due after the pump has run for that long, repairs included. */
    boolean advance(double seconds, Deadline deadline) {
        if (context.board().incumbent().isPresent()) {
            repairer = null;
        }
        if (repairer == null || !repairer.isUnderWay() || spentSeconds >= seconds / 2) {
            return false;
        }
        long begun = Work.ticks();
        repairer.advance(deadline);
        spentSeconds += Work.secondsSince(begun);
        return true;
    }
}
