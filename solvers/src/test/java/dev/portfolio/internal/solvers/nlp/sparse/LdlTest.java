package dev.portfolio.internal.solvers.nlp.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.util.DoubleList;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.SpareCores;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LdlTest {
    private static final Deadline AMPLE = Deadline.after(600);

    /** A Newton matrix: a dominant positive block, and rows that each have a variable of their own. */
    private record Saddle(Pattern pattern, double[] values) {
        static Saddle random(int variables, int rows, double rowDiagonal, SplittableRandom random) {
            IntList first = new IntList();
            IntList second = new IntList();
            DoubleList values = new DoubleList();
            for (int i = 0; i < variables + rows; i++) {
                for (int j = 0; j <= i; j++) {
                    boolean own = j == i - variables;
                    if (j == i || own || (j < variables && random.nextInt(variables) < 3)) {
                        first.add(i);
                        second.add(j);
                        values.add(j == i ? (i < variables ? 20 : rowDiagonal) : own ? 5 : random.nextDouble(-1, 1));
                    }
                }
            }
            return new Saddle(new Pattern(variables + rows, first.toArray(), second.toArray()), values.toArray());
        }

        void check(Ldl ldl, int rows, SplittableRandom random) {
            assertThat(ldl.factor(values, AMPLE)).isEqualTo(rows);
            double[] right = random.doubles(pattern.size()).toArray();
            double[] solution = right.clone();
            ldl.solve(solution);
            pattern.subtractProduct(values, solution, right);
            assertThat(Arrays.stream(right).map(Math::abs).max().orElseThrow()).isLessThan(1e-8);
        }
    }

    @Test
    void bothFactorisationsGiveTheInertiaAndTheSolution() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 60; trial++) {
            int variables = 1 + random.nextInt(120);
            int rows = random.nextInt(variables);
            Saddle saddle = Saddle.random(variables, rows, -0.01, random);
            Analysis analysis = analyse(saddle.pattern);
            saddle.check(new StaticLdl(analysis, variables), rows, random);
            saddle.check(new MultifrontalLdl(analysis, 0.01), rows, random);
        }
    }

    @Test
    void panelsThatAreWiderThanAChainAndTallerThanAStripGiveTheSolution() {
        SplittableRandom random = new SplittableRandom(4);
        Saddle saddle = Saddle.random(2500, 1500, -0.01, random);
        Analysis analysis = analyse(saddle.pattern);
        assertThat(IntStream.range(0, 4000).map(analysis::columnLength).max().orElseThrow())
                .isGreaterThan(800);
        saddle.check(new StaticLdl(analysis, 2500), 1500, random);
    }

    @Test
    void spareCoresChangeNeitherABitOfTheSolutionNorTheWork() {
        Saddle saddle = Saddle.random(900, 600, -0.01, new SplittableRandom(5));
        Analysis analysis = analyse(saddle.pattern);
        assertThat(new Schedule(new StaticFactor(analysis)).batches)
                .anyMatch(batch -> batch.tasks().size() > 1);
        double[][] solutions = new double[4][1500];
        long[] ticks = new long[solutions.length];
        boolean wasExact = Work.isExact();
        Work.setExact(true);
        try {
            for (int spare = 0; spare < solutions.length; spare++) {
                SpareCores.set(spare);
                long begun = Work.ticks();
                Ldl ldl = new StaticLdl(analysis, 900);
                assertThat(ldl.factor(saddle.values, AMPLE)).isEqualTo(600);
                ticks[spare] = Work.ticks() - begun;
                Arrays.fill(solutions[spare], 1);
                ldl.solve(solutions[spare]);
                assertThat(solutions[spare]).isEqualTo(solutions[0]);
            }
        } finally {
            SpareCores.set(0);
            Work.setExact(wasExact);
        }
        assertThat(ticks).containsOnly(ticks[0]);
    }

    @Test
    void pivotingCopesWithZerosOnTheDiagonal() {
        SplittableRandom random = new SplittableRandom(2);
        for (int trial = 0; trial < 60; trial++) {
            int variables = 2 + random.nextInt(120);
            int rows = 1 + random.nextInt(variables - 1);
            Saddle saddle = Saddle.random(variables, rows, 0, random);
            saddle.check(new MultifrontalLdl(analyse(saddle.pattern), 0.01), rows, random);
        }
    }

    @Test
    void anArrowIsOrderedWithoutFill() {
        int[] spokes = IntStream.range(1, 50).toArray();
        assertThat(analyse(new Pattern(50, spokes, new int[49])).factorSize()).isEqualTo(49);
    }

    @Test
    void anEqualPatternIsAnalysedOnce() {
        AnalysisCache cache = new AnalysisCache();
        Analysis first = analyse(new Pattern(2, new int[] {1}, new int[] {0}));
        cache.remember(first);
        assertThat(cache.analyser(new Pattern(2, new int[] {1}, new int[] {0})).result())
                .containsSame(first);
    }

    private static Analysis analyse(Pattern pattern) {
        Analyser analyser = new Analyser(pattern);
        assertThat(analyser.run(AMPLE)).isTrue();
        return analyser.result().orElseThrow();
    }
}
