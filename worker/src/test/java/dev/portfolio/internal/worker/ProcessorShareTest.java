package dev.portfolio.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProcessorShareTest {
    private static final long SECOND = 1_000_000_000;

    private final ProcessorShare share = new ProcessorShare();

    @Test
    void aWorkerWithMostOfACoreKeepsThePaceOfTheWall() {
        assertThat(share.paceAfter(9 * SECOND, SECOND)).isEqualTo(1);
    }

    @Test
    void thePaceFallsOnACrowdedMachineAndRecoversWithIt() {
        assertThat(share.paceAfter(SECOND, 3 * SECOND)).isBetween(0.25, 0.35);
        assertThat(share.paceAfter(5 * SECOND, 3 * SECOND)).isEqualTo(1);
    }

    @Test
    void aStarvedWorkerStillHasAPace() {
        assertThat(share.paceAfter(1, 1000 * SECOND)).isBetween(0.01, 0.05);
    }
}
