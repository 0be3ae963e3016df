package dev.portfolio.internal.actors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Planning.PoolStatus;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.io.NlSource;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Staying close to a start, goals and pools, with a real worker, on models whose answers can be worked out by hand. */
@Timeout(120)
class PlanningTest {
    private static final Coordinator ENGINE = Coordinator.start(1);

    /** Each binary that is on gains its coefficient, and three fit. */
    private static final String CHOICE = """
            Maximize
             gain: 8 on1 + 5 on2 + 3 on3 + 1.5 on4 + 0.5 extra
            Subject To
             room: on1 + on2 + on3 + on4 <= 3
             need: on1 + on2 + on3 + on4 >= 1
             cap: extra <= 2
            Binaries
             on1 on2 on3 on4
            End
            """;

    /** Whole numbers, of which b has no upper bound. */
    private static final String BATCHES = """
            Minimize
             cost: 2 a + 3 b + 7 c
            Subject To
             demand: a + b + c >= 9
            Bounds
             a <= 6
             c <= 9
            Generals
             a b c
            End
            """;

    /** Up to 10 are made at a cost of 2 each and 5 to set up, and 8 are wanted. Objective 1 is the shortage, and 2 the profit. */
    private static final String TWO_GOALS = """
            g3 1 1 0
             2 1 2 0 0
             0 0
             0 0
             0 0 0
             0 0 0 1
             1 0 0 0 0
             2 3
             0 0
             0 0 0 0 0
            C0
            n0
            O0 0
            n18
            O1 1
            n0
            r
            1 0
            b
            0 0 8
            0 0 1
            k1
            1
            J0 2
            0 1
            1 -10
            G0 1
            0 -1
            G1 2
            0 -2
            1 -5
            """;

    @AfterAll
    static void close() {
        ENGINE.close();
    }

    @Test
    void theBestPlanWithinTheChangesAllowedIsProven() {
        Result result = solve(request(CHOICE, "max-changes=1").withStart(new double[] {0, 0, 0, 1, 0}));

        assertThat(objectives(result)).containsExactly(10.5);
        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertThat(result.planning().changes()).isEqualTo(1);
        assertThat(result.planning().restricted()).isTrue();
        assertThat(result.prices().orElseThrow().duals()).containsExactly(new double[] {0, 0, 0.5}, within(1e-6));
    }

    @Test
    void aChangeIsMadeOnlyIfItGainsMoreThanItCostsAndTheObjectiveStaysTheModels() {
        Result result = solve(request(CHOICE, "change-cost=4").withStart(new double[] {0, 0, 0, 1, 0}));

        assertThat(objectives(result)).containsExactly(15.5);
        assertThat(result.planning().changes()).isEqualTo(2);
        assertThat(result.bound().orElseThrow()).isCloseTo(15.5, within(1e-4));
    }

    @Test
    void aWholeNumberChangesOnceHoweverFarItMoves() {
        Result result = solve(request(BATCHES, "max-changes=2").withStart(new double[] {1, 1, 7}));

        assertThat(result.best().orElseThrow().point()).containsExactly(1, 8, 0);
        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    }

    @Test
    void frozenVariablesKeepTheirValues() {
        Result result = solve(request(CHOICE, "freeze=on1;ex*").withStart(new double[] {0, 0, 0, 1, 1}));

        assertThat(result.best().orElseThrow().point()).containsExactly(0, 1, 1, 1, 1);
    }

    @Test
    void anInfeasibleRestrictionIsBlamed() {
        double[] tooMany = {1, 1, 1, 1, 0};
        Result limited = solve(request(CHOICE, "max-changes=0").withStart(tooMany));
        Result frozen = solve(request(CHOICE, "max-changes=2", "freeze=on*").withStart(tooMany));
        Result anyway =
                solve(request(CHOICE.replace(">= 1", ">= 4"), "max-changes=1").withStart(tooMany));

        assertThat(List.of(limited, frozen, anyway)).allMatch(result -> result.status() == Status.INFEASIBLE);
        assertThat(limited.detail()).contains("max-changes=0 is what makes", "the nearest plan has 1 change.");
        assertThat(frozen.detail()).contains("freeze is what makes");
        assertThat(anyway.detail()).contains("infeasible without max-changes=1 too");
        assertThat(anyway.planning().restricted()).isFalse();
    }

