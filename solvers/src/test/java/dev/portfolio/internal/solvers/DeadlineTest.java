package dev.portfolio.internal.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DeadlineTest {
    @Test
    void workThatHasBegunMayOutlastItsSliceButNotItsRun() {
        Deadline slice = Deadline.after(5000).within(100);
        assertThat(slice.toFinish(1000).secondsLeft()).isBetween(900.0, 1000.0);
        assertThat(slice.toFinish(9000).secondsLeft()).isBetween(4900.0, 5000.0);
    }

    @Test
    void anExpiredSliceGetsNoMoreTime() {
        assertThat(Deadline.after(5000).within(0).toFinish(1000).expired()).isTrue();
    }

    @Test
    void onACrowdedMachineABudgetStretchesButAPromiseDoesNot() {
        WorkClock.setPace(0.1);
        try {
            Deadline run = Deadline.onTheWall(1000, () -> false);

            assertThat(run.within(10).secondsLeftOnTheWall()).isBetween(50.0, 100.0);
            assertThat(run.secondsLeft()).isBetween(50.0, 100.0);
            assertThat(run.within(10).toFinish(500).secondsLeftOnTheWall()).isBetween(500.0, 1000.0);
        } finally {
            WorkClock.setPace(1);
        }
    }
}
