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
            assertThat(new UserStart(trial.context(), start(0, 0, 1, 1, 0, 0)).complete(Trial.ample()))
                    .startsWith("The start was completed");
            assertThat(trial.best()).isCloseTo(Examples.plantsCost(0b001100), within(1e-4));
        }
    }

    @Test
    void aPartialStartKeepsWhatItGives() {
        try (Trial trial = new Trial(Examples.plants())) {
            assertThat(new UserStart(trial.context(), start(0, 0, 1)).complete(Trial.ample()))
                    .startsWith("The start was completed");
            assertThat(trial.context().board().incumbent().orElseThrow().point())
                    .startsWith(0, 0, 1);
        }
    }

    @Test
    void aStartThatRunsOutOfTimeIsRepairedLater() {
        try (Trial trial = new Trial(Examples.plants())) {
            UserStart start = new UserStart(trial.context(), start(0, 0, 0, 0, 0, 0));
            assertThat(start.complete(Deadline.after(0))).contains("goes on");
            assertThat(start.isDue()).isTrue();

            assertThat(start.retry(Trial.ample())
                            .or(() -> start.retry(Trial.ample()))
                            .orElseThrow())
                    .contains("Changing some");
            assertThat(trial.best()).isFinite();
            assertThat(start.isDue()).isFalse();
        }
    }

    @Test
    void impossibleIntegersAreChangedAndTheLogSaysSo() {
        try (Trial trial = new Trial(Examples.plants())) {
            assertThat(new UserStart(trial.context(), start(0, 0, 0, 0, 0, 0)).complete(Trial.ample()))
                    .contains("Changing some");
            assertThat(trial.best()).isFinite();
        }
    }
}
