package dev.portfolio.internal.heuristics.bounding;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.board.Domain;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.util.Shuffle;
import dev.portfolio.internal.model.util.Throttle;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.bounds.Probing;
import dev.portfolio.internal.solvers.presolve.ReducedCosts;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Narrows the {@link Domain} for all workers as the incumbent improves: by the root's reduced costs, by propagating the objective cut,
 * and by {@link Probing} under that cut.
 */
final class DomainReduction {
    private static final int PROOF_PER_REDUCTION = 9;
    private static final double TURN_SECONDS = 0.05;

    /** Another round begins when the gap has lost this part. */
    private static final double WORTH_A_ROUND = 0.25;

    private final Context context;
    private final Throttle turns = new Throttle(PROOF_PER_REDUCTION);
    private Optional<ReducedCosts> root = Optional.empty();
    private @Nullable Probing probing;

    /** That of the last round, or NaN before the first. */
    private double level = Double.NaN;

    DomainReduction(Context context) {
        this.context = context;
    }

    void learn(ReducedCosts costs) {
        root = Optional.of(costs);
        level = Double.NaN;
    }

    /** Takes a turn, if one is due and there is anything to do. */
    void advance(Deadline deadline) {
        if (root.isPresent() && turns.isDue()) {
            turns.spend(() -> reduce(root.get(), deadline));
        }
    }

    private void reduce(ReducedCosts costs, Deadline deadline) {
        double now = Domain.levelFor(context.board().best());
        if (Double.isNaN(level) || now - costs.bound() < (1 - WORTH_A_ROUND) * (level - costs.bound())) {
            level = now;
            Problem box = costs.narrow(context.board().domain().box(), level);
            probing = new Probing(
                    box.withRow(Row.atMost(box.objective(), level)), Shuffle.of(box.freeIntegers(), context.random()));
        }
        Probing round = probing;
        if (round != null) {
            probing = round.resume(deadline.within(TURN_SECONDS)) ? null : round;
            round.tightened().ifPresent(box -> context.board().domain().share(box, level));
        }
    }
}
