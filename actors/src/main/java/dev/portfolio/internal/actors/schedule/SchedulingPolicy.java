package dev.portfolio.internal.actors.schedule;

import dev.portfolio.internal.actors.context.Checkpoint.Experience;
import dev.portfolio.internal.actors.context.Checkpoint.Lesson;
import dev.portfolio.internal.engine.Result.State;
import dev.portfolio.internal.heuristics.HeuristicType.Role;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Decides which heuristic a free worker runs next, and for how long. Until there is a solution, everyone who costs nothing to set up gets a short first slice, in the preset's order. The reserved heuristics get a turn whenever they have fallen behind their part. Otherwise the turn goes to whoever has had the least recent time for its weight, where
 *
 * <pre>weight = share · role · (FLOOR + (1 - FLOOR) · rate / best rate),    rate = recent gain / recent time.</pre>
 *
 * The shares count for less as the run goes on, and a set-up counts as time already spent. It has no clock: {@code now} is in seconds since the run's origin. Objectives are minimised. For one thread.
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

    /** A slice that improves the objective by this part is a gain of 1. Less counts by its square root, and more by its logarithm. */
    private static final double FULL_IMPROVEMENT = 0.01;

    private static final double FIRST_SOLUTION_GAIN = 0.3;

    /** A smaller gain does not end a stall, and a smaller gain a half-life earns little weight. */
    private static final double REAL_GAIN = 0.05;

    /** After this many seconds the shares count by their square root, and what the run has shown counts the more. */
    private static final double SHARES_FADE = 60;

    /** The part of all time that is reserved, with few workers and with {@link #MANY_WORKERS} or more. */
    private static final double RESERVED_OF_FEW = 0.09;

    private static final double RESERVED_OF_MANY = 0.29;
    private static final int MANY_WORKERS = 4;

    /** A slice lasts at least this part of the median set-up, since a step on a large model costs more too. */
    private static final double SLICE_PER_SET_UP = 0.15;

    /** A copy on another worker costs this part of the first set-up, which keeps a worker to a few heuristics. */
    private static final double COPY_PER_SET_UP = 0.5;

    /** Beyond this many copies, one more is no harder to get, so that the time of many workers still follows the weights. */
    private static final int MOST_STRANGENESS = 2;

    /** For each worker, the seconds of work that it does in a second. */
    private final Map<Integer, Double> paces = new HashMap<>();

    private final Map<Integer, Double> turnsBegan = new HashMap<>();
    private final double shortestSlice;
    private final Map<String, HeuristicRecord> records = new LinkedHashMap<>();
    private int incumbents;
    private double best = Double.POSITIVE_INFINITY;
    private double gainedAt;
    private double fadedAt;

    /** How long the runs lasted that this one resumes. */
    private double earlierSeconds;

    /** By how much first slices have lately run over. On a large model, trying another heuristic costs seconds. */
    private double firstOverrun;

    /** The chosen are in the order of their first slices. */
    public SchedulingPolicy(List<ChosenHeuristic> chosen) {
        chosen.forEach(choice -> records.put(choice.name(), new HeuristicRecord(choice)));
        shortestSlice = SLICE_PER_SET_UP
                * chosen.stream()
                        .mapToDouble(ChosenHeuristic::setUp)
                        .sorted()
                        .skip(chosen.size() / 2)
                        .findFirst()
                        .orElse(0);
    }

    /** Returns the next turn of a free worker, or empty if nothing can run there until something changes. */
    public Optional<Turn> next(int worker, double now) {
        fade(now);
        paces.putIfAbsent(worker, 1.0);
        records.values()
                .forEach(known -> known.rebook(other -> (now - turnsBegan.getOrDefault(other, now)) * paceOf(other)));
        turnsBegan.put(worker, now);
        return (hasIncumbent() ? Optional.<Turn>empty() : nextUntried(worker))
                .or(() -> choose(worker, now).map(known -> assign(known, worker, length(known, worker, now))));
    }

    private Optional<HeuristicRecord> choose(int worker, double now) {
        List<HeuristicRecord> runnable = records.values().stream()
                .filter(known -> known.canRunOn(worker, incumbents))
                .toList();
        double bestRate = Math.max(
                REAL_GAIN / halfLife(now),
                runnable.stream().mapToDouble(SchedulingPolicy::rate).max().orElse(0));
        Comparator<HeuristicRecord> byClaim = Comparator.comparing(
                        (HeuristicRecord known) -> isLastResort(known, worker))
                .thenComparingDouble(known ->
                        load(known, worker) * strangeness(known, worker, bestRate) / weight(known, bestRate, now));
        return nextReserved(runnable, worker, byClaim)
                .or(() -> runnable.stream().min(byClaim));
    }

    /** First turns are paid from the reserved time alone, or those that are cheap or gaining would leave nothing for them. */
    private Optional<HeuristicRecord> nextReserved(
            List<HeuristicRecord> runnable, int worker, Comparator<HeuristicRecord> byClaim) {
        double part = paces.size() < MANY_WORKERS ? RESERVED_OF_FEW : RESERVED_OF_MANY;
        double due = part
                * records.values().stream()
                        .mapToDouble(HeuristicRecord::givenSeconds)
                        .sum();
        double owed = due - sumOfReserved(HeuristicRecord::givenSeconds);
        double leftForFirstTurns = due - sumOfReserved(HeuristicRecord::firstTurnSeconds);
        return runnable.stream()
                .filter(known -> known.choice.reserved() && known.belongsOn(worker))
                .filter(known -> (known.isUntried() ? leftForFirstTurns : owed) > setUp(known, worker) + FIRST_SLICE)
                .min(Comparator.comparing((HeuristicRecord known) -> !known.isUntried())
                        .thenComparing(byClaim));
    }

    /** A second copy of a heuristic whose state lives elsewhere, or whose cost is not known yet, is only better than an idle worker. */
    private boolean isLastResort(HeuristicRecord known, int worker) {
        return !known.belongsOn(worker) || (hasIncumbent() && known.isOnTrial());
    }

    /** Returns the first slice of the next heuristic that has had none and costs nothing to set up. These can be planned ahead. */
    public Optional<Turn> nextUntried(int worker) {
        return records.values().stream()
                .filter(known -> known.isUntried() && known.choice.setUp() == 0 && known.canRunOn(worker, incumbents))
                .min(Comparator.comparing(this::isCutBack))
                .map(known -> assign(known, worker, Math.max(FIRST_SLICE, shortestSlice)));
    }

    /** Returns a turn whether or not there is work for it, for a worker that has the user's start to complete. */
    public Optional<Turn> any(int worker) {
        return records.values().stream().findFirst().map(known -> assign(known, worker, FIRST_SLICE));
    }

    /** Notes the seconds of work that a worker does in a second. Slices are assigned, and time is shared, in those. */
    public void paced(int worker, double pace) {
        paces.put(worker, pace);
    }

    /** Records a slice. A proof that the run does not accept counts as exhaustion. */
    public void ended(int worker, String heuristic, Outcome outcome, double seconds) {
        HeuristicRecord known = known(heuristic);
        double work = seconds * paceOf(worker);
        known.overrun = Math.max(0, work - known.lastSlice);
        if (known.slices() == 0) {
            firstOverrun = Math.max(0.8 * firstOverrun, known.overrun);
        }
        known.improvementInSlice = 0;
        known.spend(worker, seconds, paceOf(worker));
        known.conclude(worker, outcome);
        if (work >= Slice.OVERRUN * known.lastSlice) {
            known.shortestSlice = 2 * known.lastSlice;
        }
    }

    /** Records a slice that threw or took its worker down, and returns whether that retires the heuristic. */
    public boolean failed(int worker, String heuristic, String cause, double seconds) {
        HeuristicRecord known = known(heuristic);
        known.spend(worker, seconds, paceOf(worker));
        return known.fail(cause);
    }

    /** Records a new incumbent. It may be the user's start, which is no heuristic's gain. */
    public void improved(String heuristic, double objective, double now) {
        fade(now);
        HeuristicRecord finder = records.get(heuristic);
        double before = finder == null ? 0 : finder.improvementInSlice;
        double after =
                incumbents == 0 ? 0 : before + (best - objective) / Math.max(Math.abs(best), Math.abs(objective));
        double gain = incumbents++ == 0 ? FIRST_SOLUTION_GAIN : gainOf(after) - gainOf(before);
        best = objective;
        gainedAt = Math.max(gain, gainOf(after)) >= REAL_GAIN ? now : gainedAt;
        if (finder != null) {
            finder.recentGain += gain;
            finder.improvementInSlice = after;
        }
    }

    private static double gainOf(double improvement) {
        double full = improvement / FULL_IMPROVEMENT;
        return full <= 1 ? Math.sqrt(full) : 1 + Math.log(full) / 2;
    }

    /** Forgets all that lived in a worker, so that it can start again anywhere. */
    public void lost(int worker) {
        paces.remove(worker);
        records.values().forEach(known -> known.forget(worker));
    }

    /** Returns what a later run needs to {@link #resume} this one. */
    public Experience experience(double now) {
        return new Experience(
                earlierSeconds + now,
                records.values().stream()
                        .map(known -> new Lesson(known.name(), known.recentSeconds, known.recentGain))
                        .toList());
    }

    /** Takes over what an earlier run learnt, before the first turn. */
    public void resume(Experience earlier) {
        earlierSeconds = earlier.seconds();
        for (Lesson lesson : earlier.lessons()) {
            HeuristicRecord known = records.get(lesson.heuristic());
            if (known != null) {
                known.recentSeconds = lesson.seconds();
                known.recentGain = lesson.reward();
            }
        }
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

    private double length(HeuristicRecord known, int worker, double now) {
        double usual = Math.max(shortestSlice, known.slices() == 0 ? FIRST_SLICE : USUAL_SLICE);
        // Long first turns would use up the reserved time before all have had theirs.
        double stalled =
                known.choice.reserved() && known.isUntried() ? 0 : (now - gainedAt) * SLICE_PER_STALL * paceOf(worker);
        return Math.min(LONGEST_SLICE, Math.max(Math.max(usual, stalled), known.shortestSlice));
    }

    private double weight(HeuristicRecord known, double bestRate, double now) {
        double role = isCutBack(known) ? CONSTRUCTOR_FACTOR : 1;
        // One slice says little, so a heuristic counts as the best for as many slices as it has shares.
        double promise = known.slices() < known.choice.share() || !hasIncumbent() ? 1 : rate(known) / bestRate;
        return Math.pow(known.choice.share(), 1 / (1 + Math.min(1, (earlierSeconds + now) / SHARES_FADE)))
                * role
                * (FLOOR + (1 - FLOOR) * promise);
    }

    /** A new copy has all to learn and to compile again. So a heuristic that gains little must be further behind to get one. */
    private static double strangeness(HeuristicRecord known, int worker, double bestRate) {
        return known.livesOn(worker)
                ? 1
                : 1 + Math.min(MOST_STRANGENESS, known.copyCount()) * (1 - rate(known) / bestRate);
    }

    private boolean isCutBack(HeuristicRecord known) {
        return hasIncumbent() && known.choice.role() == Role.CONSTRUCTS;
    }

    /** Counts the slice at stake too, so that weights still decide between those whose time has faded away. */
    private double load(HeuristicRecord known, int worker) {
        double overrun = known.slices() > 0 ? known.overrun : shortestSlice > 0 ? 0 : firstOverrun;
        return known.recentSeconds + known.bookedSeconds() + USUAL_SLICE / 2 + overrun + setUp(known, worker);
    }

    private double setUp(HeuristicRecord known, int worker) {
        double first = hasIncumbent() ? known.choice.laterSetUp() : known.choice.setUp();
        return known.livesOn(worker) ? 0 : first * (known.isUntried() ? 1 : COPY_PER_SET_UP);
    }

    private double sumOfReserved(ToDoubleFunction<HeuristicRecord> seconds) {
        return records.values().stream()
                .filter(known -> known.choice.reserved())
                .mapToDouble(seconds)
                .sum();
    }

    private double paceOf(int worker) {
        return paces.getOrDefault(worker, 1.0);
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

    private double halfLife(double now) {
        return Math.max(SHORTEST_HALF_LIFE, HALF_LIFE_PER_ELAPSED * (earlierSeconds + now));
    }

    private HeuristicRecord known(String heuristic) {
        return Objects.requireNonNull(records.get(heuristic), heuristic);
    }
}
