package dev.portfolio.internal.heuristics.toolkit.proofs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.heuristics.board.Board;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.heuristics.toolkit.subproblem.BranchAndBound;
import dev.portfolio.internal.heuristics.toolkit.subproblem.PendingSolve;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Tree;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import dev.portfolio.internal.solvers.highs.HighsMilp;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Failures, time-outs and evictions are injected wherever a claim can come from. */
class FailClosedTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private static Deadline timedOut() {
        return Deadline.after(0, () -> true);
    }

    private static Tree tree(Trial trial) {
        Problem problem = trial.context().problem();
        return new Tree(trial.context(), problem, Tree.Order.DEPTH, Starts.middle(problem));
    }

    private static double judge(Proofs proofs, Trial trial, MipResult.Status status, double bound, Deadline deadline) {
        return proofs.bySearch(
                trial.context().problem(), point -> point, new MipResult(status, List.of(), bound), deadline);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aNodeWhoseSolveThrowsOrIsDroppedForfeitsTheProof(boolean throwing) {
        NlpSolver broken = (problem, start, options, deadline) -> {
            throw new IllegalStateException("injected");
        };
        try (Trial trial = new Trial(Examples.plants(), Settings.DEFAULTS, broken)) {
            BranchAndBound search = new BranchAndBound(trial.context(), tree(trial), (node, relaxed, deadline) -> {});
            PendingSolve pending = new PendingSolve(trial.context());
            search.explore(pending);
            if (throwing) {
                assertThatThrownBy(() -> pending.advance(Trial.ample())).hasMessage("injected");
            }
            pending.close();

            assertThat(search.conclusion()).isEmpty();
            assertThat(search.explore(pending)).isFalse();
            assertThat(search.conclusion()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"igma1", "igma2", "oa", "scip", "bound"})
    void solvesThatThrowOrLieNowAndThenLeadToNoFalseClaim(String heuristic) {
        NlpSolver sound = NlpSolvers.create(NlpSolvers.Engine.AUTO);
        AtomicInteger solves = new AtomicInteger();
        NlpSolver flaky = (problem, start, options, deadline) -> switch (solves.incrementAndGet() % 5) {
            case 2 -> throw new IllegalStateException("injected");
            case 3 -> NlpResult.infeasible(start);
            case 4 -> sound.solve(problem, start, options, timedOut());
            default -> sound.solve(problem, start, options, deadline);
        };
        try (Trial trial = new Trial(Examples.plants(), Settings.DEFAULTS, flaky)) {
            for (int slice = 0; slice < 8; slice++) {
                try {
                    assertThat(trial.runFor(heuristic, 0.01)).isNotInstanceOf(Outcome.Infeasible.class);
                } catch (IllegalStateException e) {
                    assertThat(e).hasMessage("injected");
                }
            }

            assertThat(trial.sent(Note.Bound.class))
                    .allMatch(bound -> bound.value() <= Examples.plantsOptimum() + 1e-6);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"STOPPED", "INFEASIBLE"})
    void anAuditThatRunsOutOfTimeWithholdsTheBoundUntilOnePasses(MipResult.Status status) {
        try (Trial trial = new Trial(Examples.plants())) {
            trial.receive(Examples.plantsPoint(Examples.ALL_OPEN));
            Proofs proofs = new Proofs(trial.context());

            assertThat(judge(proofs, trial, status, 20, timedOut())).isEqualTo(Proofs.NOTHING);
            assertThat(proofs.ending(MipResult.INFEASIBLE)).isEqualTo(Outcome.PAUSED);
            assertThat(judge(proofs, trial, status, 20, Trial.ample())).isEqualTo(20);
        }
    }

    @Test
    void emptinessCountsOnlyOnceTheEasedSearchHasEnded() {
        try (Trial trial = new Trial(Examples.ballBetweenCorners())) {
            Proofs proofs = new Proofs(trial.context());

            assertThat(judge(proofs, trial, MipResult.Status.INFEASIBLE, INFINITY, timedOut()))
                    .isEqualTo(Proofs.NOTHING);
            assertThat(judge(proofs, trial, MipResult.Status.STOPPED, INFINITY, Trial.ample()))
                    .isEqualTo(Proofs.NOTHING);
            assertThat(judge(proofs, trial, MipResult.Status.INFEASIBLE, INFINITY, Trial.ample()))
                    .isEqualTo(INFINITY);
        }
    }

    @Test
    void aFailedSearchProvesNothingAndNoBoundCountsWithoutAnIncumbentToAuditIt() {
        try (Trial trial = new Trial(Examples.plants())) {
            Proofs proofs = new Proofs(trial.context());
            assertThat(judge(proofs, trial, MipResult.Status.STOPPED, 20, Trial.ample()))
                    .isEqualTo(Proofs.NOTHING);

            trial.receive(Examples.plantsPoint(1));
            assertThat(judge(proofs, trial, MipResult.Status.FAILED, 20, Trial.ample()))
                    .isEqualTo(Proofs.NOTHING);
        }
    }

    @Test
    void anAuditWhoseSolverFailsDoesNotPass() {
        ModelBuilder model = new ModelBuilder();
        model.minimise(Expression.of(Op.ATAN, model.continuous("x", 0, 4)));
        try (Trial trial = new Trial(model.build())) {
            trial.receive(1);

            assertThat(judge(new Proofs(trial.context()), trial, MipResult.Status.STOPPED, 0.5, Trial.ample()))
                    .isEqualTo(Proofs.NOTHING);
        }
    }

    @Test
    void aSearchThatOnceOverstatedItsBoundIsNotBelievedAgain() {
        try (Trial trial = new Trial(Examples.plants())) {
            trial.receive(Examples.plantsPoint(1));
            Proofs proofs = new Proofs(trial.context());
            assertThat(judge(proofs, trial, MipResult.Status.STOPPED, trial.best() - 1, Trial.ample()))
                    .isFinite();

            trial.receive(Examples.plantsPoint(Examples.ALL_OPEN));

            assertThat(judge(proofs, trial, MipResult.Status.STOPPED, 20, Trial.ample()))
                    .isEqualTo(Proofs.NOTHING);
        }
    }

    @Test
    void aWorkerDropsARefutedBoundAndTakesALowerOneAfterIt() {
        try (Trial trial = new Trial(Examples.plants())) {
            Board board = trial.context().board();
            board.receive(new Note.Bound(1000));
            assertThat(board.bound()).isEqualTo(1000);

            trial.receive(Examples.plantsPoint(1));
            board.shareBound(999);
            assertThat(board.bound()).isEqualTo(Proofs.NOTHING);

            trial.runOut("oa");
            assertThat(board.bound()).isCloseTo(Examples.plantsOptimum(), within(1e-4));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1000, -1040, INFINITY})
    void aMilpSolvedToAGapBoundsNoHigherThanItsOptimum(double cutoff) {
        SplittableRandom random = new SplittableRandom(5);
        FormulaBuilder weights = Formula.builder();
        FormulaBuilder costs = Formula.builder().constant(-700);
        for (int j = 0; j < 25; j++) {
            int weight = random.nextInt(20, 60);
            weights.linear(weight, j);
            costs.linear(-weight - random.nextInt(5), j);
        }
        Problem knapsack = Problem.EMPTY
                .withVariables(25, 0, 1, true)
                .withRow(Row.atMost(weights.build(), 317))
                .minimising(costs.build());
        double optimum = knapsack.objective()
                .value(HighsMilp.solve(knapsack, MipOptions.DEFAULT, Trial.ample())
                        .best()
                        .orElseThrow());

        MipResult loose =
                HighsMilp.solve(knapsack, MipOptions.DEFAULT.withCutoff(cutoff).withGap(0.1), Trial.ample());

        assertThat(optimum).isLessThan(-1040);
        assertThat(loose.bound()).isFinite().isLessThanOrEqualTo(optimum);
    }
}
