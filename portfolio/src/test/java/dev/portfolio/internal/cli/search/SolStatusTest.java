package dev.portfolio.internal.cli.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.cli.Fixtures;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.SolStatus;
import dev.portfolio.internal.engine.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SolStatusTest {
    @ParameterizedTest
    @CsvSource({
        "OPTIMAL, OPTIMAL, 0",
        "INFEASIBLE, INFEASIBLE, 200",
        "UNBOUNDED, UNBOUNDED, 300",
        "FEASIBLE, INTERRUPTED, 401",
        "FEASIBLE, TIME, 402",
        "FEASIBLE, TARGET, 406",
        "FEASIBLE, FAILED, 420",
        "UNKNOWN, EXHAUSTED, 470",
        "UNKNOWN, INTERRUPTED, 471",
        "UNKNOWN, TIME, 472",
        "UNKNOWN, FAILED, 500"
    })
    void eachEndingHasTheCodeThatClientsExpect(Status status, Reason reason, int code) {
        assertThat(SolStatus.of(Fixtures.result(status, reason)).code()).isEqualTo(code);
    }

    @ParameterizedTest
    @EnumSource
    void findingNothingNeverReadsAsInfeasibleOrAsFeasible(Reason reason) {
        SolStatus status = SolStatus.of(Fixtures.result(Status.UNKNOWN, reason));
        assertThat(status.code()).isGreaterThanOrEqualTo(470);
        assertThat(status.words()).doesNotContain("infeasible").endsWith("no feasible solution");
    }

    @Test
    void aTimeLimitHasTheWordsThatJumpLooksFor() {
        Result result = Fixtures.result(Status.FEASIBLE, Reason.TIME, Fixtures.incumbent(2.5));
        assertThat(SolStatus.of(result).message("Portfolio", result.best()))
                .endsWith(": time limit, feasible solution; objective 2.5");
    }
}
