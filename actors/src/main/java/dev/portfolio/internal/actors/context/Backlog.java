package dev.portfolio.internal.actors.context;

import dev.portfolio.internal.engine.Event;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Events that wait for a listener. When it is full the oldest go, but never the newest incumbent. Not thread-safe. */
final class Backlog {
    private static final int MOST_EVENTS = 4096;

    /** 32 MB of points. */
    private static final long MOST_VALUES = 4_000_000;

    private final Deque<Event> events = new ArrayDeque<>();
    private long values;
    private int incumbents;

    void add(Event event) {
        events.add(event);
        count(event, 1);
        Iterator<Event> oldest = events.iterator();
        while (events.size() > MOST_EVENTS || (values > MOST_VALUES && incumbents > 1)) {
            Event candidate = oldest.next();
            if (candidate instanceof Event.Improved ? incumbents > 1 : events.size() > MOST_EVENTS) {
                oldest.remove();
                count(candidate, -1);
            }
        }
    }

    @Nullable
    Event poll() {
        Event event = events.poll();
        if (event != null) {
            count(event, -1);
        }
        return event;
    }

    Backlog copy() {
        Backlog copy = new Backlog();
        events.forEach(copy::add);
        return copy;
    }

    private void count(Event event, int sign) {
        if (event instanceof Event.Improved improved) {
            incumbents += sign;
            values += (long) sign * improved.incumbent().point().length;
        }
    }
}
