package dev.portfolio.internal.actors.blackboard;

import dev.portfolio.internal.actors.schedule.Scheduler;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.worker.wire.Order;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * News on its way to the workers, and after them to the scheduler. Telling dozens of workers costs far more than verifying a solution,
 * and each must then copy it. So news is held while offers are queued and goes out together, with only as many of its solutions as are
 * cheap to take in. For one thread.
 */
final class Relays {
    /** The solutions that go out together have at most so many values, unless it is only one. */
    static final int MOST_VALUES = 150_000;

    /** After news has gone out, the next waits this long for each worker, so that telling them leaves the processors time for other work. */
    private static final double QUIET_SECONDS_PER_WORKER = 3e-4;

    private record Held(int finder, Order.Relay relay) {}

    private final Map<Integer, Consumer<Order.Relay>> workers = new TreeMap<>();
    private final List<Held> held = new ArrayList<>();

    /** What the scheduler hears after the workers, so that no turn overtakes the news that it is meant to work on. */
    private final List<Scheduler.Command> behind = new ArrayList<>();

    private final Consumer<Scheduler.Command> scheduler;
    private boolean scheduled;
    private double quietUntil;

    Relays(Consumer<Scheduler.Command> scheduler) {
        this.scheduler = scheduler;
    }

    void subscribe(int worker, Consumer<Order.Relay> ear) {
        workers.put(worker, ear);
    }

    void unsubscribe(int worker) {
        workers.remove(worker);
    }

    void unsubscribeAll() {
        workers.clear();
    }

    /** Keeps news for all workers but its finder. */
    void hold(int finder, Order.Relay relay) {
        held.add(new Held(finder, relay));
    }

    void holdBehind(Scheduler.Command command) {
        behind.add(command);
    }

    /** Returns in how many seconds what is held should be sent, unless that has been asked since the last sending. */
    OptionalDouble schedule(double now) {
        boolean first = !scheduled;
        scheduled = true;
        return first ? OptionalDouble.of(Math.max(0, quietUntil - now)) : OptionalDouble.empty();
    }

    void send(double now) {
        tellWorkers();
        behind.forEach(scheduler);
        behind.clear();
        if (scheduled) {
            quietUntil = now + QUIET_SECONDS_PER_WORKER * Math.max(0, workers.size() - 2);
        }
        scheduled = false;
    }

    private void tellWorkers() {
        Set<Note> dropped = superseded();
        // Workers have been out of date since a dropped incumbent was found, so its time passes to the next that goes.
        OptionalLong foundAt = OptionalLong.empty();
        for (Held each : held) {
            List<Note> notes = each.relay().notes().stream()
                    .filter(note -> !dropped.contains(note))
                    .toList();
            foundAt = foundAt.isPresent() ? foundAt : each.relay().foundAt();
            boolean solves = notes.stream().anyMatch(Note.Found.class::isInstance);
            Order.Relay relay = new Order.Relay(
                    notes, solves ? foundAt : OptionalLong.empty(), each.relay().sentAt());
            foundAt = solves ? OptionalLong.empty() : foundAt;
            workers.forEach((worker, ear) -> {
                if (worker != each.finder() && !notes.isEmpty()) {
                    ear.accept(relay);
                }
            });
        }
        held.clear();
    }

    private Set<Note> superseded() {
        List<Note.Found> solutions = held.stream()
                .flatMap(each -> each.relay().notes().stream())
                .filter(Note.Found.class::isInstance)
                .map(Note.Found.class::cast)
                .sorted(Comparator.comparingDouble(found -> found.solution().objective()))
                .toList();
        Set<Note> dropped = Collections.newSetFromMap(new IdentityHashMap<>());
        if (!solutions.isEmpty()) {
            int variables = Math.max(1, solutions.get(0).solution().point().length);
            solutions.stream().skip(Math.max(1, MOST_VALUES / variables)).forEach(dropped::add);
        }
        return dropped;
    }
}
