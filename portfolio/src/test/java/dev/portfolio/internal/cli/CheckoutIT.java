package dev.portfolio.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a small checkout, where a script plays Maven and counts its builds. */
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CheckoutIT {
    private static final String CHECKOUT = """
            mkdir -p bin tools docs portfolio/src/main portfolio/src/test
            cp "$DIST/bin/portfolio" bin
            touch pom.xml portfolio/pom.xml portfolio/src/main/A.java portfolio/src/main/B.java builds
            cat >tools/mvn <<'END'
            #!/bin/sh
            [ "$2" != -v ] || exec echo "Apache Maven ${MAVEN:-3.9.9}"
            echo build | tee -a builds
            case ${MAVEN_OPTS:-} in *jansi.noreset=true*) ;; *) printf '\\033[0m' ;; esac
            sleep "${BUILD_SECONDS:-0}"
            [ -z "${MAVEN:-}" ] || exit 1
            mkdir -p portfolio/target/dist/lib
            cp "$DIST/lib/portfolio-cli.jar" "$DIST/lib/classes.list" portfolio/target/dist/lib
            END
            chmod +x tools/mvn
            PATH=$PWD/tools:$PATH
            age() { find . -exec touch -t 202001010000 {} +; }
            launch() { bin/portfolio -v >/dev/null; echo "$1" $(wc -l <builds); age; }
            age
            """;

    @TempDir
    Path folder;

    @Test
    void buildsOnlyWhenTheProductHasChanged() throws Exception {
        try (Launched shell = inCheckout("""
                launch fresh
                touch docs/page.md portfolio/src/test/ATest.java && launch tests
                touch portfolio/src/main/A.java && launch edited
                rm portfolio/src/main/B.java && launch deleted
                touch pom.xml && launch pom
                """)) {
            assertThat(shell.exitsWith(0).lines())
                    .containsExactly("fresh 1", "tests 1", "edited 2", "deleted 3", "pom 4");
        }
    }

    @Test
    void twoLaunchesShareOneBuildAndADeadBuildsLockIsBroken() throws Exception {
        try (Launched shell = inCheckout("""
                mkdir target && sh -c 'ln -s $$ target/build.lock' && bin/portfolio -v
                rm -r portfolio/target
                export BUILD_SECONDS=1
                bin/portfolio -v & bin/portfolio -v
                wait
                cat builds
                """)) {
            assertThat(shell.exitsWith(0).lines())
                    .map(line -> line.replaceFirst(" .*", ""))
                    .containsExactly("portfolio", "portfolio", "portfolio", "build", "build");
            assertThat(shell.errors()).doesNotContain("\033");
        }
    }

    @Test
    void toolsThatAreMissingOrTooOldAreNamed() throws Exception {
        try (Launched shell = inCheckout("""
                MAVEN=3.5.4 bin/portfolio -v || echo $?
                JAVA_HOME=$PWD/absent bin/portfolio -v || echo $?
                mkdir -p old/bin && cp tools/mvn old/bin/java && echo 'JAVA_VERSION="1.8.0_292"' >old/release
                JAVA_HOME=$PWD/old bin/portfolio -v || echo $?
                PATH=$PWD/absent bin/portfolio -v || echo $?
                """)) {
            assertThat(shell.exitsWith(0).lines()).containsExactly("3", "3", "3", "3");
            assertThat(shell.errors())
                    .containsSubsequence(
                            "Maven 3.5.4 is too old",
                            "no bin/java",
                            "1.8.0_292, which is too old",
                            "Maven was not found");
        }
    }

    private Launched inCheckout(String steps) throws IOException {
        return Launched.script(
                folder, Map.of("DIST", Launched.DIST.toString(), "PORTFOLIO_ARCHIVE", "none"), CHECKOUT + steps);
    }
}
