package dev.portfolio.internal.solvers.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.Platform;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dense.SmallSearch;
import dev.portfolio.internal.solvers.highs.HighsMilp;
import dev.portfolio.internal.solvers.highs.WarmLp;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.nlp.ipopt.Ipopt;
import dev.portfolio.internal.solvers.scip.Effort;
import dev.portfolio.internal.solvers.scip.Scip;
import dev.portfolio.internal.solvers.scip.Simplex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each solver, stopped in mid-search, ends at the same step and count whether or not the machine holds it up. */
class CountedWorkTest {
    private static final double SECONDS = 0.08;

    private record Trace(MipResult.Status status, List<String> points, double bound, long ticks) {}

    @BeforeEach
    void countExactly() {
        assumeTrue(Platform.isLinux(), "the solvers' clocks are replaced on Linux only");
        Work.setExact(true);
    }

    @AfterEach
    void keepPaceAgain() {
        Work.setExact(false);
    }

    static Problem packing(int size, boolean integral) {
        SplittableRandom random = new SplittableRandom(2);
        List<Row> rows = new ArrayList<>();
        FormulaBuilder gain = Formula.builder();
        for (int i = 0; i < size; i++) {
            FormulaBuilder body = Formula.builder();
            random.ints(8, 0, size).forEach(j -> body.linear(random.nextDouble(1, 9), j));
            rows.add(Row.atMost(body.build(), 12));
            gain.linear(-random.nextDouble(1, 9), i);
        }
        return Problem.EMPTY.withVariables(size, 0, 1, integral).withRows(rows).minimising(gain.build());
    }

    static Problem curved(Problem linear) {
        FormulaBuilder objective = Formula.builder().add(1, linear.objective());
        for (int j = 1; j < linear.variableCount(); j++) {
            objective.product(j % 2 == 0 ? 2 : -3, j - 1, j);
        }
        return linear.minimising(objective.build());
    }

    private static Trace trace(Function<Deadline, MipResult> solve, boolean heldUp) {
        long begun = Work.ticks();
        long[] looks = {0};
        MipResult result = solve.apply(Deadline.after(SECONDS, () -> {
            // To the solver this is a crowded machine: the wall clock leaps at some of its steps.
            if (heldUp && Long.bitCount(++looks[0]) == 1) {
                LockSupport.parkNanos(10_000_000);
            }
            return false;
        }));
        List<String> points = result.points().stream().map(Arrays::toString).toList();
        return new Trace(result.status(), points, result.bound(), Work.ticks() - begun);
    }

    private static void repeats(Function<Deadline, MipResult> solve) {
        Trace first = trace(solve, false);
        assertThat(first.status()).isEqualTo(MipResult.Status.STOPPED);
        assertThat(first.ticks() * 1e-9).isBetween(SECONDS / 2, 2 * SECONDS);
        assertThat(trace(solve, true)).isEqualTo(first);
    }

    @Test
    void highsStopsInASimplexSolve() {
        Problem problem = packing(2500, false);
        repeats(deadline -> WarmLp.solveOnce(problem, deadline));
    }

    @Test
    void highsStopsInTheRootOfAMilpAndInItsSearch() {
        for (Problem problem : List.of(packing(2500, true), packing(120, true))) {
            repeats(deadline -> HighsMilp.solve(problem, MipOptions.DEFAULT, deadline));
        }
    }

    @Test
    void soplexStops() {
        Problem problem = packing(2500, false);
        repeats(deadline -> Simplex.solve(problem, deadline));
    }

    @Test
    void scipStopsInItsRootLpAndInItsSearchAndGoesOn() {
        for (Problem problem : List.of(packing(1500, true), curved(packing(120, true)))) {
            for (Effort effort : Effort.values()) {
                repeats(deadline -> {
                    try (Scip scip = new Scip(problem, MipOptions.DEFAULT, effort)) {
                        Deadline half = deadline.within(SECONDS / 2);
                        scip.solve(half, half);
                        return scip.solve(deadline, deadline);
                    }
                });
            }
        }
    }

    @Test
    void theDenseSearchStops() {
        Problem problem = packing(150, true);
        repeats(deadline -> new SmallSearch(problem, MipOptions.DEFAULT).resume(SECONDS, deadline));
    }

    @Test
    void ipoptStops() {
        assumeTrue(Ipopt.loads(), "Ipopt is not installed");
        Problem problem = curved(packing(300, false));
        repeats(deadline -> {
            NlpResult result = new Ipopt().solve(problem, new double[300], NlpOptions.DEFAULT, deadline);
            assertThat(result.status()).isEqualTo(NlpResult.Status.STOPPED);
            return new MipResult(MipResult.Status.STOPPED, List.of(result.point()), result.iterations());
        });
    }

    @Test
    void aDeadlineThatHasPassedStopsASolveAtItsStart() {
        Problem problem = packing(300, true);
        try (Scip scip = new Scip(problem, MipOptions.DEFAULT, Effort.THOROUGH)) {
            long begun = Work.ticks();
            assertThat(List.of(
                            HighsMilp.solve(problem, MipOptions.DEFAULT, Deadline.after(0)),
                            WarmLp.solveOnce(problem, Deadline.after(0)),
                            Simplex.solve(problem, Deadline.after(0)),
                            scip.solve(Deadline.after(0), Deadline.after(0))))
                    .allSatisfy(result -> {
                        assertThat(result.status()).isEqualTo(MipResult.Status.STOPPED);
                        assertThat(result.bound()).isNegative();
                    });
            assertThat(Work.secondsSince(begun)).isLessThan(SECONDS);
        }
    }

    @Test
    void highsGivesUpAfterItsPatienceAndNotBeforeASolution() {
        MipResult result =
                HighsMilp.solve(SolversTest.marketSplit(), MipOptions.DEFAULT.withPatience(1), Deadline.after(3600));
        assertThat(result.status()).isEqualTo(MipResult.Status.STOPPED);
        assertThat(result.points()).isNotEmpty();
    }

    @Test
    void whatADeadlineThrowsInsideASolverReachesTheCaller() {
        Deadline broken = Deadline.after(60).orWhen(() -> {
            throw new IllegalStateException("from the flag");
        });
        assertThatThrownBy(() -> HighsMilp.solve(packing(120, true), MipOptions.DEFAULT, broken))
                .hasMessage("from the flag");
        assertThatThrownBy(() -> Simplex.solve(packing(120, false), broken)).hasMessage("from the flag");
    }
}
