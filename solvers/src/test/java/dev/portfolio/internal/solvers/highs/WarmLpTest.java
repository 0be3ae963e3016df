package dev.portfolio.internal.solvers.highs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipResult.Status;
import dev.portfolio.internal.solvers.scip.Simplex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WarmLpTest {
    private static final int SITES = 40;
    private static final int CUSTOMERS = 100;

    /** Facility location in its strong form: most of its rows never bind, and most of its columns stay at 0. */
    private static Problem location() {
        SplittableRandom random = new SplittableRandom(3);
        List<Row> rows = new ArrayList<>();
        FormulaBuilder cost = Formula.builder();
        IntStream.range(0, SITES).forEach(site -> cost.linear(random.nextDouble(50, 150), site));
        for (int customer = 0; customer < CUSTOMERS; customer++) {
            FormulaBuilder served = Formula.builder();
            for (int site = 0; site < SITES; site++) {
                int share = SITES + customer * SITES + site;
                served.linear(1, share);
                cost.linear(random.nextDouble(1, 100), share);
                rows.add(Row.atMost(
                        Formula.builder().linear(1, share).linear(-1, site).build(), 0));
            }
            rows.add(Row.equal(served.build(), 1));
        }
        return Problem.EMPTY
                .withVariables(SITES + CUSTOMERS * SITES, 0, 1, false)
                .withRows(rows)
                .minimising(cost.build());
    }

    private static Status solve(WarmLp lp) {
        Status status;
        do {
            status = lp.solveCore(Deadline.after(60));
        } while (status == Status.OPTIMAL && lp.growCore());
        return status;
    }

    private static double bySoplex(Problem problem) {
        return problem.objective()
                .value(Simplex.solve(problem, Deadline.after(60)).best().orElseThrow());
    }

    /** Counted by the rows alone, the pivots of this LP would come to several seconds. */
    @Test
    void aPivotInALargeSparseLpCountsForLittle() {
        int count = 40_000;
        List<Row> rows = IntStream.range(0, count)
                .mapToObj(i -> Row.equal(
                        Formula.builder().linear(1, 2 * i).linear(1, 2 * i + 1).build(), 1))
                .toList();
        FormulaBuilder cost = Formula.builder();
        IntStream.range(0, count).forEach(i -> cost.linear(1, 2 * i).linear(2, 2 * i + 1));
        Problem problem = Problem.EMPTY
                .withVariables(2 * count, 0, 2, false)
                .withRows(rows)
                .minimising(cost.build());
        try (WarmLp lp = new WarmLp(problem)) {
            solve(lp);
            IntStream.range(0, count / 4).forEach(i -> lp.setBounds(2 * i, 0, 0.5));
            long begun = Work.ticks();

            assertThat(solve(lp)).isEqualTo(Status.OPTIMAL);

            assertThat(Work.secondsSince(begun)).isBetween(0.5, 2.5);
            assertThat(lp.objective()).isEqualTo(count + count / 8.0);
        }
    }

    @Test
    void theCoreGrowsToTheOptimumOfTheWholeAndFollowsItsBounds() {
        Problem problem = location();
        try (WarmLp lp = new WarmLp(problem)) {
            assertThat(solve(lp)).isEqualTo(Status.OPTIMAL);
            assertThat(problem.violation(lp.point())).isLessThan(1e-6);
            assertThat(lp.objective()).isCloseTo(bySoplex(problem), within(1e-4));
            assertThat(lp.bound()).isCloseTo(lp.objective(), within(1e-4));

            // The cheapest columns of many rows are now useless.
            int[] closed = IntStream.range(3, SITES).toArray();
            Arrays.stream(closed).forEach(site -> lp.setBounds(site, 0, 0));
            assertThat(solve(lp)).isEqualTo(Status.OPTIMAL);
            assertThat(lp.objective())
                    .isCloseTo(bySoplex(problem.fixing(closed, new double[problem.variableCount()])), within(1e-4));

            IntStream.range(0, 3).forEach(site -> lp.setBounds(site, 0, 0));
            assertThat(solve(lp)).isEqualTo(Status.INFEASIBLE);
        }
    }

    @Test
    void addedRowsLeaveWhileTheyAreSlackAndReturnWhenTheyBind() {
        Formula sum = Formula.builder().linear(1, 0).linear(1, 1).build();
        Problem problem = Problem.EMPTY
                .withVariables(2, 0, 1, false)
                .withRow(Row.atMost(sum, 100))
                .minimising(sum.times(-1));
        try (WarmLp lp = new WarmLp(problem)) {
            lp.addRows(IntStream.range(0, 30)
                    .mapToObj(k -> Row.atMost(sum, 10 + k))
                    .toList());
            for (int round = 0; round < 10; round++) {
                assertThat(solve(lp)).isEqualTo(Status.OPTIMAL);
                assertThat(lp.bound()).isCloseTo(-2, within(1e-9));
            }
            assertThat(lp.coreRows()).isEqualTo(1);

            lp.setBounds(0, 0, 20);
            assertThat(solve(lp)).isEqualTo(Status.OPTIMAL);
            assertThat(lp.objective()).isCloseTo(-10, within(1e-9));
        }
    }

    @Test
    void theBoundOfAnUnfinishedCoreHoldsForTheWhole() {
        Problem problem = location();
        try (WarmLp lp = new WarmLp(problem)) {
            assertThat(lp.solveCore(Deadline.after(60))).isEqualTo(Status.OPTIMAL);
            assertThat(lp.bound()).isLessThanOrEqualTo(bySoplex(problem) + 1e-6);
        }
    }
}
