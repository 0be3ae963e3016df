package dev.portfolio.internal.worker.wire;

import dev.portfolio.internal.model.conflict.Conflict;
import dev.portfolio.internal.model.plan.PricedPlan;
import dev.portfolio.internal.model.plan.Prices;

/** The binary form of what tasks answer. */
final class AnswerCodec {
    private AnswerCodec() {}

    static void writePlan(PricedPlan plan, FrameWriter out) {
        out.numbers(plan.point())
                .numbers(plan.prices().duals())
                .numbers(plan.prices().reducedCosts());
    }

    static PricedPlan readPlan(FrameReader in) {
        return new PricedPlan(in.numbers(), new Prices(in.numbers(), in.numbers()));
    }

    static void writeConflict(Conflict conflict, FrameWriter out) {
        out.indices(conflict.rows()).indices(conflict.orderedSets());
        out.indices(conflict.lowerBounds()).indices(conflict.upperBounds()).indices(conflict.integers());
        out.flag(conflict.proven()).flag(conflict.minimal());
    }

    static Conflict readConflict(FrameReader in) {
        return new Conflict(in.indices(), in.indices(), in.indices(), in.indices(), in.indices(), in.flag(), in.flag());
    }
}
