package dev.portfolio.internal.solvers.bounds;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Tries each binary at both of its values, and propagates. A value that fails is ruled out, and a bound that follows from both holds anyway. It can be paused.
 */
public final class Probing {
    private record Range(double lower, double upper) {}

    private final Problem problem;
    private final Propagator propagator;
    private final int[] order;
    private int next;
    private boolean consistent;

    /** Tries those of the variables that are binary, in this order. */
    public Probing(Problem problem, int[] order) {
        this.problem = problem;
        this.order = order;
        propagator = new Propagator(problem);
        consistent = propagator.propagate();
    }

    /** Returns whether all have been tried. */
    public boolean resume(Deadline pause) {
        for (; consistent && next < order.length && !pause.expired(); next++) {
            int j = order[next];
            if (propagator.upper(j) - propagator.lower(j) == 1) {
                consistent = probe(j);
            }
        }
        return !consistent || next == order.length;
    }

    /** Returns the problem within the bounds so far, unless it has turned out to have no point. */
    public Optional<Problem> tightened() {
        return consistent ? Optional.of(Reformulation.tightened(problem, propagator)) : Optional.empty();
    }

    private boolean probe(int j) {
        double low = propagator.lower(j);
        double high = propagator.upper(j);
        Optional<Map<Integer, Range>> down = implications(j, low);
        Optional<Map<Integer, Range>> up = implications(j, high);
        if (down.isEmpty() || up.isEmpty()) {
            double left = down.isEmpty() ? high : low;
            return propagator.attempt(j, left, left);
        }
        down.get().forEach((k, one) -> {
            Range other = up.get().get(k);
            if (other != null) {
                propagator.tighten(k, Math.min(one.lower(), other.lower()), Math.max(one.upper(), other.upper()));
            }
        });
        return propagator.propagate();
    }

    /** Returns the ranges that change with a value, or empty if it fails. */
    private Optional<Map<Integer, Range>> implications(int j, double value) {
        int mark = propagator.mark();
        if (!propagator.attempt(j, value, value)) {
            return Optional.empty();
        }
        Map<Integer, Range> ranges = new LinkedHashMap<>();
        for (int change = mark; change < propagator.mark(); change++) {
            int k = propagator.changedVariable(change);
            ranges.put(k, new Range(propagator.lower(k), propagator.upper(k)));
        }
        Work.charge(100L * (propagator.mark() - mark));
        propagator.undo(mark);
        return Optional.of(ranges);
    }
}
