package dev.portfolio.internal.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.util.Work;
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
    void workThatIsChargedEndsABudgetButNotAPromise() {
        Deadline run = Deadline.onTheWall(1000, () -> false);
        Deadline slice = run.within(500);

        Work.charge(600_000_000_000L);

        assertThat(slice.expired()).isTrue();
        assertThat(slice.cutOff()).isFalse();
        assertThat(run.secondsLeft()).isBetween(900.0, 1000.0);
    }

    @Test
    void nothingExtendsAFirmDeadline() {
        Deadline firm = Deadline.after(5000).within(100).firm();

        assertThat(firm.extended().secondsLeft()).isLessThanOrEqualTo(100);
        assertThat(firm.toFinish(1000).secondsLeft()).isLessThanOrEqualTo(100);
    }
}