    @Test
    void settingsThatCannotBeMetAreRefused() {
        assertThatThrownBy(() -> solve(request(CHOICE, "max-changes=1"))).hasMessageContaining("there is none");
        assertThatThrownBy(() -> solve(request(CHOICE, "freeze=of*").withStart(new double[5])))
                .hasMessageContaining("\"of*\" of the setting freeze matches no variable");
        assertThatThrownBy(() -> solve(request(TWO_GOALS, "goals=1,3"))).hasMessageContaining("no objective number 3");
    }

    @Test
    void theStartsValuesStayWhereTheObjectiveDoesNotCare() {
        String indifferent = CHOICE.replace("8 on1 + 5 on2 + 3 on3 + 1.5 on4", "8 on1 + 0 on2 + 0 on3 + 0 on4");
        for (double[] start : new double[][] {{0, 0, 1, 1, 0}, {0, 1, 0, 0, 0}}) {
            Result result = solve(request(indifferent).withStart(start));

            assertThat(result.best().orElseThrow().point()).containsExactly(1, start[1], start[2], start[3], 2);
            assertThat(result.prices()).isPresent();
        }
    }

    @Test
    void aLaterGoalGetsOnlyWhatTheEarlierOnesGiveUp() {
        assertThat(goals(solve(request(TWO_GOALS, "goals=1,2")))).containsExactly(10.0, -21.0);
        assertThat(goals(solve(request(TWO_GOALS, "goals=1,2", "goals.slack=0.2"))))
                .containsExactly(12.0, -17.0);
        Result reversed = solve(request(TWO_GOALS, "goals=2,1"));
        assertThat(goals(reversed)).containsExactly(0.0, 18.0);
        assertThat(objectives(reversed)).containsExactly(0.0);
        assertThat(reversed.status()).isEqualTo(Status.OPTIMAL);
    }

    @Test
    void aRunThatWasPausedInItsSecondGoalKeepsTheLimitOfTheFirst() {
        LiveRun first = ENGINE.submit(request(TWO_GOALS, "goals=1,2", "goals.slack=0.2"));
        double[] plan = first.await().best().orElseThrow().point();

        LiveRun second = ENGINE.submit(request(TWO_GOALS, "goals=1,2", "goals.slack=0.2")
                .continuingFrom(plan)
                .resuming(first.checkpoint().orElseThrow()));

        assertThat(Fixtures.next(
                                second,
                                Event.Remark.class,
                                remark -> remark.text().startsWith("Goal"))
                        .text())
                .startsWith("Goal 2");
        assertThat(goals(second.await())).containsExactly(12.0, -17.0);
        assertThat(second.await().bound().orElseThrow()).isCloseTo(10, within(1e-4));
    }

    @Test
    void thePoolHoldsTheBestPlansThereAre() {
        Result result = solve(request(BATCHES, "pool=4"));

        assertThat(objectives(result)).containsExactly(21.0, 22.0, 23.0, 24.0);
        assertThat(result.planning().pool()).isEqualTo(PoolStatus.PROVEN);
        assertThat(result.reason()).isEqualTo(Reason.OPTIMAL);
    }

    @Test
    void alternativesKeepTheirDistanceAndTheirGap() {
        assertThat(objectives(solve(request(CHOICE, "pool=3", "pool.distance=3"))))
                .containsExactly(17.0, 10.5);
        Result near = solve(request(CHOICE, "pool=9", "pool.gap=0.18"));

        assertThat(objectives(near)).containsExactly(17.0, 15.5, 14.0);
        assertThat(near.planning().pool()).isEqualTo(PoolStatus.PROVEN);
    }

    private static Request request(String model, String... assignments) {
        Settings settings =
                Settings.DEFAULTS.with("cores", "1").with("time", "20").with("heuristics", "scip");
        for (String assignment : assignments) {
            settings = settings.withAssignment(assignment);
        }
        return Request.of(NlSource.of("plan", model.getBytes(UTF_8)), settings);
    }

    private static Result solve(Request request) {
        return ENGINE.submit(request).await();
    }

    private static List<Double> objectives(Result result) {
        return result.pool().stream().map(plan -> rounded(plan.objective())).toList();
    }

    private static List<Double> goals(Result result) {
        return result.planning().goals().stream()
                .map(goal -> rounded(goal.value()))
                .toList();
    }

    private static double rounded(double value) {
        return Math.rint(1000 * value) / 1000 + 0.0;
    }
}
