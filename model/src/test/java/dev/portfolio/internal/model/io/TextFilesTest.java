package dev.portfolio.internal.model.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.model.io.text.Csv;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextFilesTest {
    @TempDir
    Path folder;

    @Test
    void whatIsNotUtf8IsWestern() {
        assertThat(TextFiles.decode("débit\r\n".getBytes(ISO_8859_1))).isEqualTo("débit\n");
    }

    @Test
    void writingFollowsALinkAndLeavesNoDraft() throws IOException {
        Path file = Files.writeString(folder.resolve("a.sol"), "old");
        Path link = Files.createSymbolicLink(folder.resolve("link.sol"), file);

        TextFiles.requireWritable(link);
        assertThat(file).hasContent("old");
        TextFiles.write(link, "new");

        assertThat(file).hasContent("new");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a.sol", "link.sol");
    }

    @Test
    void anInterruptedThreadStillWrites() {
        Thread.currentThread().interrupt();
        try {
            TextFiles.write(folder.resolve("a.sol"), "last");
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(folder.resolve("a.sol")).hasContent("last");
    }

    @Test
    void aPlaceThatCannotBeWrittenIsNamed() {
        assertThatThrownBy(() -> TextFiles.requireWritable(folder.resolve("gone/a.sol")))
                .hasMessageContainingAll("a.sol", "no such file or folder");
        assertThatThrownBy(() -> TextFiles.write(folder, "")).hasMessageContaining("it is a folder");
    }

    @Test
    void namesStayTextInCsv() {
        assertThat(Csv.text("x")).isEqualTo("x");
        assertThat(Csv.text("x[1,\"a\"]")).isEqualTo("\"x[1,\"\"a\"\"]\"");
        assertThat(Csv.text("=1+1")).isEqualTo("'=1+1");
        assertThat(Csv.text(" @sum")).isEqualTo("' @sum");
    }
}
