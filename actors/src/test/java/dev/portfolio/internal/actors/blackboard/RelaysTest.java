package dev.portfolio.internal.actors.blackboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.actors.schedule.Scheduler;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.worker.wire.Order;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RelaysTest {
    private final List<Scheduler.Command> scheduled = new ArrayList<>();
    private final Relays relays = new Relays(scheduled::add);
    private final List<List<Order.Relay>> heard = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());

    @BeforeEach
    void subscribe() {
        IntStream.range(0, heard.size()).forEach(worker -> relays.subscribe(worker, heard.get(worker)::add));
    }

    @Test
    void smallSolutionsAllReachEveryoneButTheirFinders() {
        Note first = found(10, 2);
        Note second = found(10, 1);
        relays.hold(0, new Order.Relay(List.of(first), OptionalLong.of(5)));
        relays.hold(1, new Order.Relay(List.of(second), OptionalLong.of(6)));

        relays.send(0);
        relays.send(0);

        assertThat(notesOf(0)).containsExactly(second);
        assertThat(notesOf(1)).containsExactly(first);
        assertThat(notesOf(2)).containsExactly(first, second);
    }

    @Test
    void ofLargeOnesOnlyTheBestGoesWithAllOtherNewsAndTheTimeOfTheFirst() {
        Note bound = new Note.Bound(0);
        Note best = found(Relays.MOST_VALUES + 1, 1);
        relays.hold(0, new Order.Relay(List.of(found(Relays.MOST_VALUES + 1, 2), bound), OptionalLong.of(5)));
        relays.hold(1, new Order.Relay(List.of(best), OptionalLong.of(6)));

        relays.send(0);

        assertThat(notesOf(1)).containsExactly(bound);
        assertThat(notesOf(2)).containsExactly(bound, best);
        assertThat(heard.get(2).get(1).foundAt()).hasValue(5);
    }

    @Test
    void theFirstNewsGoesAtOnceAndTheNextWaitsLongerOnALargerServer() {
        assertThat(relays.schedule(1)).hasValue(0);
        assertThat(relays.schedule(1)).isEmpty();
        relays.send(1);
        double withThree = relays.schedule(1).orElseThrow();

        IntStream.range(3, 64).forEach(worker -> relays.subscribe(worker, relay -> {}));
        relays.send(2);
        assertThat(relays.schedule(2).orElseThrow()).isGreaterThan(withThree);
        assertThat(withThree).isPositive();
    }

    @Test
    void theSchedulerHearsOfAnIncumbentOnlyWhenTheWorkersDo() {
        relays.holdBehind(new Scheduler.Improved("dive", 1));
        assertThat(scheduled).isEmpty();

        relays.send(0);
        relays.send(0);
        assertThat(scheduled).containsExactly(new Scheduler.Improved("dive", 1));
    }

    private List<Note> notesOf(int worker) {
        return heard.get(worker).stream()
                .flatMap(relay -> relay.notes().stream())
                .toList();
    }

    private static Note found(int variables, double objective) {
        return new Note.Found(new Solution(new double[variables], objective));
    }
}
