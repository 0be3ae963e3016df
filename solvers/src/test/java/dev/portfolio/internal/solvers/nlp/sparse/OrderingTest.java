package dev.portfolio.internal.solvers.nlp.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.PairIndex;
import dev.portfolio.internal.solvers.Deadline;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OrderingTest {
    private static Pattern cube(int side) {
        IntList rows = new IntList();
        IntList columns = new IntList();
        int size = side * side * side;
        for (int cell = 0; cell < size; cell++) {
            for (int stride = 1; stride < size; stride *= side) {
                if (cell / stride % side > 0) {
                    rows.add(cell);
                    columns.add(cell - stride);
                }
            }
        }
        return new Pattern(size, rows.toArray(), columns.toArray());
    }

    private static Pattern random(int size, int edges, SplittableRandom random) {
        PairIndex pairs = new PairIndex();
        for (int e = 0; e < edges; e++) {
            pairs.numberOf(random.nextInt(size), random.nextInt(size));
        }
        return new Pattern(size, pairs.larger(), pairs.smaller());
    }

    private static Analysis analyse(Pattern pattern) {
        Analyser analyser = new Analyser(pattern);
        assertThat(analyser.run(Deadline.after(600))).isTrue();
        return analyser.result().orElseThrow();
    }

    @Test
    void aCubeTakesFarLessWorkThanByMinimumDegree() {
        Pattern cube = cube(26);
        MinimumDegree byDegree = new MinimumDegree(Graph.of(cube), new int[cube.size()], false);
        boolean done = false;
        while (!done) {
            done = byDegree.step();
        }
        assertThat(analyse(cube).work()).isLessThan(0.6 * new EliminationTree(cube, byDegree.order()).work);
    }

    @Test
    void denseRowsAddOnlyTheirOwnEntries() {
        int size = 20_000;
        PairIndex pairs = new PairIndex();
        for (int node = 6; node < size; node++) {
            pairs.numberOf(node, node - 1);
            for (int dense = 0; dense < 5; dense++) {
                pairs.numberOf(node, dense);
            }
        }
        assertThat(analyse(new Pattern(size, pairs.larger(), pairs.smaller())).factorSize())
                .isLessThan(6L * size);
    }

    @Test
    void theFactorHasTheRowsThatEliminationGives() {
        SplittableRandom random = new SplittableRandom(3);
        for (int size : new int[] {1, 2, 9, 60, 400, 1500, 6000}) {
            Pattern pattern = random(size, size < 2000 ? 4 * size : size, random);
            Analysis analysis = analyse(pattern);
            assertThat(IntStream.of(analysis.order).sorted().toArray())
                    .isEqualTo(IntStream.range(0, size).toArray());
            BitSet[] columns =
                    IntStream.range(0, size).mapToObj(j -> new BitSet()).toArray(BitSet[]::new);
            Lines matrix = analysis.matrixColumns;
            for (int j = 0; j < size; j++) {
                for (int p = matrix.start()[j]; p < matrix.start()[j + 1]; p++) {
                    columns[j].set(matrix.other()[p]);
                }
                columns[j].clear(j);
                int from = analysis.rowStart[j];
                assertThat(IntStream.range(from, from + analysis.columnLength(j))
                                .map(p -> analysis.rows[p])
                                .toArray())
                        .isEqualTo(columns[j].stream().toArray());
                if (!columns[j].isEmpty()) {
                    columns[columns[j].nextSetBit(0)].or(columns[j]);
                }
            }
        }
    }
}
