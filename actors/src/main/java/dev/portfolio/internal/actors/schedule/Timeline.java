package dev.portfolio.internal.actors.schedule;

import dev.portfolio.internal.engine.Result.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What each worker did when. A worker's record is halved in resolution whenever it fills up. For one thread. */
public final class Timeline {
    static final int MOST_SPANS = 2000;

    /** Slices of one heuristic with a shorter pause than this between them make one span. */
    private static final double SEAM_SECONDS = 0.05;

    private final Map<Integer, List<Span>> byWorker = new TreeMap<>();

    public void add(Span span) {
        List<Span> spans = byWorker.computeIfAbsent(span.worker(), unused -> new ArrayList<>());
        int last = spans.size() - 1;
        if (last >= 0
                && spans.get(last).heuristic().equals(span.heuristic())
                && span.from() - spans.get(last).to() < SEAM_SECONDS) {
            spans.set(last, join(spans.get(last), span));
        } else {
            spans.add(span);
        }
        if (spans.size() > MOST_SPANS) {
            byWorker.put(span.worker(), coarser(spans));
        }
    }

    /** Returns the spans by worker, and then by time. */
    public List<Span> spans() {
        return byWorker.values().stream().flatMap(List::stream).toList();
    }

    /** Any two neighbours in the result together cover more than the grain, which leaves at most half as many. */
    private static List<Span> coarser(List<Span> spans) {
        double grain = 4 * (spans.get(spans.size() - 1).to() - spans.get(0).from()) / MOST_SPANS;
        List<Span> joined = new ArrayList<>();
        for (Span span : spans) {
            int last = joined.size() - 1;
            if (last >= 0 && span.to() - joined.get(last).from() <= grain) {
                joined.set(last, join(joined.get(last), span));
            } else {
                joined.add(span);
            }
        }
        return joined;
    }

    private static Span join(Span first, Span second) {
        Span longer = first.to() - first.from() >= second.to() - second.from() ? first : second;
        return new Span(first.worker(), longer.heuristic(), first.from(), second.to());
    }
}
