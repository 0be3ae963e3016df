package dev.portfolio.internal.actors.run;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * Runs what workers report in the order of their counted work, and then of their numbers, however it arrives. An event runs once no
 * worker can still report an earlier one: this is conservative parallel simulation (Chandy and Misra, "Distributed simulation: a case
 * study in design and verification of distributed programs", 1979). For one thread.
 */
final class Sequencer {
    private record Event(double time, long number, Runnable action) {}

    private static final class Line {
        final Deque<Event> events = new ArrayDeque<>();
        double reached;
    }

    private final IntPredicate isBusy;
    private final Map<Integer, Line> lines = new TreeMap<>();
    private final Queue<Event> alarms =
            new PriorityQueue<>(Comparator.comparingDouble(Event::time).thenComparingLong(Event::number));
    private long numbers;
    private double now;
    private boolean halted;

    /** @param isBusy whether a worker may report more, as the events so far have left it. Only an event makes a worker busy. */
    Sequencer(int workers, IntPredicate isBusy) {
        this.isBusy = isBusy;
        for (int worker = 0; worker < workers; worker++) {
            line(worker);
        }
    }

    /** Returns the time of the event that runs, or that ran last. */
    double now() {
        return now;
    }

    /** Notes that a worker will report nothing earlier. */
    void reach(int worker, double time) {
        line(worker).reached = time;
    }

    /** Queues an event at the time that its worker has reached. */
    void post(int worker, Runnable action) {
        if (!halted) {
            line(worker).events.add(new Event(line(worker).reached, numbers++, action));
        }
    }

    /** Has an action run at a time, before any worker's event of that time. */
    void at(double time, Runnable action) {
        alarms.add(new Event(time, numbers++, action));
    }

    /** Runs all that can run, and returns the time before which nothing more will. That is infinite if nothing is left. */
    double advance() {
        while (!halted) {
            Line first = null;
            double earliest = Double.POSITIVE_INFINITY;
            for (Map.Entry<Integer, Line> each : lines.entrySet()) {
                double next = nextTime(each.getKey(), each.getValue());
                if (next < earliest) {
                    earliest = next;
                    first = each.getValue();
                }
            }
            if (!alarms.isEmpty() && alarms.element().time() <= earliest) {
                run(alarms.remove());
            } else if (first != null && !first.events.isEmpty()) {
                run(first.events.remove());
            } else {
                return earliest;
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    /** Runs a worker's events out of their turn, since it will report no more. */
    void flush(int worker) {
        Deque<Event> events = line(worker).events;
        while (!halted && !events.isEmpty()) {
            events.remove().action().run();
        }
    }

    void flushAll() {
        List.copyOf(lines.keySet()).forEach(this::flush);
    }

    /** Drops all that has not run, now and later. */
    void halt() {
        halted = true;
    }

    boolean isHalted() {
        return halted;
    }

    private double nextTime(int worker, Line line) {
        if (!line.events.isEmpty()) {
            return Math.max(now, line.events.element().time());
        }
        return isBusy.test(worker) ? Math.max(now, line.reached) : Double.POSITIVE_INFINITY;
    }

    private void run(Event event) {
        now = Math.max(now, event.time());
        event.action().run();
    }

    private Line line(int worker) {
        return lines.computeIfAbsent(worker, unused -> new Line());
    }
}
