package dev.portfolio.internal.actors.schedule;

import dev.portfolio.internal.engine.Result.State;
import dev.portfolio.internal.heuristics.HeuristicType.Role;
import dev.portfolio.internal.heuristics.Outcome;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What the policy knows of one heuristic: what it has cost and gained in the whole run, and its {@link Copy} on each worker. */
public final class HeuristicRecord {
    private static final int NOBODY = -1;

    /** A heuristic that has been retired on so many workers, or on all, is at fault itself. */
    private static final int MOST_RETIRED_COPIES = 3;

    final ChosenHeuristic choice;

    /** Work and gain, both fading with age. */
    double recentSeconds;

    double recentGain;

    /** What its turns that have not ended are expected to take. */
    double bookedSeconds;

    int bookedTurns;

    /** The part by which it has improved the objective since a slice of it last ended. */
    double improvementInSlice;

    private final Map<Integer, Copy> copies = new TreeMap<>();

    /** The worker of its first copy, which is the only useful one unless it is replicable. */
    private int home = NOBODY;

    private State state = State.ACTIVE;
    private String note = "";
    private int slices;
    private double workedSeconds;
    private double firstSliceSeconds;
    private double wallSeconds;

    HeuristicRecord(ChosenHeuristic choice) {
        this.choice = choice;
    }

    public String name() {
        return choice.name();
    }

    public int slices() {
        return slices;
    }

    /** Returns its time on the wall. All other seconds here are of work. */
    public double seconds() {
        return wallSeconds;
    }

    /** Returns why it was skipped or retired, or nothing. */
    public String note() {
        return note;
    }

    /** Whether no worker has it or has had it. */
    boolean isUntried() {
        return slices == 0 && copyCount() == 0;
    }

    boolean livesOn(int worker) {
        Copy copy = copies.get(worker);
        return copy != null && copy.isResident();
    }

    int copyCount() {
        return (int) copies.values().stream().filter(Copy::isResident).count();
    }

    /** Returns its worker, or this one if it has none yet. */
    int homeOr(int worker) {
        return home == NOBODY ? worker : home;
    }

    /** Whether running it on this worker repeats no other worker's work. */
    boolean belongsOn(int worker) {
        return choice.replicable() || homeOr(worker) == worker;
    }

    boolean canRunOn(int worker, int incumbents) {
        return state == State.ACTIVE
                && (incumbents > 0 || choice.role() != Role.IMPROVES)
                && isAwake(worker, incumbents)
                && (belongsOn(worker) || isAwake(home, incumbents));
    }

    State state(int incumbents) {
        List<Integer> workers = copies.keySet().stream().filter(this::livesOn).toList();
        if (state != State.ACTIVE) {
            return state;
        } else if (workers.isEmpty()) {
            return canRunOn(NOBODY, incumbents) ? State.ACTIVE : State.IDLE;
        } else if (workers.stream().allMatch(worker -> on(worker).isExhausted())) {
            return State.EXHAUSTED;
        }
        return workers.stream().anyMatch(worker -> canRunOn(worker, incumbents)) ? State.ACTIVE : State.IDLE;
    }

    /** Returns all that it has had or been promised. */
    double givenSeconds() {
        return workedSeconds + bookedSeconds;
    }

    double firstTurnSeconds() {
        return slices == 0 ? bookedSeconds : firstSliceSeconds;
    }

    Copy on(int worker) {
        return copies.computeIfAbsent(worker, unused -> new Copy());
    }

    void assign(int worker) {
        on(worker).assign();
        home = homeOr(worker);
    }

    void spend(double work, double wall) {
        if (slices++ == 0) {
            firstSliceSeconds = work;
        }
        wallSeconds += wall;
        workedSeconds += work;
        recentSeconds += work;
        improvementInSlice = 0;
    }

    void end(int worker, Booking booking, Outcome outcome, double work) {

        assign(worker);
        on(worker).end(booking, outcome, work);
        if (outcome instanceof Outcome.Skipped skipped) {
            finish(State.SKIPPED, skipped.reason());
        } else if (on(worker).isExhausted() && !choice.replicable() && worker == home) {
            finish(State.EXHAUSTED, "");
        }
    }

    /** Returns whether this failure retires it on all of the workers, of which there are so many. */
    boolean fail(int worker, int workers, String cause) {
        on(worker).fail();
        if (on(worker).isRetired()) {
            forget(worker);
        }
        long retired = copies.values().stream().filter(Copy::isRetired).count();
        return retired >= Math.min(workers, MOST_RETIRED_COPIES) && finish(State.RETIRED, cause);
    }

    void forget(int worker) {
        Optional.ofNullable(copies.get(worker)).ifPresent(Copy::forget);
        home = home == worker ? NOBODY : home;
    }

    private boolean isAwake(int worker, int incumbents) {
        Copy copy = copies.get(worker);
        return copy == null || copy.isAwake(incumbents);
    }

    private boolean finish(State last, String why) {
        if (state != State.ACTIVE) {
            return false;
        }
        state = last;
        note = why;
        return true;
    }
}
