package dev.portfolio.internal.heuristics.toolkit.bandit;

import dev.portfolio.internal.heuristics.board.Experience;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Shares time among options by their shares and by what each has lately gained a second. None falls below a floor, and while nothing
 * is gained the shares take over again. The gains are kept in an {@link Experience}, and the time that each has had is this bandit's own.
 */
public final class Bandit<T> {
    /** The claim of an option that gains nothing, beside 1 for the best. */
    private static final double FLOOR = 0.1;

    /** After so long without a reward, the gains weigh half as much. */
    private static final double SECONDS_TRUSTED = 3;

    /** An untried option counts as the best, and after this much time of its own as half as good. */
    private static final double SECONDS_OF_DOUBT = 0.1;

    /** Time that an option has had is forgiven over this many seconds, plus this part of all that has been spent. */
    private static final double SECONDS_OWED = 3;

    private static final double PART_OWED = 0.5;

    /** A step is charged at least this, or one that fails at once would be chosen again and again. */
    private static final double LEAST_SECONDS = 0.003;

    /** Loads vary at random by up to this factor, so that workers with the same experience do not march in step. */
    private static final double JITTER = 1.5;

    /**
     * A choice.
     *
     * @param share its claim on the time before anything is known
     * @param setUp what its first step is expected to take, so that a costly option joins late
     */
    public record Option<T>(T value, String name, double share, double setUp) {}

    private final Experience experience;
    private final String name;
    private final List<Option<T>> options;
    private final List<T> values;
    private final Experience.Arm[] arms;
    private final RandomGenerator random;
    private final double[] used;
    private double spent;

    /** The part of the set-ups that has not been forgiven yet. */
    private double setUpsOwed = 1;

    /** Bandits of the same name learn from each other about the options of the same name. */
    public Bandit(Experience experience, String name, List<Option<T>> options, RandomGenerator random) {
        this.experience = experience;
        this.name = name;
        this.options = options;
        this.random = random;
        values = options.stream().map(Option::value).toList();
        arms = options.stream()
                .map(option -> experience.arm(name, option.name()))
                .toArray(Experience.Arm[]::new);
        used = new double[arms.length];
        Arrays.fill(used, LEAST_SECONDS);
    }

    /** Returns the option that has had the least time for its claim. */
    public T choose() {
        Work.charge(200 + 60L * arms.length);
        double best =
                Arrays.stream(arms).mapToDouble(Experience.Arm::rate).max().orElseThrow();
        double trust = 1 / (1 + experience.fruitlessSeconds(name) / SECONDS_TRUSTED);
        int searchers = experience.searchers();
        int rank = experience.rank();
        int chosen = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < arms.length; k++) {
            double promise =
                    Math.max(best > 0 ? arms[k].rate() / best : 0, 1 / (1 + arms[k].secondsEver() / SECONDS_OF_DOUBT));
            double claim = options.get(k).share() * (FLOOR + trust * promise);
            double load = (used[k] + atStake(k, 1 + (rank + k) % searchers, searchers))
                    / claim
                    * random.nextDouble(1, JITTER);
            if (load < least) {
                least = load;
                chosen = k;
            }
        }
        return values.get(chosen);
    }

    /**
     * Returns what an option's next step counts for in advance, on the searcher that has this place in the option's queue. They take it
     * up one after the other, as often together as one would in all their time. Until its cost is known, only the first is in a hurry.
     */
    private double atStake(int k, int place, int searchers) {
        return arms[k].trials() == 0
                ? options.get(k).setUp() * setUpsOwed * place
                : arms[k].meanSeconds() * place / searchers;
    }

    public Experience.Arm arm(T option) {
        return arms[values.indexOf(option)];
    }

    /** Records a step, after which the option's size is {@code growth} times what it was. */
    public void record(T option, double reward, double seconds, double growth) {
        int k = values.indexOf(option);
        double charged = Math.max(LEAST_SECONDS, seconds);
        experience.record(new Experience.Trial(
                name, options.get(k).name(), 1, reward, charged, arms[k].logSize() + Math.log(growth)));
        spent += charged;
        double kept = Math.exp(-charged / (SECONDS_OWED + PART_OWED * spent));
        Arrays.setAll(used, other -> kept * used[other]);
        setUpsOwed *= kept;
        used[k] += charged;
    }
}
