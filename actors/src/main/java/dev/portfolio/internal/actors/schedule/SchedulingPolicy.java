package dev.portfolio.internal.actors.schedule;

import dev.portfolio.internal.engine.Result.State;
import dev.portfolio.internal.heuristics.HeuristicType.Role;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Decides which heuristic a free worker runs next, and for how long. Until there is a solution, everyone
 * gets a short first slice, in the preset's order. Otherwise the turn goes to whoever has had the least recent time for its weight, where
 *
 * <pre>weight = share · role · (FLOOR + (1 - FLOOR) · rate / best rate),    rate = recent gain / recent time.</pre>
 *
 * It has no clock: {@code now} is in seconds since the run's origin. Objectives are minimised. For one thread.
 */
public final class SchedulingPolicy {
    private static final double FIRST_SLICE = 0.25;
    private static final double USUAL_SLICE = 0.5;
    private static final double LONGEST_SLICE = 60;

    /** Once a run has stalled, a slice is this part of the time since the last real gain. */
    private static final double SLICE_PER_STALL = 1 / 16.0;

    /** The weight of a heuristic that gains nothing, beside 1 for the one that gains fastest. */
    private static final double FLOOR = 0.15;

    /** The role's factor for a constructor once there is an incumbent. */
    private static final double CONSTRUCTOR_FACTOR = 0.3;

    /** Gains and time fade with a half-life of this part of the run so far, but no faster than the shortest. */
    private static final double HALF_LIFE_PER_ELAPSED = 0.25;

    private static final double SHORTEST_HALF_LIFE = 4;

    /** A relative improvement of this size is a gain of 1, the most there is. Smaller ones count by their square root. */
    private static final double FULL_IMPROVEMENT = 0.01;

    private static final double FIRST_SOLUTION_GAIN = 0.3;

    /** A smaller gain does not end a stall, and a smaller gain a half-life earns little weight. */
    private static final double REAL_GAIN = 0.05;

    private final Map<String, HeuristicRecord> records = new LinkedHashMap<>();
    private int incumbents;
    private double best = Double.POSITIVE_INFINITY;
    private double gainedAt;
    private double fadedAt;

    /** By how much first slices have lately run over. On a large model, trying another heuristic costs seconds. */
    private double firstOverrun;

    /** The chosen are in the order of their first slices. */
    public SchedulingPolicy(List<ChosenHeuristic> chosen) {
        chosen.forEach(choice -> records.put(choice.name(), new HeuristicRecord(choice)));
    }

    /** Returns the next turn of a free worker, or empty if nothing can run there until something changes. */
    public Optional<Turn> next(int worker, double now) {
        fade(now);
        return (hasIncumbent() ? Optional.<Turn>empty() : nextUntried(worker)).or(() -> {
            List<HeuristicRecord> runnable = records.values().stream()
                    .filter(known -> known.canRunOn(worker, incumbents))
                    .toList();
            double bestRate = Math.max(
                    REAL_GAIN / halfLife(now),
                    runnable.stream().mapToDouble(SchedulingPolicy::rate).max().orElse(0));
            // A second copy of a heuristic whose state lives elsewhere is only better than an idle worker.
            return runnable.stream()
                    .min(Comparator.comparing((HeuristicRecord known) -> !known.belongsOn(worker))
                            .thenComparingDouble(known -> load(known) / weight(known, bestRate)))
                    .map(known -> assign(known, worker, length(known, now)));
        });
    }

    /** Returns the first slice of the next heuristic that has had none. These can be planned ahead. */
    public Optional<Turn> nextUntried(int worker) {
        return records.values().stream()
                .filter(known -> known.isUntried() && known.canRunOn(worker, incumbents))
                .min(Comparator.comparing(this::isCutBack))
                .map(known -> assign(known, worker, FIRST_SLICE));
    }

    /** Returns a turn whether or not there is work for it, for a worker that has the user's start to complete. */
    public Optional<Turn> any(int worker) {
        return records.values().stream().findFirst().map(known -> assign(known, worker, FIRST_SLICE));
    }

