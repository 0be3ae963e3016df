package dev.portfolio.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryBudgetTest {
    private static final long MEGABYTE = 1 << 20;
    private static final long GIGABYTE = 1 << 30;

    @ParameterizedTest
    @CsvSource({"8G,8192", "8g,8192", "1.5GB,1536", "2 GiB,2048", "512m,512", "1T,1048576", "1073741824,1024"})
    void aSizeIsReadAsUsersWriteIt(String text, long megabytes) {
        assertThat(RunSettings.MEMORY.parse(text)).contains(megabytes * MEGABYTE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"8", "4096", "0", "-1G", "100M", "8X", "G", "", "50%"})
    void anyOtherIsRefusedWithAnExample(String text) {
        assertThatThrownBy(() -> RunSettings.MEMORY.parse(text)).hasMessageContaining("with its unit", "8G");
    }

    @Test
    void aLargeModelGetsNoMoreWorkersThanTheMemoryHolds() {
        assertThat(new MemoryBudget(128 * GIGABYTE, 20 * MEGABYTE).shortfall(64))
                .isEmpty();
        assertThat(new MemoryBudget(32 * GIGABYTE, 2000 * MEGABYTE).affordable(64))
                .isEqualTo(1);
        MemoryBudget tight = new MemoryBudget(32 * GIGABYTE, 20 * MEGABYTE);
        int workers = tight.affordable(64);
        assertThat(workers).isBetween(20, 40);
        assertThat(workers * tight.perWorker(workers)).isLessThan(tight.bytes());
        assertThat(tight.shortfall(64).orElseThrow()).contains(workers + " of 64 workers", "32.0G");
    }

    @Test
    void theSettingCapsTheWorkersOfEveryEntryPointAndSaysSo() {
        Settings settings = Settings.DEFAULTS
                .with("cores", "16")
                .with("oversubscribe", "true")
                .with("memory", "600M");
        assertThat(RunSettings.workers(settings)).isEqualTo(3);
        assertThat(RunSettings.capNotice(settings).orElseThrow()).contains("3 of 16 workers", "600M");
    }
}
