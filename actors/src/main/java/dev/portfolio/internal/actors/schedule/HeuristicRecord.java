package dev.portfolio.internal.actors.schedule;

import dev.portfolio.internal.engine.Result.State;
import dev.portfolio.internal.heuristics.HeuristicType.Role;
import dev.portfolio.internal.heuristics.Outcome;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/** What the policy knows of one heuristic. Incumbents are counted, so that "a newer one" is a greater number. */
public final class HeuristicRecord {
    private static final int NOBODY = -1;
    private static final int MOST_FAILURES = 3;

    /** So many clean slices cancel a failure: a crash an hour retires nobody. */
    private static final int SLICES_TO_FORGIVE = 50;

    /** Its state in one worker. */
    private static final class Copy {
        int incumbentsWhenAssigned;
        int idleAt = -1;
        boolean exhausted;
        double bookedSeconds;
    }

    final ChosenHeuristic choice;

    /** Its seconds of work. All others here are of work too, except those that {@link #seconds} reports. */
    private double workedSeconds;

    private double firstSliceSeconds;

    /** Time and gain, both fading with age. */
    double recentSeconds;

    double recentGain;

    /** The part by which it has improved the objective since a slice of it last ended. */
    double improvementInSlice;

    /** Grows when its sub-solves do not fit in a slice. */
    double shortestSlice;

    double lastSlice;

    /** By how much its last slice ran over. */
    double overrun;

    private final Map<Integer, Copy> copies = new HashMap<>();
    private int home = NOBODY;
    private State state = State.ACTIVE;
    private String note = "";
    private int slices;
    private double seconds;
    private int failures;
    private int cleanSlices;

    HeuristicRecord(ChosenHeuristic choice) {
        this.choice = choice;
    }

    public String name() {
        return choice.name();
    }

    public int slices() {
        return slices;
    }

    public double seconds() {
        return seconds;
    }

    /** Returns why it was skipped or retired, or nothing. */
    public String note() {
        return note;
    }

    /** Whether no worker has it or has had it. */
    boolean isUntried() {
        return slices == 0 && copies.isEmpty();
    }

    /** Whether its first slice is under way. */
    boolean isOnTrial() {
        return slices == 0 && !copies.isEmpty();
    }

    boolean livesOn(int worker) {
        return copies.containsKey(worker);
    }

    int copyCount() {
        return copies.size();
    }

    /** Whether running it on this worker repeats no other worker's work. */
    boolean belongsOn(int worker) {
        return choice.replicable() || home == NOBODY || home == worker;
    }

    boolean canRunOn(int worker, int incumbents) {
        return state == State.ACTIVE
                && (incumbents > 0 || choice.role() != Role.IMPROVES)
                && isAwake(worker, incumbents)
                && (belongsOn(worker) || isAwake(home, incumbents));
    }

    State state(int incumbents) {
        if (state != State.ACTIVE) {
            return state;
        } else if (copies.isEmpty()) {
            return canRunOn(NOBODY, incumbents) ? State.ACTIVE : State.IDLE;
        } else if (copies.values().stream().allMatch(copy -> copy.exhausted)) {
            return State.EXHAUSTED;
        }
        return copies.keySet().stream().anyMatch(worker -> canRunOn(worker, incumbents)) ? State.ACTIVE : State.IDLE;
    }

    /** Returns what the slices that are assigned and not yet ended are expected to take. */
    double bookedSeconds() {
        return copies.values().stream().mapToDouble(copy -> copy.bookedSeconds).sum();
    }

    /** Returns all that it has had or been promised. */
    double givenSeconds() {
        return workedSeconds + bookedSeconds();
    }

    double firstTurnSeconds() {
        return slices == 0 ? bookedSeconds() : firstSliceSeconds;
    }

    void assign(int worker, double length, int incumbents) {
        Copy copy = copies.computeIfAbsent(worker, unused -> new Copy());
        copy.incumbentsWhenAssigned = incumbents;
        copy.bookedSeconds = length + overrun;
        lastSlice = length;
        home = home == NOBODY ? worker : home;
    }

    /** A slice that has taken longer than expected counts in full before it ends. */
    void rebook(IntToDoubleFunction workedSoFar) {
        copies.forEach((worker, copy) -> {
            if (copy.bookedSeconds > 0) {
                copy.bookedSeconds = Math.max(copy.bookedSeconds, workedSoFar.applyAsDouble(worker));
            }
        });
    }

    void spend(int worker, double spent, double pace) {
        if (slices++ == 0) {
            firstSliceSeconds = spent * pace;
        }
        seconds += spent;
        workedSeconds += spent * pace;
        recentSeconds += spent * pace;
        copies.computeIfAbsent(worker, unused -> new Copy()).bookedSeconds = 0;
    }

    void conclude(int worker, Outcome outcome) {
        Copy copy = copies.computeIfAbsent(worker, unused -> new Copy());
        if (++cleanSlices % SLICES_TO_FORGIVE == 0 && failures > 0) {
            failures--;
        }
        if (outcome instanceof Outcome.Idle) {
            // It may not have seen an incumbent that came after its assignment.
            copy.idleAt = copy.incumbentsWhenAssigned;
        } else if (outcome instanceof Outcome.Skipped skipped) {
            end(State.SKIPPED, skipped.reason());
        } else if (!(outcome instanceof Outcome.Paused)) {
            copy.exhausted = true;
            if (!choice.replicable() && worker == home) {
                end(State.EXHAUSTED, "");
            }
        }
    }

    /** Returns whether this failure retires it. */
    boolean fail(String cause) {
        cleanSlices = 0;
        return ++failures >= MOST_FAILURES && end(State.RETIRED, cause);
    }

    void forget(int worker) {
        copies.remove(worker);
        home = home == worker ? NOBODY : home;
    }

    private boolean isAwake(int worker, int incumbents) {
        Copy copy = copies.get(worker);
        return copy == null || (!copy.exhausted && copy.idleAt < incumbents);
    }

    private boolean end(State last, String why) {
        if (state != State.ACTIVE) {
            return false;
        }
        state = last;
        note = why;
        return true;
    }
}
