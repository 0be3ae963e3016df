package dev.portfolio.internal.solvers.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Structure;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.natives.Natives;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class NativeMemoryTest {
    /** The GNU C library's {@code struct mallinfo}. */
    @Structure.FieldOrder("counters")
    public static final class HeapReport extends Structure implements Structure.ByValue {
        public int[] counters = new int[10];
    }

    private static long allocatedBytes() {
        Function mallinfo = NativeLibrary.getInstance("c").getFunction("mallinfo");
        int[] counters = ((HeapReport) mallinfo.invoke(HeapReport.class, new Object[0])).counters;
        return Integer.toUnsignedLong(counters[4]) + Integer.toUnsignedLong(counters[7]);
    }

    @Test
    void thousandsOfSolvesLeaveNothingBehind() {
        Natives.prepareJna();
        assumeTrue(Platform.isLinux(), "needs the GNU C library's mallinfo");
        solveMany(30);
        long before = allocatedBytes();
        solveMany(100);
        // One SCIP is several megabytes and one LP some 50 kB; the JVM's compiler accounts for the slack.
        assertThat(allocatedBytes() - before).isLessThan(40_000_000);
    }

    /** With these settings the GNU C library overwrites memory as it is freed, so that any later use of it crashes. */
    @Test
    void solversNestAndThrowWithoutUsingFreedMemory() throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:+SuppressFatalErrorMessage",
                        "-XX:-CreateCoredumpOnCrash",
                        "-Dportfolio.natives=" + System.getProperty("portfolio.natives", ""),
                        "-cp",
                        System.getProperty("java.class.path"),
                        NestedSolves.class.getName())
                .redirectErrorStream(true);
        builder.environment().put("MALLOC_PERTURB_", "165");
        builder.environment().put("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0");
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }

    private static void solveMany(int rounds) {
        Solvers solvers = new Solvers(NlpSolvers.create(NlpSolvers.Engine.AUTO), SolveListener.NONE);
        Problem curved = SolversTest.knapsack(true)
                .minimising(Formula.of(Expression.variable(0).plus(-1.2).pow(4)));
        for (int round = 0; round < rounds; round++) {
            Problem mixed = round % 2 == 0 ? curved : SolversTest.knapsack(true);
            assertThat(solvers.mip(mixed, MipOptions.DEFAULT, Deadline.after(60))
                            .points())
                    .isNotEmpty();
            for (int lp = 0; lp < 10; lp++) {
                assertThat(solvers.mip(SolversTest.knapsack(false), MipOptions.DEFAULT, Deadline.after(60))
                                .points())
                        .isNotEmpty();
            }
        }
    }
}
