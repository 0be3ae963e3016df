package dev.portfolio.internal.heuristics.lns;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.board.Experience;
import dev.portfolio.internal.model.analysis.patch.Partition;
import dev.portfolio.internal.model.util.Work;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Divides a model among the workers that search it at once. While gains come faster than news travels, they would else find the same
 * ones, and their changes would not fit together. All draw the same {@link Partition} in a round, and take a part each by their rank.
 */
final class Division {
    /** The model is divided while a worker gains about this often. Rarer gains are merged before the next one is found. */
    private static final double BUSY_SECONDS = 0.3;

    /** A round lasts this long, and longer on a model whose partition is costly. */
    private static final double ROUND_SECONDS = 0.4;

    private static final double ROUND_SECONDS_PER_LINE = 5e-6;

    /** A smaller part leaves too little to trade, so that several workers then share one. */
    private static final int SMALLEST_PART = 400;

    private final Context context;
    private @Nullable Partition partition;
    private long round;
    private long roundBegan = Work.ticks();

    Division(Context context) {
        this.context = context;
    }

    /** Returns the variables that this worker should free now, or empty if it may free any. A part has room for a step of that size. */
    Optional<IntPredicate> ownPart(int size, double fruitlessSeconds) {
        Experience experience = context.board().experience();
        int parts = Math.min(experience.searchers(), context.problem().variableCount() / Math.max(SMALLEST_PART, size));
        if (parts < 2 || fruitlessSeconds > BUSY_SECONDS * (experience.searchers() - 1)) {
            return Optional.empty();
        }
        double seconds =
                ROUND_SECONDS + ROUND_SECONDS_PER_LINE * context.problem().size();
        if (experience.round() == round && Work.secondsSince(roundBegan) > seconds) {
            experience.nextRound();
        }
        if (partition == null || experience.round() != round) {
            round = experience.round();
            roundBegan = Work.ticks();
            partition = new Partition(context.structure(), round);
        }
        return Optional.of(partition.part(experience.rank() % parts, parts));
    }
}
