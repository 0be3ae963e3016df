package dev.portfolio.internal.actors.pool;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class WorkerCommandTest {
    private static final long MEGABYTE = 1 << 20;
    private static final long GIGABYTE = 1 << 30;

    @Test
    void aLargeModelGetsNoMoreWorkersThanTheMemoryHolds() {
        assertThat(WorkerCommand.affordable(64, 20 * MEGABYTE, 128 * GIGABYTE)).isEqualTo(64);
        assertThat(WorkerCommand.affordable(64, 20 * MEGABYTE, 32 * GIGABYTE)).isBetween(20, 32);
        assertThat(WorkerCommand.affordable(64, 2000 * MEGABYTE, 32 * GIGABYTE)).isEqualTo(1);
    }

    @Test
    void aHeapLimitOfTheUsersMeetsNoLargerFirstSize() {
        assertThat(arguments()).anyMatch(argument -> argument.startsWith("-Xms"));
        String before = System.getProperty("portfolio.worker.options", "");
        System.setProperty("portfolio.worker.options", "-Xmx200m");
        try {
            assertThat(arguments()).contains("-Xmx200m").noneMatch(argument -> argument.startsWith("-Xms"));
        } finally {
            System.setProperty("portfolio.worker.options", before);
        }
    }

    private static List<String> arguments() {
        return new WorkerCommand(2, 50 * MEGABYTE).toMeetAt(Path.of("socket")).command();
    }
}
