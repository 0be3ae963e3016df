package dev.portfolio.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    @ParameterizedTest
    @CsvSource({"90,90", "0.5,0.5", "90s,90", "15m,900", "8H,28800", "1h30m,5400", "250 ms,0.25", "1e3,1000", "1e99,1e8"
    })
    void readsDurations(String text, double seconds) {
        assertThat(Durations.seconds(text)).hasValue(seconds);
    }

    @ParameterizedTest
    @CsvSource({"99999999", "1e20", "+1.0E+20", "1e9999", "inf", "Infinity", "9999d"})
    void aHugeDurationIsNoLimit(String text) {
        assertThat(Durations.isUnlimited(RunSettings.TIME.parse(text))).isTrue();
        assertThat(RunSettings.STALL.parse(text).filter(Durations::isUnlimited)).isPresent();
        assertThat(Setting.number("search.seconds", 1, 0.1, 600, "").parse(text))
                .isEqualTo(600);
        assertThat(Setting.number("search.share", 1, 0.1, 600, "").parser().apply(text))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "0", "-5", "soon", "5x", "1h30", "NaN", "1,5", "1.2.3"})
    void refusesWhatIsNoDuration(String text) {
        refused(() -> RunSettings.TIME.parse(text), "such as 90, 0.5, 90s");
    }

    @Test
    void readsNestedKeysAndLists() {
        Settings settings =
                SettingsText.parse("time = 15m\nigma1 { gamma = 0.50 }\nheuristics = [fp1, f-ir]", "a.conf");

        assertThat(settings.values()).isEqualTo(Map.of("time", "15m", "igma1.gamma", "0.50", "heuristics", "fp1,f-ir"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"include \"other\"", "include file(\"other.conf\")", "include classpath(\"other.conf\")"})
    void textIncludesNothing(String text) {
        refused(() -> SettingsText.parse(text, "a.conf"), "not allowed");
    }

    @Test
    void textReadsNoEnvironment() {
        refused(() -> SettingsText.parse("preset = ${PATH}", "a.conf"), "${PATH}");
    }

    @Test
    void aSyntaxErrorNamesTheLine() {
        refused(() -> SettingsText.parse("time = 1\ncores = }", "a.conf"), "a.conf: 2");
    }

    @Test
    void mistakesComeWithAWayOut() {
        refused(() -> set("tiem=5").validate(RunSettings.ALL), "Did you mean \"time\"?");
        refused(() -> set("cores=-1").validate(RunSettings.ALL), "a whole number from 0");
        refused(() -> set("cores"), "Write key=value");
        refused(() -> Preset.select(set("heuristics=imga1"), List.of("igma1", "igma2")), "Did you mean \"igma1\"?");
        refused(() -> Preset.select(set("preset=paper"), List.of()), "Did you mean \"papers\"?");
    }

    @Test
    void aTargetIsOptionalAndMayBeNegative() {
        assertThat(Settings.DEFAULTS.get(RunSettings.TARGET)).isEmpty();
        assertThat(set("Target = -1.5e3").get(RunSettings.TARGET)).hasValue(-1500.0);
    }

    @Test
    void coresAreCappedWithANoticeUnlessOversubscribed() {
        Settings many = set("cores=1024");

        assertThat(RunSettings.workers(many)).isEqualTo(Hardware.processors());
        assertThat(RunSettings.capNotice(many).orElseThrow()).contains("oversubscribe=true");
        assertThat(RunSettings.cores(many.with("oversubscribe", "true"))).isEqualTo(1024);
    }

    @Test
    void onlyTheDefaultPresetTakesInUnlistedHeuristics() {
        List<String> registered = List.of("newcomer", "igma1");

        assertThat(Preset.select(Settings.DEFAULTS, registered))
                .extracting(Preset.Member::name)
                .containsExactly("igma1", "newcomer");
        assertThat(Preset.select(set("preset=papers"), registered))
                .extracting(Preset.Member::name)
                .containsExactly("igma1");
        assertThat(Preset.named("papers").members()).hasSize(14);
    }

    private static Settings set(String assignment) {
        return Settings.DEFAULTS.withAssignment(assignment);
    }

    private static void refused(ThrowingCallable action, String message) {
        assertThatExceptionOfType(SettingException.class).isThrownBy(action).withMessageContaining(message);
    }

    @Test
    void aHeuristicThatTheDefaultLeavesOutStillRunsByName() {
        List<String> registered = List.of("rens", "dive");

        assertThat(Preset.select(Settings.DEFAULTS, registered))
                .extracting(Preset.Member::name)
                .containsExactly("dive");
        assertThat(Preset.select(set("heuristics=rens"), registered))
                .extracting(Preset.Member::name)
                .containsExactly("rens");
    }
}
