package dev.portfolio.internal.solvers.natives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class IpoptTrialTest {
    @TempDir
    Path folder;

    @Test
    void aLibraryThatDoesNotLoadIsExplainedInOneLine() throws IOException {
        Path library = Files.writeString(folder.resolve("libipopt.so"), "no library");
        assertThat(IpoptTrial.failure(library).orElseThrow())
                .contains("libipopt.so")
                .hasLineCount(1);
    }

    /** Stand-ins for conda's layout: the library needs a version that only the libstdc++ beside it has. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void aLibraryThatBringsANewerRuntimeLoads() throws IOException, InterruptedException {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/gcc")), "gcc is not installed");
        Files.writeString(folder.resolve("versions"), "FUTURE_1 { global: novelty; };");
        Files.writeString(folder.resolve("runtime.c"), "int novelty(void) { return 1; }");
        Files.writeString(folder.resolve("ipopt.c"), "int novelty(void); int IpoptSolve(void) { return novelty(); }");
        compile("libstdc++.so.6", "runtime.c", "-Wl,-soname,libstdc++.so.6,--version-script,versions");
        compile("libipopt.so", "ipopt.c", "libstdc++.so.6", "-Wl,-rpath,$ORIGIN");
        assertThat(IpoptTrial.failure(folder.resolve("libipopt.so"))).isEmpty();
    }

    private void compile(String... outputAndInputs) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("/usr/bin/gcc", "-shared", "-fPIC", "-nostdlib", "-o"));
        command.addAll(List.of(outputAndInputs));
        assertThat(new ProcessBuilder(command)
                        .directory(folder.toFile())
                        .start()
                        .waitFor())
                .isZero();
    }
}
