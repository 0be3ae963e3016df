package dev.portfolio.internal.heuristics.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class UserStartTest {
    private static double[] start(double... open) {
        double[] start = new double[2 * Examples.PLANTS];
        Arrays.fill(start, Double.NaN);
        System.arraycopy(open, 0, start, 0, open.length);
        return start;
    }

    @Test
    void givenIntegersGetTheirBestContinuousValues() {
        try (Trial trial = new Trial(Examples.plants())) {
            assertThat(UserStart.complete(trial.context(), start(0, 0, 1, 1, 0, 0), Trial.ample()))
                    .startsWith("The start was completed");
            assertThat(trial.best()).isCloseTo(Examples.plantsCost(0b001100), within(1e-4));
        }
    }

    @Test
    void aPartialStartKeepsWhatItGives() {
        try (Trial trial = new Trial(Examples.plants())) {
            assertThat(UserStart.complete(trial.context(), start(0, 0, 1), Trial.ample()))
                    .startsWith("The start was completed");
            assertThat(trial.context().board().incumbent().orElseThrow().point())
                    .startsWith(0, 0, 1);
        }
    }

    @Test
    void aStartThatRunsOutOfTimeIsNotCalledImpossible() {
        try (Trial trial = new Trial(Examples.plants())) {
            assertThat(UserStart.complete(trial.context(), start(0, 0, 0, 0, 0, 0), Deadline.after(0)))
                    .contains("in the time");
        }
    }

    @Test
    void impossibleIntegersAreChangedAndTheLogSaysSo() {
        try (Trial trial = new Trial(Examples.plants())) {
            assertThat(UserStart.complete(trial.context(), start(0, 0, 0, 0, 0, 0), Trial.ample()))
                    .contains("Changing some");
            assertThat(trial.best()).isFinite();
        }
    }
}
