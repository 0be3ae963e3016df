package dev.portfolio.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.ModelPacking;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.worker.wire.NewsDelay;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A session on a thread of its own, whose coordinator is the test. */
@Timeout(60)
class SessionTest {
    private final BlockingQueue<Report> reports = new LinkedBlockingQueue<>();
    private Session session;
    private Thread compute;
    private double reached;

    @AfterEach
    void stop() throws InterruptedException {
        session.stop();
        compute.join();
    }

    @Test
    void aTimedSessionRepeatsItsSliceRatherThanWaitForTheScheduler() throws InterruptedException {
        open(Settings.DEFAULTS, 2);
        assign(0.02, 0);

        assertThat(next(Report.Began.class).assigned()).isTrue();
        assertThat(next(Report.Began.class)).isEqualTo(new Report.Began("dive", 0.02, false));
    }

    @Test
    void aRepeatableSessionStandsStillADelayAheadOfTheOthers() throws InterruptedException {
        open(Settings.DEFAULTS.with("work", "100"), 2);
        assign(50, 0);

        double before;
        do {
            before = reached;
            next(Report.Reached.class);
        } while (reached > before || reached < NewsDelay.seenAt(0));
        assertThat(reached).isLessThan(2 * NewsDelay.seenAt(0));

        session.advance(new Order.Horizon(1));
        while (reached == before) {
            next(Report.Reached.class);
        }
        assertThat(reached).isGreaterThan(before);
    }

    @Test
    void aWorkerThatWasIdleMovesItsClockToItsTurnAndAsksForTheNextInAdvance() throws InterruptedException {
        open(Settings.DEFAULTS.with("work", "100"), 2);
        session.advance(new Order.Horizon(100));
        assign(0.05, 7);

        next(Report.Began.class);
        assertThat(reached).isBetween(7.0, 7.1);
        next(Report.Asking.class);
        assertThat(next(Report.Ended.class).outcome()).isEqualTo(Outcome.PAUSED);
    }

    @Test
    void theSameTurnsGiveTheSameSolutionsAtTheSameWork() throws InterruptedException {
        List<Double> first = solutionsAndTheirWork();
        stop();
        reports.clear();

        assertThat(first).isNotEmpty().isEqualTo(solutionsAndTheirWork());
    }

    private List<Double> solutionsAndTheirWork() throws InterruptedException {
        open(Settings.DEFAULTS.with("work", "100"), 1);
        assign(0.1, 0);
        List<Double> heard = new ArrayList<>();
        for (Report report = next(Report.class); !(report instanceof Report.Ended); report = next(Report.class)) {
            if (report instanceof Report.Noted noted && noted.notes().get(0) instanceof Note.Found found) {
                heard.addAll(List.of(reached, found.solution().objective()));
            }
        }
        return heard;
    }

    private void open(Settings settings, int workers) {
        Model model = plants();
        session = new Session(new Order.Open(settings, workers, 1, Optional.empty()), reports::add);
        session.load(new Order.Load(
                "plants", ModelPacking.pack(model), Reformulation.of(model).pack()));
        compute = new Thread(session::run);
        compute.start();
    }

    private void assign(double seconds, double notBefore) {
        session.assign(new Order.Assign("dive", seconds, 1000, notBefore));
    }

    private <R extends Report> R next(Class<R> kind) throws InterruptedException {
        while (true) {
            Report report = reports.take();
            reached = report instanceof Report.Reached time ? time.work() : reached;
            if (kind.isInstance(report)) {
                return kind.cast(report);
            }
        }
    }

    /** Plants with a fixed cost and a concave one meet a demand. There are too many ways for a dive to try them all. */
    private static Model plants() {
        ModelBuilder builder = new ModelBuilder();
        Expression cost = Expression.constant(0);
        Expression supply = Expression.constant(0);
        for (int k = 0; k < 30; k++) {
            Expression on = builder.integer("on" + k, 0, 1);
            Expression output = builder.continuous("output" + k, 0, 10);
            builder.atLeast("capacity" + k, on.times(5 + k % 6).minus(output), 0);
            cost = cost.plus(on.times(20 + k * 7 % 11)).plus(output.pow(2).times(-0.1));
            supply = supply.plus(output);
        }
        builder.atLeast("demand", supply, 93.5);
        return builder.minimise(cost).build();
    }
}
