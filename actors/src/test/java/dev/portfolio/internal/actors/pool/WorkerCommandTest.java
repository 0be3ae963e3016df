package dev.portfolio.internal.actors.pool;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.config.MemoryBudget;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class WorkerCommandTest {
    private static final long MEGABYTE = 1 << 20;
    private static final long GIGABYTE = 1 << 30;

    @Test
    void theHeapsTogetherLeaveRoomForTheNativeSolversAndTheCoordinator() {
        long megabytes = arguments().stream()
                .filter(argument -> argument.startsWith("-Xmx"))
                .mapToLong(argument -> Long.parseLong(argument.replaceAll("\\D", "")))
                .sum();
        assertThat(2 * megabytes * MEGABYTE).isBetween(3 * GIGABYTE, 5 * GIGABYTE);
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
        return new WorkerCommand(2, new MemoryBudget(8 * GIGABYTE, 50 * MEGABYTE))
                .toMeetAt(Path.of("socket"))
                .command();
    }
}
