package dev.portfolio.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SolutionPoolTest {
    private final SolutionPool pool = new SolutionPool(new boolean[] {true, false}, 2, 0);

    private boolean offer(double integer, double objective) {
        return pool.offer(new Solution(new double[] {integer, objective}, objective));
    }

    @Test
    void keepsTheBestFewInOrder() {
        assertThat(offer(1, 30)).isTrue();
        assertThat(offer(2, 10)).isTrue();
        assertThat(offer(3, 40)).isFalse();
        assertThat(offer(4, 20)).isTrue();
        assertThat(pool.solutions()).extracting(Solution::objective).containsExactly(10.0, 20.0);
    }

    @Test
    void holdsOnlyTheBetterOfTwoWithTheSameIntegers() {
        offer(1, 30);
        assertThat(offer(1, 31)).isFalse();
        assertThat(offer(1, 29)).isTrue();
        assertThat(pool.solutions()).extracting(Solution::objective).containsExactly(29.0);
    }

    @Test
    void aSparePlaceGoesToADistantSolutionBeforeASlightlyBetterNeighbour() {
        SolutionPool spread = new SolutionPool(new boolean[] {true, true, true, true}, 1, 1);
        spread.offer(new Solution(new double[] {0, 0, 0, 0}, 10));
        spread.offer(new Solution(new double[] {1, 1, 1, 1}, 12));

        assertThat(spread.offer(new Solution(new double[] {1, 0, 0, 0}, 11))).isFalse();
        assertThat(spread.solutions()).extracting(Solution::objective).containsExactly(10.0, 12.0);
    }

    @Test
    void aFullPoolAdmitsADistantIslandButNoPoorNeighbour() {
        SolutionPool spread = new SolutionPool(new boolean[] {true, true, true, true}, 1, 1);
        spread.offer(new Solution(new double[] {0, 0, 0, 0}, 10));
        spread.offer(new Solution(new double[] {1, 0, 0, 0}, 11));

        assertThat(spread.offer(new Solution(new double[] {0, 1, 0, 0}, 12))).isFalse();
        assertThat(spread.offer(new Solution(new double[] {1, 1, 1, 1}, 50))).isTrue();
        assertThat(spread.solutions()).extracting(Solution::objective).containsExactly(10.0, 50.0);
    }
}
