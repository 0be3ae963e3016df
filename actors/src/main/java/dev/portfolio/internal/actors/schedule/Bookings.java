package dev.portfolio.internal.actors.schedule;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The workers, and the turns that each has been given and has not ended. The first of a worker's is under way or about to be. */
final class Bookings {
    private final NavigableMap<Integer, Deque<Booking>> byWorker = new TreeMap<>();
    private final Map<Integer, Double> beganAt = new HashMap<>();

    Deque<Booking> of(int worker) {
        return byWorker.computeIfAbsent(worker, unused -> new ArrayDeque<>());
    }

    int count(int worker) {
        return byWorker.containsKey(worker) ? of(worker).size() : 0;
    }

    int workers() {
        return byWorker.size();
    }

    int lastWorker() {
        return byWorker.lastKey();
    }

    boolean isEmpty() {
        return byWorker.values().stream().allMatch(Deque::isEmpty);
    }

    void begin(int worker, double now) {
        beganAt.put(worker, now);
    }

    Booking end(int worker) {
        beganAt.remove(worker);
        return of(worker).remove();
    }

    void remove(int worker) {
        byWorker.remove(worker);
        beganAt.remove(worker);
    }

    /** Tells each heuristic what its turns are expected to take. One that is taking longer counts in full before it ends. */
    void chargeTo(Collection<HeuristicRecord> heuristics, double now) {
        heuristics.forEach(heuristic -> {
            heuristic.bookedSeconds = 0;
            heuristic.bookedTurns = 0;
        });
        byWorker.forEach((worker, bookings) -> {
            double soFar = now - beganAt.getOrDefault(worker, now);
            for (Booking booking : bookings) {
                booking.heuristic().bookedSeconds += Math.max(soFar, booking.seconds());
                booking.heuristic().bookedTurns++;
                soFar = 0;
            }
        });
    }
}
