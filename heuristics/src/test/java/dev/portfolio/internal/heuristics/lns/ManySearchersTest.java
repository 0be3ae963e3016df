package dev.portfolio.internal.heuristics.lns;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.heuristics.board.Board;
import dev.portfolio.internal.heuristics.board.Experience;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.heuristics.toolkit.bandit.Bandit;
import dev.portfolio.internal.model.util.Work;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the searching workers leave to one another. A {@link Trial} has the ticket 1. */
class ManySearchersTest {
    @Test
    void aChoreFallsToTheFirstSearcherAndAllRestFromIt() {
        try (Trial trial = new Trial(Examples.plants())) {
            Board board = trial.context().board();
            Chore polish = new Chore(board.experience(), "polish", 5);
            assertThat(polish.isDue()).as("alone").isTrue();

            hear(board, 0, true);
            assertThat(polish.isDue()).as("behind another").isFalse();

            hear(board, 0, false, new Experience.Trial("chores", "polish", 1, 0, 1, 0));
            assertThat(polish.isDue()).as("just after the other's polish").isFalse();

            pass(5.1);
            assertThat(polish.isDue()).as("after the rest").isTrue();
        }
    }

    @Test
    void aSearcherThatFallsSilentLosesItsPlace() {
        try (Trial trial = new Trial(Examples.plants())) {
            Board board = trial.context().board();
            hear(board, 0, true);
            pass(10);
            hear(board, 2, true);
            board.tellLessons();
            assertThat(board.experience().rank()).isOne();

            pass(10);
            board.tellLessons();

            assertThat(board.experience().rank()).isZero();
            assertThat(board.experience().searchers()).isEqualTo(2);
        }
    }

    @Test
    void aSearchSaysOnceThatItHasStoppedAtTheEndOfItsSlice() {
        try (Trial trial = new Trial(Examples.plants())) {
            trial.receive(Examples.plantsPoint(0b000111));

            trial.runFor("alns", 0.2);
            trial.runFor("jump", 0.01);

            List<Boolean> told = trial.sent(Note.Searched.class).stream()
                    .map(Note.Searched::searching)
                    .toList();
            assertThat(told).startsWith(true).endsWith(false).containsOnlyOnce(false);
        }
    }

    @Test
    void ofEightSearchersOneTriesACostlyOptionFirst() {
        int[] steps = IntStream.range(0, 8)
                .map(rank -> stepsBeforeTheCostlyOption(rank, 0))
                .sorted()
                .toArray();

        assertThat(steps[1]).isGreaterThan(steps[0] * 5 / 4);
        assertThat(steps[7]).isGreaterThan(3 * steps[0]);
    }

    @Test
    void aSearcherNeedNotPayForAnOptionToLearnWhatItCosts() {
        assertThat(stepsBeforeTheCostlyOption(6, 8)).isGreaterThan(5 * stepsBeforeTheCostlyOption(6, 0.5));
    }

    /** Counts one of eight searchers' steps of 0.01 s before it takes an option that is expected to take 1 s, or has been seen to take so long. */
    private static int stepsBeforeTheCostlyOption(int rank, double secondsSeen) {
        try (Trial trial = new Trial(Examples.plants())) {
            Board board = trial.context().board();
            IntStream.range(0, 7).forEach(other -> hear(board, other < rank ? -other : 2 + other, true));
            if (secondsSeen > 0) {
                hear(board, 0, true, new Experience.Trial("test", "costly", 1, 0, secondsSeen, 0));
            }
            Bandit<String> bandit = new Bandit<>(
                    board.experience(),
                    "test",
                    List.of(new Bandit.Option<>("cheap", "cheap", 1, 0), new Bandit.Option<>("costly", "costly", 1, 1)),
                    new SplittableRandom(1));
            int steps = 0;
            for (; bandit.choose().equals("cheap"); steps++) {
                bandit.record("cheap", 0, 0.01, 1);
            }
            return steps;
        }
    }

    private static void hear(Board board, long ticket, boolean searching, Experience.Trial... trials) {
        board.receive(new Note.Searched(ticket, searching, 0, List.of(trials)));
        board.experience();
    }

    private static void pass(double seconds) {
        Work.charge((long) (1e9 * seconds));
    }
}
