package dev.portfolio.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DistributionIT {
    /** Root may write anywhere, so the listing shows that nothing was added. */
    private static final String SCRIPT = """
            mkdir "où ça" links
            tar -xzf "$ARCHIVE" -C "où ça" --strip-components 1
            test -s "où ça/licences/java-libraries.txt"
            test -s "où ça/share/java/javadoc/dev/portfolio/api/Portfolio.html"
            test -s "où ça"/share/java/portfolio-api-*-sources.jar
            test -s "où ça/python/pyproject.toml" -a -s "où ça/python/pyomo_portfolio/solver.py"
            grep -q -e --heuristics "où ça/share/bash-completion/completions/portfolio"
            cp "où ça/examples/unit-commitment.nl" "plan d'été.nl"
            find "où ça" | sort >before
            chmod -R a-w "où ça"
            trap 'chmod -R u+w "où ça"; rm -r "où ça" plan*' EXIT
            ln -s "../où ça/bin/portfolio" links/first
            ln -s "$PWD/links/first" links/second
            links/second run "plan d'été.nl" --set first=true
            links/second check "plan d'été.nl" "plan d'été.sol"
            find "où ça" | sort | cmp - before
            ls "$XDG_CACHE_HOME/portfolio"
            """;

    @Test
    void everyLinkOfTheManualLeadsSomewhere(@TempDir Path folder) throws Exception {
        String unpack = "tar -xzf \"$ARCHIVE\" --strip-components 1";
        try (Launched shell = Launched.script(folder, Map.of("ARCHIVE", archive()), unpack)) {
            shell.exitsWith(0);
        }

        assertThat(new Manual(folder).brokenLinks()).isEmpty();
    }

    @Test
    void solvesTheReadmesExampleReadOnlyThroughLinksAndInAnyLocale(@TempDir Path folder) throws Exception {
        Map<String, String> environment = Map.of(
                "ARCHIVE",
                archive(),
                "XDG_CACHE_HOME",
                folder.resolve("cache").toString(),
                "PORTFOLIO_ARCHIVE",
                "wait",
                "LC_ALL",
                "C");
        try (Launched shell = Launched.script(folder, environment, SCRIPT)) {
            assertThat(shell.exitsWith(0).lines())
                    .contains("Wrote plan d'été.sol")
                    .anyMatch(line -> line.matches("Feasible: .* worst violation .*"))
                    .anyMatch(line -> line.matches("classes-\\d+\\.jsa"));
            assertThat(shell.errors()).isEmpty();
        }
    }

    private static String archive() {
        return Launched.DIST
                .resolveSibling("portfolio-" + System.getProperty("portfolio.version") + ".tar.gz")
                .toString();
    }
}
