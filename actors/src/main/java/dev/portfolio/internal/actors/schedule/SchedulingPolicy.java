package dev.portfolio.internal.actors.schedule;

import dev.portfolio.internal.actors.context.Checkpoint.Experience;
import dev.portfolio.internal.config.Preset;
import dev.portfolio.internal.engine.Result.State;
import dev.portfolio.internal.heuristics.HeuristicType.Role;
import dev.portfolio.internal.heuristics.Outcome;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Decides which heuristic a worker runs next, and for how long. The first rule that applies decides:
 *
 * <ol>
 *   <li>From four workers up, one stays with the pinned heuristic, which works on the bound.
 *   <li>Until there is a solution, every major heuristic that costs nothing to set up gets a short first slice, in the preset's order.
 *   <li>The reserved heuristics get a turn whenever they have fallen behind their {@link Reserve}.
 *   <li>The turn goes to whoever has had the least recent work for its weight. A set-up counts as work already had.
 * </ol>
 *
 * <pre>weight = share · role · (floor + (1 - floor) · rate / best rate),    rate = recent gain / recent work</pre>
 *
 * It has no clock: {@code now} and all seconds are of counted work. Objectives are minimised. For one thread.
 */
public final class SchedulingPolicy {
    private static final int WORKERS_TO_PIN = 4;
    private static final double FIRST_SLICE = 0.25;
    private static final double USUAL_SLICE = 0.5;
    private static final double LONGEST_SLICE = 60;

    /** Most small models that can be proven at all are proven in this time. The search gives it away unless that is likely. */
    private static final double OPENING_PROOF_SLICE = 0.6;

    /** One with a smaller share seldom finds a first solution, so the others get their second slices before its first. */
    private static final double OPENING_SHARE = 0.5;

    /** Once a run has stalled, a slice is this part of the time since the last real gain. */
    private static final double SLICE_PER_STALL = 1 / 16.0;

    /** A slice lasts at least this part of the median set-up, since a step on a large model costs more too. */
    private static final double SLICE_PER_SET_UP = 0.15;

    /**
     * The weight of a heuristic that gains nothing, beside 1 for the one that gains fastest, with two workers. A larger server
     * should find out sooner who gains, and spend a smaller part on it, so the floor falls with the square root of its size.
     */
    private static final double FLOOR = 0.15;

    /** The role's factor for a constructor once there is an incumbent. */
    private static final double CONSTRUCTOR_FACTOR = 0.3;

    /** A copy on another worker costs this part of the first set-up, which keeps a worker to a few heuristics. */
    private static final double COPY_PER_SET_UP = 0.5;

    /** Beyond this many copies, one more is no harder to get, so that the time of many workers still follows the weights. */
    private static final int MOST_STRANGENESS = 2;

    private final Map<String, HeuristicRecord> records = new LinkedHashMap<>();
    private final Bookings bookings = new Bookings();
    private final double shortestSlice;
    private final Gains gains = new Gains(records, this::smallness);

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

    public void joined(int worker) {
        bookings.of(worker);
    }

    /** Returns a worker's next turn, or empty if nothing can run there until something changes. */
    public Optional<Turn> next(int worker, double now) {
        joined(worker);
        gains.fade(now);
        bookings.chargeTo(records.values(), now);
        return pinnedTo(worker)
                .or(() -> untried(worker).filter(known -> !hasIncumbent() || opensWithAProof(known)))
                .or(() -> choose(worker, now))
                .map(known -> assign(known, worker, length(known, worker, now)));
    }

    /** Returns a turn that depends on no outcome, and so can be planned ahead. */
    public Optional<Turn> nextAhead(int worker) {
        return pinnedTo(worker).or(() -> untried(worker)).map(known -> assign(known, worker, length(known, worker, 0)));
    }

    /** Returns a turn whether or not there is work for it, for a worker that has the user's start to complete. */
    public Optional<Turn> any(int worker) {
        return records.values().stream().findFirst().map(known -> assign(known, worker, FIRST_SLICE));
    }

    /** Returns how many turns a worker has been given and has not ended. */
    public int turnsOf(int worker) {
        return bookings.count(worker);
    }

    public double plannedSeconds(int worker) {
        return bookings.of(worker).stream().mapToDouble(Booking::seconds).sum();
    }

    public boolean isAnyoneBusy() {
        return !bookings.isEmpty();
    }

    /** Records the beginning of a worker's oldest turn or, if it was not assigned, of one more like its last. */
    public void began(int worker, Turn turn, boolean assigned, double now) {
        if (!assigned) {
            bookings.of(worker).addFirst(new Booking(known(turn.heuristic()), turn.seconds(), gains.incumbents() - 1));
        }
        bookings.begin(worker, now);
    }

    /** Records the end of a worker's oldest turn. A proof that the run does not accept counts as exhaustion. */
    public void ended(int worker, Outcome outcome, double work, double wallSeconds) {
        Booking booking = bookings.end(worker);
        HeuristicRecord known = booking.heuristic();
        known.end(worker, booking, outcome, work);

        known.spend(work, wallSeconds);
    }

    /** Records that a worker's oldest turn threw or took the worker down, and returns whether that retires the heuristic. */
    public boolean failed(int worker, String cause, double work, double wallSeconds) {
        HeuristicRecord known = bookings.end(worker).heuristic();
        known.spend(work, wallSeconds);
        return known.fail(worker, bookings.workers(), cause);
    }

    /** Records that a worker has dropped a heuristic's state, which costs a set-up to get back. */
    public void evicted(int worker, String heuristic) {
        known(heuristic).forget(worker);
    }

