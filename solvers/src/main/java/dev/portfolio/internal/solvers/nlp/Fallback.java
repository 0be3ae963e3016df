package dev.portfolio.internal.solvers.nlp;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpResult.Status;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Tries a fast solver, and hands its failures to a reference solver. If that keeps succeeding where the fast one fails,
 * it goes first. Even then the fast one gets a solve now and again, since the kind of problem changes during a search.
 * Large problems are left to the fast solver.
 */
public final class Fallback implements NlpSolver {
    /** A failure wastes far less time than a success saves, so only a long run of them counts against the fast solver. */
    static final int MOST_RESCUES = 6;

    static final int SOLVES_BETWEEN_TRIALS = 10;

    /**
     * In variables, rows and nonzeros together. Ipopt cannot be interrupted within an iteration, which takes about 0.1 s
     * at this size and seconds at five times it.
     */
    static final int LARGEST_FOR_REFERENCE = 50_000;

    private final NlpSolver fast;
    private final NlpSolver reference;
    private final BooleanSupplier referenceWorks;
    private int rescuesInARow;
    private int solves;

    /** {@code referenceWorks} is not asked until the fast solver fails. */
    public Fallback(NlpSolver fast, NlpSolver reference, BooleanSupplier referenceWorks) {
        this.fast = fast;
        this.reference = reference;
        this.referenceWorks = referenceWorks;
    }

    @Override
    public NlpResult solve(Problem problem, double[] start, NlpOptions options, Deadline deadline) {
        return begin(problem, start, options).finish(deadline);
    }

    @Override
    public NlpSolve begin(Problem problem, double[] start, NlpOptions options) {
        if (size(problem) > LARGEST_FOR_REFERENCE) {
            return fast.begin(problem, start, options);
        } else if (rescuesInARow >= MOST_RESCUES && ++solves % SOLVES_BETWEEN_TRIALS != 0) {
            return reference.begin(problem, start, options);
        }
        return new Relay(fast.begin(problem, start, options), reference.begin(problem, start, options));
    }

    private static long size(Problem problem) {
        long size = problem.variableCount();
        for (Row row : problem.rows()) {
            size += 1 + row.body().size();
        }
        return size;
    }

    /** The fast solve and, once that has failed, the reference solve. */
    private final class Relay implements NlpSolve {
        private final NlpSolve first;
        private final NlpSolve second;
        private @Nullable NlpResult failure;
        private @Nullable NlpResult end;

        Relay(NlpSolve first, NlpSolve second) {
            this.first = first;
            this.second = second;
        }

        @Override
        public NlpResult resume(Deadline deadline) {
            return run(solve -> solve.resume(deadline));
        }

        @Override
        public NlpResult finish(Deadline deadline) {
            return run(solve -> solve.finish(deadline));
        }

        @Override
        public boolean isFinished() {
            return end != null;
        }

        private NlpResult run(Function<NlpSolve, NlpResult> work) {
            if (end != null) {
                return end;
            }
            if (failure == null) {
                NlpResult result = work.apply(first);
                if (result.status() == Status.OPTIMAL) {
                    rescuesInARow = 0;
                }
                if (result.status() != Status.FAILED || !referenceWorks.getAsBoolean()) {
                    end = first.isFinished() ? result : null;
                    return result;
                }
                failure = result;
            }
            NlpResult rescue = work.apply(second);
            if (!second.isFinished()) {
                return rescue.withIterations(failure.iterations() + rescue.iterations());
            } else if (rescue.status() == Status.OPTIMAL) {
                rescuesInARow++;
            }
            end = Restarts.better(failure, rescue);
            return end;
        }
    }
}
