package dev.portfolio.internal.bench.results;

import static dev.portfolio.internal.bench.Runs.MACHINE;
import static dev.portfolio.internal.bench.Runs.configuration;
import static dev.portfolio.internal.bench.Runs.found;
import static dev.portfolio.internal.bench.Runs.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.model.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
    private final RecordedRun first = run("m", "a", found(1, 100.000000000001));
    private final RecordedRun second = run("n", "a").withReference(null);

    @TempDir
    Path folder;

    @BeforeEach
    void storeTwoRuns() {
        try (Journal journal = Journal.open(folder, MACHINE)) {
            journal.add(first);
            journal.add(second);
        }
    }

    @Test
    void runsComeBackAsTheyWereStored() {
        assertThat(Results.read(folder).runs()).containsExactly(first, second);
    }

    @Test
    void aTornLastLineCostsOnlyItsOwnRun() throws IOException {
        edit(text -> text.substring(0, text.length() - 30));
        assertThat(Results.read(folder).runs()).containsExactly(first);
        try (Journal journal = Journal.open(folder, MACHINE)) {
            assertThat(journal.find(second.key())).isEmpty();
            journal.add(second);
        }
        assertThat(Results.read(folder).runs()).containsExactly(first, second);
    }

    @Test
    void damageElsewhereIsReportedAndTheFileIsLeftAlone() throws IOException {
        String damaged = edit(text -> text.replaceFirst("\"seed\"", "seed"));
        assertThatThrownBy(() -> Journal.open(folder, MACHINE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("damaged after 0 runs");
        assertThat(folder.resolve(Journal.FILE)).hasContent(damaged);
    }

    @Test
    void aLaterFormatIsRefused() throws IOException {
        edit(text -> text.replace("\"version\":1", "\"version\":2"));
        assertThatThrownBy(() -> Journal.open(folder, MACHINE)).hasMessageContaining("format version 2");
    }

    @Test
    void aChangedConfigurationModelOrMachineIsRefused() {
        try (Journal journal = Journal.open(folder, MACHINE)) {
            journal.requireUnchanged(configuration("b", 2));
            assertThatThrownBy(() -> journal.requireUnchanged(configuration("a", 2)))
                    .hasMessageContainingAll("1 core", "2 cores", "--out");
            assertThatThrownBy(() -> journal.requireUnchanged("m", () -> "other"))
                    .hasMessageContaining("m has changed");
        }
        assertThatThrownBy(() -> Journal.open(folder, new Machine("Other CPU", 4, 8192, "Linux", "Java 17", "1.0")))
                .hasMessageContaining("another machine");
    }

    @Test
    void twoCampaignsCannotShareAFolder() {
        try (Journal journal = Journal.open(folder, MACHINE)) {
            assertThatThrownBy(() -> Journal.open(folder, MACHINE)).hasMessageContaining("Another campaign");
            assertThat(journal.find(first.key())).contains(first);
        }
    }

    private String edit(UnaryOperator<String> change) throws IOException {
        String text = change.apply(Files.readString(folder.resolve(Journal.FILE)));
        Files.writeString(folder.resolve(Journal.FILE), text);
        return text;
    }
}
