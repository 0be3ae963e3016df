package dev.portfolio.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JumpIT {
    @Test
    void jumpSeesReducedCostsAndAReadableStatus(@TempDir Path folder) throws Exception {
        String julia = System.getenv("PORTFOLIO_JULIA");
        assumeTrue(julia != null, "PORTFOLIO_JULIA does not name a Julia that has JuMP and AmplNLWriter");
        List<String> command = List.of(
                julia,
                Fixtures.ROOT.resolve("portfolio/src/test/julia/jump.jl").toString(),
                Launched.DIST.resolve("bin/portfolio").toString());
        try (Launched script = new Launched(folder, Map.of(), command)) {
            assertThat(script.exitsWith(0).lines()).contains("JuMP agrees");
        }
    }
}
