package dev.portfolio.internal.heuristics.bounding;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.proofs.Proofs;
import dev.portfolio.internal.solvers.bounds.GilmoreLawler;
import dev.portfolio.internal.solvers.bounds.Semidefinite;
import java.util.OptionalDouble;

/** The bounds for objectives with many products of binaries, whose LP is both large and weak. Each is proven by its multipliers. */
final class QuadraticBounds {
    private QuadraticBounds() {}

    static Heuristic gilmoreLawler(Context context) {
        GilmoreLawler solve = new GilmoreLawler(context.problem());
        return new Heuristic() {
            @Override
            public Outcome run(Slice slice) {
                OptionalDouble bound = solve.resume(slice.pause(), slice.stop());
                bound.ifPresent(new Proofs(context)::publish);
                return bound.isPresent() ? new Outcome.Exhausted() : Outcome.PAUSED;
            }

            @Override
            public void close() {
                solve.close();
            }
        };
    }

    static Heuristic semidefinite(Context context) {
        Semidefinite solve = new Semidefinite(context.problem(), context.random());
        return slice -> {
            boolean more = solve.improve(slice.pause());
            if (!more || solve.isBoundDue()) {
                new Proofs(context).publish(solve.bound(slice.stop()));
            }
            return more ? Outcome.PAUSED : new Outcome.Exhausted();
        };
    }
}
