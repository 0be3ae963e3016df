package dev.portfolio.internal.solvers.nlp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class OutOfMemoryTest {
    /** Runs in a process with a small heap. */
    static final class Cramped {
        private Cramped() {}

        public static void main(String[] arguments) {
            NlpSolver solver = NlpSolvers.create(Engine.AUTO);
            for (Problem problem : List.of(Generated.grid(24, 24, 24), Generated.grid(5, 5, 5))) {
                double[] start = new double[problem.variableCount()];
                System.out.println(solver.solve(problem, start, NlpOptions.DEFAULT, Deadline.after(120))
                        .status());
            }
        }
    }

    @Test
    void aFactorThatWouldNotFitEndsTheSolveAndNotTheProcess() throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx64m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Cramped.class.getName())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8).lines())
                .endsWith("OUT_OF_MEMORY", "OPTIMAL");
        assertThat(process.waitFor()).isZero();
    }
}
