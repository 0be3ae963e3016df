package dev.portfolio.internal.heuristics.board;

import dev.portfolio.internal.model.util.Work;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * What the neighbourhood searches of a run have learnt and are doing: what each option of each bandit has lately gained, the size that it
 * can finish, and which workers are searching. It outlives the heuristics that use it. For one thread.
 */
public final class Experience {
    // Every result fades with the time that its bandit spends, so that the rich gains of a poor plan stop counting,
    // and faster with the time or the steps of its own option.
    private static final double SECONDS_REMEMBERED = 5;
    private static final double OWN_SECONDS_REMEMBERED = 2;
    private static final double OWN_STEPS_REMEMBERED = 25;

    /** Keeps an option that has had next to no time from looking like the best by one lucky step. */
    private static final double PRIOR_SECONDS = 0.05;

    /** A searcher that has been silent for so many seconds may be gone, and its part and its chores go to the others. */
    private static final double LONGEST_SILENCE = 15;

    /**
     * One or more steps of an option.
     *
     * @param logSize the logarithm of the factor on its first size that it has come to
     */
    public record Trial(String bandit, String option, int steps, double reward, double seconds, double logSize) {
        private Trial then(Trial next) {
            return new Trial(
                    bandit, option, steps + next.steps, reward + next.reward, seconds + next.seconds, next.logSize);
        }
    }

    /** The record of one option. */
    public static final class Arm {
        private double reward;
        private double seconds;
        private double logSize;
        private double secondsEver;
        private int trials;

        public double rate() {
            return reward / (seconds + PRIOR_SECONDS);
        }

        public double logSize() {
            return logSize;
        }

        public double secondsEver() {
            return secondsEver;
        }

        /** Returns what a step has taken on average, or 0 before the first. */
        public double meanSeconds() {
            return secondsEver / Math.max(1, trials);
        }

        public int trials() {
            return trials;
        }
    }

    private final long ticket;
    private final Consumer<Note> outbox;
    private final Map<String, Map<String, Arm>> bandits = new HashMap<>();
    private final Map<String, Double> fruitless = new HashMap<>();
    private final Map<String, Trial> untold = new LinkedHashMap<>();

    /** When each of the other searchers was last heard, by its ticket. */
    private final NavigableMap<Long, Long> otherSearchers = new TreeMap<>();

    private long round;
    private boolean searching;

    /** Makes a record that nobody else hears of. */
    public Experience() {
        this(0, note -> {});
    }

    Experience(long ticket, Consumer<Note> outbox) {
        this.ticket = ticket;
        this.outbox = outbox;
    }

    public Arm arm(String bandit, String option) {
        return bandits.computeIfAbsent(bandit, unused -> new LinkedHashMap<>())
                .computeIfAbsent(option, unused -> new Arm());
    }

    /** Returns about how long a bandit has gone without a reward, on all workers together. */
    public double fruitlessSeconds(String bandit) {
        return fruitless.getOrDefault(bandit, 0.0);
    }

    /** Says that there has been progress, which halves the fruitless time. */
    public void refresh(String bandit) {
        fruitless.put(bandit, fruitlessSeconds(bandit) / 2);
    }

    public void record(Trial trial) {
        learn(trial, 1);
        untold.merge(trial.bandit() + "/" + trial.option(), trial, Trial::then);
    }

    /** Tells the other workers of the trials since the last time, and whether this one goes on searching. */
    public void tell(boolean goesOn) {
        searching = goesOn;
        otherSearchers.values().removeIf(heardAt -> Work.secondsSince(heardAt) > LONGEST_SILENCE);
        outbox.accept(new Note.Searched(ticket, searching, round, List.copyOf(untold.values())));
        untold.clear();
    }

    /** Whether the others take this worker to be searching. */
    boolean isSearching() {
        return searching;
    }

    /** Returns how many workers are searching, this one included. */
    public int searchers() {
        return 1 + otherSearchers.size();
    }

    /** Returns this worker's place among them, from 0. */
    public int rank() {
        return otherSearchers.headMap(ticket).size();
    }

    /** Returns the highest round that any of them has begun. They divide the model anew in each. */
    public long round() {
        return round;
    }

    public void nextRound() {
        round++;
    }

    void hear(Note.Searched note) {
        if (note.searching()) {
            otherSearchers.put(note.ticket(), Work.ticks());
        } else {
            otherSearchers.remove(note.ticket());
        }
        round = Math.max(round, note.round());
        // Workers that all find a size too small must not all enlarge it, so sizes are averaged.
        note.trials().forEach(trial -> learn(trial, arm(trial.bandit(), trial.option()).trials == 0 ? 1 : 0.5));
    }

    private void learn(Trial trial, double weightOfSize) {
        Arm tried = arm(trial.bandit(), trial.option());
        double kept = Math.exp(-trial.seconds() / SECONDS_REMEMBERED);
        double keptOfOwn = kept
                * Math.exp(-Math.max(trial.seconds() / OWN_SECONDS_REMEMBERED, trial.steps() / OWN_STEPS_REMEMBERED));
        Work.charge(600);
        for (Arm arm : Objects.requireNonNull(bandits.get(trial.bandit())).values()) {
            arm.reward *= arm == tried ? keptOfOwn : kept;
            arm.seconds *= arm == tried ? keptOfOwn : kept;
        }
        tried.reward += trial.reward();
        tried.seconds += trial.seconds();
        tried.logSize += weightOfSize * (trial.logSize() - tried.logSize);
        tried.trials += trial.steps();
        tried.secondsEver += trial.seconds();
        fruitless.merge(trial.bandit(), trial.seconds(), Double::sum);
        if (trial.reward() > 0) {
            refresh(trial.bandit());
        }
    }
}
