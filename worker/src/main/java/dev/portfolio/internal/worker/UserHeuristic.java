package dev.portfolio.internal.worker;

import dev.portfolio.api.Heuristic;
import dev.portfolio.api.Search;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.util.Work;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;

/** Runs a user's heuristic, which knows only the model's own variables and sense. */
record UserHeuristic(Heuristic heuristic, Context context) implements dev.portfolio.internal.heuristics.Heuristic {
    /** What a step counts for in a repeatable run, beside its offers and solves: the user's code charges nothing itself. */
    private static final long STEP_TICKS = 100_000;

    @Override
    public Outcome run(Slice slice) {
        Optional<String> objection = heuristic.whyNotApplicable(new View(context, slice));
        if (objection.isPresent()) {
            return new Outcome.Skipped(objection.get());
        } else if (heuristic.needsIncumbent() && context.board().incumbent().isEmpty()) {
            return Outcome.IDLE;
        }
        View view = new View(context, slice);
        Heuristic.Next next;
        do {
            long began = System.nanoTime();
            next = heuristic.step(view);
            Work.charge(Work.isExact() ? STEP_TICKS : System.nanoTime() - began);
        } while (next == Heuristic.Next.CONTINUE && !slice.over());
        return switch (next) {
            case CONTINUE -> Outcome.PAUSED;
            case WAIT -> Outcome.IDLE;
            case DONE -> new Outcome.Exhausted();
        };
    }

    record View(Context context, Slice slice) implements Search {
        @Override
        public int variableCount() {
            return context.model().variableCount();
        }

        @Override
        public String name(int variable) {
            return context.model().variableName(variable);
        }

        @Override
        public double lower(int variable) {
            return context.problem().lower(variable);
        }

        @Override
        public double upper(int variable) {
            return context.problem().upper(variable);
        }

        @Override
        public boolean isInteger(int variable) {
            return context.model().integer()[variable];
        }

        @Override
        public boolean maximises() {
            return context.model().maximises();
        }

        @Override
        public Optional<double[]> incumbent() {
            return context.board()
                    .incumbent()
                    .map(best -> context.reformulation().project(best.point()).clone());
        }

        @Override
        public OptionalDouble offer(double[] point) {
            return objective(context.board().offer(lift(point)));
        }

        @Override
        public OptionalDouble complete(double[] point) {
            return objective(context.completer().polish(lift(point), slice.stop()));
        }

        @Override
        public RandomGenerator random() {
            return context.random();
        }

        @Override
        public boolean shouldReturn() {
            return slice.over();
        }

        private double[] lift(double[] point) {
            if (point.length != variableCount()) {
                throw new IllegalArgumentException(
                        "A point needs " + variableCount() + " values, but this has " + point.length);
            }
            return context.reformulation().lift(point.clone());
        }

        private OptionalDouble objective(Optional<Solution> solution) {
            return solution.stream()
                    .mapToDouble(found -> context.model().flipIfMaximising(found.objective()))
                    .findFirst();
        }
    }
}
