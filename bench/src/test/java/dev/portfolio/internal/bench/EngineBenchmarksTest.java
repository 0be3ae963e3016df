package dev.portfolio.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.portfolio.internal.bench.nlp.Duel;
import dev.portfolio.internal.bench.nlp.Sample;
import dev.portfolio.internal.bench.run.Crowd;
import dev.portfolio.internal.bench.run.SampleModels;
import dev.portfolio.internal.solvers.natives.Natives;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class EngineBenchmarksTest {
    @Test
    void aCrowdHearsWhatItsMembersOffer() {
        Crowd.Figures figures = new Crowd(16, 100, 5).offer(200, 0.3);
        assertThat(figures.perSecond()).isPositive();
        assertThat(figures.delays().getTotalCount()).isGreaterThanOrEqualTo(15);
    }

    @Test
    void bothSolversGetTheSampledSubproblems() {
        assumeTrue(Natives.hasIpopt(), "Ipopt is not installed");
        List<Duel> duels = Sample.record(SampleModels.trivial().parse(), 3, 2, 1).stream()
                .map(posed -> Duel.fight(posed, 10))
                .toList();
        assertThat(duels)
                .hasSize(3)
                .allMatch(duel -> duel.fast().isFeasible() == duel.ipopt().isFeasible());
        assertThat(Duel.table("Sample", Map.of("trivial", duels)).rows())
                .extracting(row -> row.subList(0, 2))
                .containsExactly(List.of("trivial", "3"), List.of("all", "3"));
    }
}
