package dev.portfolio.internal.server.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.server.store.Timing;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeParserTest {
    private final TimeParser berlin = TimeParser.in("Europe/Berlin");

    @ParameterizedTest
    @CsvSource({
        "06:00, 2030-01-10T17:00:00Z, 2030-01-11T05:00:00Z",
        "6:00, 2030-01-11T02:00:00Z, 2030-01-11T05:00:00Z",
        "06:00, 2030-03-30T17:00:00Z, 2030-03-31T04:00:00Z",
        "02:30, 2030-03-30T17:00:00Z, 2030-03-31T01:30:00Z",
        "2030-07-01 06:00, 2030-01-10T17:00:00Z, 2030-07-01T04:00:00Z",
        "2030-07-01T06:00-05:00, 2030-01-10T17:00:00Z, 2030-07-01T11:00:00Z"
    })
    void aTimeOfDayIsItsNextOccurrenceEvenWhenTheClocksChange(String text, Instant now, Instant expected) {
        assertThat(berlin.read("until", text, now)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "22:00, 2030-01-10T17:00:00Z, 2030-01-10T21:00:00Z, 2030-01-11T05:00:00Z",
        "22:00, 2030-01-10T21:30:00Z, 2030-01-10T21:00:00Z, 2030-01-11T05:00:00Z",
        "2030-01-20T22:00, 2030-01-10T17:00:00Z, 2030-01-20T21:00:00Z, 2030-01-21T05:00:00Z"
    })
    void aWindowUntilSixIsOneNight(String from, Instant now, Instant start, Instant end) {
        assertThat(berlin.window(Optional.of(from), "06:00", now)).isEqualTo(new Timing(null, end, start));
    }

    @Test
    void aWindowThatEndsBeforeItStartsIsRefused() {
        assertThatThrownBy(() -> berlin.window(Optional.of("2030-01-20T22:00"), "2030-01-20T06:00", Instant.EPOCH))
                .hasMessageContaining("not before the deadline");
    }
}
