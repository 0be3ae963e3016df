package dev.portfolio.internal.heuristics.host;

import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.model.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The heuristics whose state one worker holds. One that has ended is let go at once. Of a large model a worker holds only
 * a few, and the one that has waited longest makes room: it begins afresh at its next turn.
 */
final class HeuristicCache implements AutoCloseable {
    /** The rows' entries times the heuristics held stay below this, which comes to about 1 GB. */
    private static final long ENTRIES_IN_ALL = 3_000_000;

    /** In a small heap, such as one of 64, an entry must have this much of it, and half as many heuristics may have to do. */
    private static final long HEAP_BYTES_PER_ENTRY = 500;

    private static final int FEWEST = 4;

    /** Its tree is the work of the whole run. */
    private static final String KEPT = "bound";

    private final long capacity;
    private final List<String> evicted = new ArrayList<>();

    /** The one that ran longest ago comes first. */
    private final Map<String, Heuristic> running = new LinkedHashMap<>();

    private final Map<String, Outcome> ended = new HashMap<>();

    HeuristicCache(Problem problem, long heapBytes) {
        long entries = problem.size()
                + problem.rows().stream()
                        .mapToLong(row -> row.body().size() + row.body().productCount())
                        .sum();
        capacity = Math.min(
                Math.max(FEWEST, ENTRIES_IN_ALL / Math.max(1, entries)),
                Math.max(FEWEST / 2, heapBytes / HEAP_BYTES_PER_ENTRY / Math.max(1, entries)));
    }

    boolean isUnused() {
        return running.isEmpty() && ended.isEmpty();
    }

    Outcome run(String name, Supplier<Heuristic> factory, Slice slice) {
        if (ended.containsKey(name)) {
            return ended.get(name);
        }
        Heuristic heuristic = running.remove(name);
        if (heuristic == null && running.size() >= capacity) {
            running.keySet().stream()
                    .filter(other -> !other.equals(KEPT))
                    .findFirst()
                    .ifPresent(oldest -> {
                        dismiss(oldest);
                        evicted.add(oldest);
                    });
        }
        heuristic = heuristic == null ? factory.get() : heuristic;
        running.put(name, heuristic);
        Outcome outcome;
        try {
            outcome = heuristic.run(slice);
        } catch (RuntimeException | Error e) {
            // It may have lost a part of its search, so it must not go on to a conclusion.
            dismiss(name);
            throw e;
        }
        if (outcome instanceof Outcome.Skipped || outcome instanceof Outcome.Exhausted) {
            ended.put(name, outcome);
            dismiss(name);
        }
        return outcome;
    }

    void evictAll() {
        evicted.addAll(running.keySet());
        close();
    }

    List<String> takeEvicted() {
        List<String> taken = List.copyOf(evicted);
        evicted.clear();
        return taken;
    }

    @Override
    public void close() {
        List.copyOf(running.keySet()).forEach(this::dismiss);
    }

    private void dismiss(String name) {
        Optional.ofNullable(running.remove(name)).ifPresent(Heuristic::close);
    }
}
