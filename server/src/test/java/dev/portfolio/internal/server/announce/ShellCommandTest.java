package dev.portfolio.internal.server.announce;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ShellCommandTest {
    private static final String MORE_THAN_A_PIPE_HOLDS = "x".repeat(1 << 20);

    @Test
    void aCommandThatHangsWithoutReadingIsKilled() throws InterruptedException {
        assertThat(new ShellCommand("sleep 100", Duration.ofSeconds(1)).run(MORE_THAN_A_PIPE_HOLDS, line -> {}))
                .contains("was killed after 1 s");
    }

    @Test
    void aCommandThatPrintsMuchIsHeardOnlyInPart() throws InterruptedException {
        List<String> heard = new CopyOnWriteArrayList<>();
        assertThat(new ShellCommand("cat", Duration.ofMinutes(1)).run(MORE_THAN_A_PIPE_HOLDS, heard::add))
                .isEmpty();
        assertThat(heard).singleElement().asString().hasSize(4096);
    }
}
