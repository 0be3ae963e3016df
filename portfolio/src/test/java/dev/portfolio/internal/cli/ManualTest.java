package dev.portfolio.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
    @Test
    void everyLinkInTheCheckoutLeadsSomewhere() throws IOException {
        Manual manual = new Manual(
                Path.of(System.getProperty("portfolio.root")).toAbsolutePath().normalize());

        assertThat(manual.pages()).hasSizeGreaterThan(10);
        assertThat(manual.brokenLinks()).isEmpty();
    }

    @Test
    void aMissingFileAMissingHeadingAndASourceFileAreAllNoticed(@TempDir Path root) throws IOException {
        Files.createDirectory(root.resolve("examples"));
        Files.writeString(Files.createDirectory(root.resolve("docs")).resolve("a.md"), "## The `run` command\n");
        Files.writeString(root.resolve("pom.xml"), "");
        Files.writeString(
                root.resolve("README.md"),
                "[a](docs/a.md#the-run-command) [b](docs/b.md) [c](docs/a.md#gone) [d](pom.xml)");

        assertThat(new Manual(root).brokenLinks())
                .containsExactly("README.md: (docs/b.md)", "README.md: (docs/a.md#gone)", "README.md: (pom.xml)");
    }
}
