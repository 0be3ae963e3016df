package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.Multipliers;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.nlp.NlpResult.Status;
import dev.portfolio.internal.solvers.nlp.NlpSolve;
import dev.portfolio.internal.solvers.nlp.Restarts;
import dev.portfolio.internal.solvers.nlp.Screening;
import dev.portfolio.internal.solvers.nlp.sparse.Analyser;
import dev.portfolio.internal.solvers.nlp.sparse.Analysis;
import dev.portfolio.internal.solvers.nlp.sparse.AnalysisCache;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One solve, as a chain of stages: set-up, analysis and up to two attempts. It can pause between and within them. */
final class InteriorSolve implements NlpSolve {
    private static final int ATTEMPTS = 2;

    // How far a start is moved inside its bounds. A bound that is close cuts short every step that heads for it.
    private static final double WARM_SHARE = 1e-3;
    private static final double COLD_SHARE = 0.1;

    /** Works until it is done or the deadline has come. A stage that is done names the next, or ends the solve. */
    private interface Stage {
        void run(Deadline deadline);
    }

    private static final Stage NOTHING = deadline -> {};

    private final Problem problem;
    private final double[] start;
    private final NlpOptions options;
    private final AnalysisCache analyses;
    private Stage stage = deadline -> compact();
    private @Nullable IterateMonitor monitor;
    private @Nullable Attempt attempt;
    private @Nullable NlpResult result;

    InteriorSolve(Problem problem, double[] start, NlpOptions options, AnalysisCache analyses) {
        this.problem = problem;
        this.start = Screening.finiteStart(problem, start);
        this.options = options;
        this.analyses = analyses;
    }

    @Override
    public NlpResult resume(Deadline deadline) {
        work(deadline);
        if (result != null) {
            return result;
        }
        return monitor == null || attempt == null ? best(Status.STOPPED) : monitor.current(attempt.iterate());
    }

    @Override
    public NlpResult finish(Deadline deadline) {
        work(deadline);
        return result != null ? result : end(best(Status.STOPPED));
    }

    @Override
    public boolean isFinished() {
        return result != null;
    }

    private void work(Deadline deadline) {
        while (result == null && !deadline.expired()) {
            stage.run(deadline);
        }
    }

    private void compact() {
        if (Screening.isPlainlyInfeasible(problem, start)) {
            end(best(Status.INFEASIBLE));
            return;
        }
        Compaction compaction = new Compaction(problem, start);
        if (compaction.problem().variableCount() == 0) {
            NlpResult only = best(Status.OPTIMAL)
                    .withMultipliers(
                            compaction.expandMultipliers(start, new Multipliers(new double[0], new double[0])));
            end(only.isFeasible() ? only : best(Status.INFEASIBLE));
        } else {
            stage = deadline -> pose(compaction);
        }
    }

    private void pose(Compaction compaction) {
        ScaledProblem scaled = new ScaledProblem(compaction.problem());
        IterateMonitor book = new IterateMonitor(scaled, compaction, options);
        monitor = book;
        Analyser analyser = analyses.analyser(scaled.newtonPattern());
        stage = deadline -> {
            if (analyser.run(deadline)) {
                Optional<Analysis> analysis = analyser.result();
                if (analysis.isEmpty()) {
                    end(best(Status.OUT_OF_MEMORY));
                } else {
                    analyses.remember(analysis.get());
                    stage = later -> tryFrom(0, compaction, book, analysis.get());
                }
            }
        };
    }

    private void tryFrom(int number, Compaction compaction, IterateMonitor book, Analysis analysis) {
        ScaledProblem scaled = book.scaled;
        boolean warm = options.warm() && number == 0;
        double share = warm ? WARM_SHARE : COLD_SHARE;
        double[] from =
                number == 0 ? compaction.start() : Restarts.perturbed(scaled.problem, compaction.start(), number);
        double[] inside = Starts.defined(scaled, Starts.inside(scaled, from, share), from);
        scaled.scaleAt(inside);
        Attempt next = new Attempt(scaled, new LinearSolver(analysis, scaled.variables), options, book);
        stage = deadline -> {
            next.start(inside, share, warm, options.multipliers().map(compaction::restrict));
            attempt = next;
            stage = later -> {
                Status status = next.run(later);
                if (status == Status.FAILED && number + 1 < ATTEMPTS && !book.mustStop()) {
                    attempt = null;
                    stage = last -> tryFrom(number + 1, compaction, book, analysis);
                } else if (status != null) {
                    end(best(status));
                }
            };
        };
    }

    private NlpResult best(Status status) {
        return monitor == null ? NlpResult.of(status, problem, start.clone(), 0) : monitor.best(status);
    }

    /** Lets go of all that the solve holds. */
    private NlpResult end(NlpResult last) {
        result = last;
        stage = NOTHING;
        monitor = null;
        attempt = null;
        return last;
    }
}
