package dev.portfolio.internal.heuristics.toolkit.subproblem;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.OpenNlp;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The sub-solve that a heuristic is waiting for, and what it will do with the result. Both outlast a slice. */
public final class PendingSolve implements AutoCloseable {
    /** The iteration limit of the papers, which is Ipopt's. */
    public static final int NLP_ITERATIONS = 3000;

    /** A solve that can be paused. */
    public interface Solve<T> {
        /** Goes on, and returns the result once there is one. */
        Optional<T> resume(Deadline deadline);

        /** Frees any native memory. */
        default void close() {}
    }

    /** What follows a solve. It may begin the next one. */
    @FunctionalInterface
    public interface Then<T> {
        void accept(T result, Deadline deadline);
    }

    private final Context context;
    private @Nullable Solve<?> open;
    private @Nullable Consumer<Deadline> next;

    public PendingSolve(Context context) {
        this.context = context;
    }

    public boolean isBusy() {
        return next != null;
    }

    /** Works on what is due, if anything is. */
    public void advance(Deadline deadline) {
        Consumer<Deadline> due = next;
        next = null;
        if (due != null) {
            due.accept(deadline);
        }
    }

    /** Takes on a solve. If that uses up its deadline, what follows it waits for a fresh one. */
    public <T> void await(Solve<T> solve, Then<T> then) {
        open = solve;
        next = deadline -> solve.resume(deadline)
                .ifPresentOrElse(
                        result -> {
                            close();
                            next = later -> then.accept(result, later);
                            if (!deadline.expired()) {
                                advance(deadline);
                            }
                        },
                        () -> await(solve, then));
    }

    /** Takes on a result that needed no solve. */
    public <T> void hand(T result, Then<T> then) {
        next = deadline -> then.accept(result, deadline);
    }

    /** Takes on a local solve, as {@link Solvers#nlp} would make it. */
    public void nlp(Problem problem, double[] start, NlpOptions options, Then<NlpResult> then) {
        context.solvers()
                .beginNlp(problem, start, options)
                .ifPresentOrElse(
                        solve -> nlp(solve, then), () -> hand(NlpResult.infeasible(problem.clamp(start)), then));
    }

    /**
     * Takes on a local solve that has been begun. While there is no incumbent its first stretch may overrun the slice: many solves that
     * take turns would all end late, and the first solution with them.
     */
    public void nlp(OpenNlp solve, Then<NlpResult> then) {
        AtomicBoolean hurried = new AtomicBoolean(context.board().incumbent().isEmpty());
        await(
                deadline -> {
                    NlpResult result = solve.resume(
                            hurried.getAndSet(false)
                                    ? context.solvers().withGrace(deadline, context.problem())
                                    : deadline);
                    return solve.isFinished() ? Optional.of(result) : Optional.empty();
                },
                then);
    }

    /** Drops whatever is due. */
    @Override
    public void close() {
        if (open != null) {
            open.close();
        }
        open = null;
        next = null;
    }
}
