package dev.portfolio.internal.heuristics.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.heuristics.board.Board;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.analysis.patch.Change;
import dev.portfolio.internal.model.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Two workers improve the same solution at once. */
class MergerTest {
    private static final int SITES = 4;

    /** What the model does with the number of sites that are off. */
    private enum Link {
        NONE,
        /** A variable holds it. */
        SUM,
        /** A variable holds its square. */
        SQUARE,
        /** It is at most 1. */
        LIMIT
    }

    /** Site {@code k} costs {@code 2^k} while it is on. */
    private static Model sites(Link link) {
        ModelBuilder model = new ModelBuilder();
        List<Expression> costs = new ArrayList<>();
        List<Expression> on = new ArrayList<>();
        for (int site = 0; site < SITES; site++) {
            on.add(model.binary("on" + site));
            costs.add(on.get(site).times(1 << site));
        }
        Expression off = Expression.sum(on).times(-1).plus(SITES);
        Expression held = model.continuous("held", 0, 100);
        switch (link) {
            case SUM -> model.equal("sum", held.minus(off), 0);
            case SQUARE -> model.equal("square", held.minus(off.pow(2)), 0);
            case LIMIT -> model.atMost("limit", off, 1);
            case NONE -> {}
        }
        return model.minimise(Expression.sum(costs)).build();
    }

    private static double[] without(Link link, int... off) {
        double[] point = new double[SITES + 1];
        IntStream.range(0, SITES).forEach(site -> point[site] = 1);
        IntStream.of(off).forEach(site -> point[site] = 0);
        point[SITES] = link == Link.SQUARE ? off.length * off.length : off.length;
        return point;
    }

    private static void offer(Trial trial, double[] point) {
        assertThat(trial.context().board().offer(trial.context().reformulation().lift(point)))
                .isPresent();
    }

    /** Returns the incumbent's objective after this worker has switched one site off and a rival another. */
    private static double race(Link link, int own, int rival) {
        try (Trial trial = new Trial(sites(link))) {
            Board board = trial.context().board();
            trial.receive(without(link));
            offer(trial, without(link, own));
            assertThat(board.changeLog().hasDiverged()).isFalse();

            trial.receive(without(link, rival));
            assertThat(board.changeLog().hasDiverged()).isTrue();
            // This heuristic has nothing to do once there is an incumbent.
            trial.runOut("repair");

            assertThat(board.changeLog().hasDiverged()).isFalse();
            return trial.best();
        }
    }

    @Test
    void bothGainsCountWhicheverIsGreater() {
        assertThat(race(Link.NONE, 1, 3)).isEqualTo(1 + 4);
        assertThat(race(Link.NONE, 3, 1)).isEqualTo(1 + 4);
    }

    @Test
    void changesToATotalAddUp() {
        assertThat(race(Link.SUM, 1, 3)).isEqualTo(1 + 4);
    }

    @Test
    void aNonlinearLinkIsSolvedForAgain() {
        assertThat(race(Link.SQUARE, 1, 3)).isCloseTo(1 + 4, within(1e-6));
    }

    @Test
    void ofTwoChangesThatExcludeEachOtherTheBetterStays() {
        assertThat(race(Link.LIMIT, 1, 3)).isEqualTo(1 + 2 + 4);
        assertThat(race(Link.LIMIT, 3, 1)).isEqualTo(1 + 2 + 4);
    }

    @Test
    void aGainFromAStaleIncumbentIsMadeOnTheNewOne() {
        try (Trial trial = new Trial(sites(Link.NONE))) {
            trial.receive(without(Link.NONE));
            assertThat(trial.best()).isEqualTo(15);
            trial.receive(without(Link.NONE, 2, 3));
            offer(trial, without(Link.NONE, 0));
            trial.runOut("repair");

            assertThat(trial.best()).isEqualTo(2);
        }
    }

    @Test
    void aWorseSolutionIsNoChangeToMerge() {
        try (Trial trial = new Trial(sites(Link.NONE))) {
            trial.receive(without(Link.NONE, 1));
            offer(trial, without(Link.NONE, 0));
            trial.receive(without(Link.NONE, 1, 3));

            assertThat(trial.context().board().changeLog().hasDiverged()).isFalse();
        }
    }

    @Test
    void aMergeTakesInTheChangesOfAllWorkersAtOnce() {
        try (Trial trial = new Trial(sites(Link.SUM))) {
            Board board = trial.context().board();
            Reformulation reformulation = trial.context().reformulation();
            trial.receive(without(Link.SUM));
            offer(trial, without(Link.SUM, 0));
            board.receive(new Note.Changed(Change.between(
                    reformulation.lift(without(Link.SUM)), reformulation.lift(without(Link.SUM, 1)), j -> j)));
            trial.receive(without(Link.SUM, 3));

            trial.runOut("repair");

            assertThat(trial.best()).isEqualTo(4);
            assertThat(trial.sent(Note.Changed.class)).hasSize(1);
        }
    }
}