    /** Records a slice. A proof that the run does not accept counts as exhaustion. */
    public void ended(int worker, String heuristic, Outcome outcome, double seconds) {
        HeuristicRecord known = known(heuristic);
        known.overrun = Math.max(0, seconds - known.lastSlice);
        if (known.slices() == 0) {
            firstOverrun = Math.max(0.8 * firstOverrun, known.overrun);
        }
        known.spend(worker, seconds);
        known.conclude(worker, outcome);
        if (seconds >= Slice.OVERRUN * known.lastSlice) {
            known.shortestSlice = 2 * known.lastSlice;
        }
    }

    /** Records a slice that threw or took its worker down, and returns whether that retires the heuristic. */
    public boolean failed(int worker, String heuristic, String cause, double seconds) {
        HeuristicRecord known = known(heuristic);
        known.spend(worker, seconds);
        return known.fail(cause);
    }

    /** Records a new incumbent. It may be the user's start, which is no heuristic's gain. */
    public void improved(String heuristic, double objective, double now) {
        fade(now);
        double gain = FIRST_SOLUTION_GAIN;
        if (incumbents++ > 0) {
            double relative = (best - objective) / Math.max(Math.abs(best), Math.abs(objective));
            gain = Math.min(1, Math.sqrt(relative / FULL_IMPROVEMENT));
        }
        best = objective;
        gainedAt = gain >= REAL_GAIN ? now : gainedAt;
        HeuristicRecord finder = records.get(heuristic);
        if (finder != null) {
            finder.recentGain += gain;
        }
    }

    /** Forgets all that lived in a worker, so that it can start again anywhere. */
    public void lost(int worker) {
        records.values().forEach(known -> known.forget(worker));
    }

    public boolean hasIncumbent() {
        return incumbents > 0;
    }

    public List<HeuristicRecord> records() {
        return List.copyOf(records.values());
    }

    public State stateOf(HeuristicRecord known) {
        return known.state(incumbents);
    }

    private Turn assign(HeuristicRecord known, int worker, double seconds) {
        known.assign(worker, seconds, incumbents);
        return new Turn(known.name(), seconds);
    }

    private double length(HeuristicRecord known, double now) {
        double usual = known.slices() == 0 ? FIRST_SLICE : USUAL_SLICE;
        double stalled = (now - gainedAt) * SLICE_PER_STALL;
        return Math.min(LONGEST_SLICE, Math.max(Math.max(usual, stalled), known.shortestSlice));
    }

    private double weight(HeuristicRecord known, double bestRate) {
        double role = isCutBack(known) ? CONSTRUCTOR_FACTOR : 1;
        double promise = known.slices() == 0 ? 1 : rate(known) / bestRate;
        return known.choice.share() * role * (FLOOR + (1 - FLOOR) * promise);
    }

    private boolean isCutBack(HeuristicRecord known) {
        return hasIncumbent() && known.choice.role() == Role.CONSTRUCTS;
    }

    /** Counts the slice at stake too, so that weights still decide between those whose time has faded away. */
    private double load(HeuristicRecord known) {
        double overrun = known.slices() == 0 ? firstOverrun : known.overrun;
        return known.recentSeconds + known.bookedSeconds() + USUAL_SLICE / 2 + overrun;
    }

    private static double rate(HeuristicRecord known) {
        return known.recentGain / (known.recentSeconds + USUAL_SLICE);
    }

    private void fade(double now) {
        double kept = Math.pow(0.5, Math.max(0, now - fadedAt) / halfLife(now));
        fadedAt = Math.max(fadedAt, now);
        for (HeuristicRecord known : records.values()) {
            known.recentSeconds *= kept;
            known.recentGain *= kept;
        }
    }

    private static double halfLife(double now) {
        return Math.max(SHORTEST_HALF_LIFE, HALF_LIFE_PER_ELAPSED * now);
    }

    private HeuristicRecord known(String heuristic) {
        return Objects.requireNonNull(records.get(heuristic), heuristic);
    }
}