    /** Forgets all that lived in a worker, so that it can start again anywhere. */
    public void lost(int worker) {
        bookings.remove(worker);
        records.values().forEach(known -> known.forget(worker));
    }

    /** Records a new incumbent. It may be the user's start, which is no heuristic's gain. */
    public void improved(String heuristic, double objective, double now) {
        gains.improved(heuristic, objective, now);
    }

    /** Records a bound that has closed this part of the gap. */
    public void narrowed(String heuristic, double part) {
        gains.narrowed(heuristic, part);
    }

    /** Returns what a later run needs to {@link #resume} this one. */
    public Experience experience(double now) {
        return gains.experience(now);
    }

    /** Takes over what an earlier run learnt, before the first turn. */
    public void resume(Experience earlier) {
        gains.resume(earlier);
    }

    public List<HeuristicRecord> records() {
        return List.copyOf(records.values());
    }

    public State stateOf(HeuristicRecord known) {
        return known.state(gains.incumbents());
    }

    private boolean hasIncumbent() {
        return gains.incumbents() > 0;
    }

    private double smallness() {
        return Math.min(1, 2.0 / bookings.workers());
    }

    private boolean isPinned(HeuristicRecord known) {
        return known.choice.seat() == Preset.Seat.PINNED && bookings.workers() >= WORKERS_TO_PIN;
    }

    private Optional<HeuristicRecord> pinnedTo(int worker) {
        return records.values().stream()
                .filter(known -> isPinned(known) && known.homeOr(bookings.lastWorker()) == worker)
                .filter(known -> known.canRunOn(worker, gains.incumbents()))
                .findFirst();
    }

    /** Where the search for a proof is first in the order, the model is small, and a start does not change that. */
    private boolean opensWithAProof(HeuristicRecord known) {
        return known.choice.seat() == Preset.Seat.PINNED
                && records.values().iterator().next().equals(known);
    }

    private Stream<HeuristicRecord> runnable(int worker) {
        return records.values().stream()
                .filter(known -> !isPinned(known) && known.canRunOn(worker, gains.incumbents()));
    }

    private Optional<HeuristicRecord> untried(int worker) {
        return runnable(worker)
                .filter(known ->
                        known.isUntried() && known.choice.setUp() == 0 && known.choice.share() >= OPENING_SHARE)
                .min(Comparator.comparing(this::isCutBack));
    }

    private Optional<HeuristicRecord> choose(int worker, double now) {
        List<HeuristicRecord> runnable = runnable(worker).toList();
        double bestRate = Math.max(
                gains.leastRate(now),
                runnable.stream().mapToDouble(SchedulingPolicy::rate).max().orElse(0));
        // A second copy of a heuristic that is not replicable is only better than an idle worker.
        Comparator<HeuristicRecord> byClaim = Comparator.comparing((HeuristicRecord known) -> !known.belongsOn(worker))
                .thenComparingDouble(
                        known -> load(known, worker) * strangeness(known, worker, bestRate) / weight(known, bestRate));
        Reserve reserve = new Reserve(records.values(), bookings.workers());
        return runnable.stream()
                .filter(known -> known.belongsOn(worker) && reserve.paysFor(known, setUp(known, worker) + FIRST_SLICE))
                .min(Comparator.comparing((HeuristicRecord known) -> !known.isUntried())
                        .thenComparing(byClaim))
                .or(() -> runnable.stream().min(byClaim));
    }

    private Turn assign(HeuristicRecord known, int worker, double seconds) {
        known.assign(worker);
        bookings.of(worker).add(new Booking(known, seconds, gains.incumbents()));
        return new Turn(known.name(), seconds);
    }

    /** First turns are short, or they would use up the reserve before all have had theirs. */
    private double length(HeuristicRecord known, int worker, double now) {
        if (known.isUntried() && opensWithAProof(known)) {
            return OPENING_PROOF_SLICE;
        }
        double usual = Math.max(shortestSlice, known.slices() == 0 ? FIRST_SLICE : USUAL_SLICE);
        double stalled = known.isUntried() ? 0 : gains.stalledFor(now) * SLICE_PER_STALL;
        return Math.min(
                LONGEST_SLICE,
                Math.max(Math.max(usual, stalled), known.on(worker).shortestSlice()));
    }

    private double weight(HeuristicRecord known, double bestRate) {
        double role = isCutBack(known) ? CONSTRUCTOR_FACTOR : 1;
        double floor = FLOOR * Math.sqrt(smallness());
        // One slice says little, so a heuristic counts as the best for as many turns as it has shares.
        // Those under way count too, or a large server would give it dozens before the first had ended.
        boolean onTrial = known.slices() + known.bookedTurns < known.choice.share();
        double promise = onTrial || !hasIncumbent() ? 1 : rate(known) / bestRate;
        return known.choice.share() * role * (floor + (1 - floor) * promise);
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

        return known.recentSeconds + known.bookedSeconds + USUAL_SLICE / 2 + setUp(known, worker);
    }

    private double setUp(HeuristicRecord known, int worker) {
        double first = hasIncumbent() ? known.choice.laterSetUp() : known.choice.setUp();
        return known.livesOn(worker) ? 0 : first * (known.isUntried() ? 1 : COPY_PER_SET_UP);
    }

    private static double rate(HeuristicRecord known) {
        return known.recentGain / (known.recentSeconds + USUAL_SLICE);
    }

    private HeuristicRecord known(String heuristic) {
        return Objects.requireNonNull(records.get(heuristic), heuristic);
    }
}
