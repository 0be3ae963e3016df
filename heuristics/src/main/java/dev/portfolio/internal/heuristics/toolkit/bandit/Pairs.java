package dev.portfolio.internal.heuristics.toolkit.bandit;

import dev.portfolio.internal.heuristics.board.Experience;
import dev.portfolio.internal.heuristics.toolkit.subsolver.SubsolverType;
import dev.portfolio.internal.model.Problem;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * The bandit over pairs of a sub-solver and a selector. There are more pairs than a short run has steps, so a pair is drawn in two
 * stages, and what is learnt of a method holds for all its selectors. Each pair's size follows what it can finish.
 */
public final class Pairs<S> {
    // The relative change of a method's size starts large, to find the size soon, and never vanishes, to follow it.
    private static final double FIRST_STEP = 0.5;
    private static final double LEAST_STEP = 0.1;

    /** The relative change of one selector's size beside its method's. */
    private static final double SELECTOR_STEP = 0.08;

    /** A step that needs less than this part of its time was far too small. */
    private static final double HASTY = 0.15;

    /** The square of a step's time grows by its first value with every so many fruitless seconds. */
    private static final double SECONDS_PER_STRETCH = 5;

    /** Sizes are counted in whatever a method's selectors count. */
    public record Sizes(int first, int smallest, int largest) {
        private static final int SMALLEST_REGION = 20;

        public static Sizes ofRegions(SubsolverType solver, Problem whole) {
            return new Sizes(
                    solver.firstRegion(), SMALLEST_REGION, Math.min(solver.largestRegion(), whole.variableCount()));
        }
    }

    /**
     * A sub-solver with selectors of one kind.
     *
     * @param seconds the usual time of a step
     */
    public record Method<S>(SubsolverType solver, double seconds, Sizes sizes, List<Bandit.Option<S>> selectors) {}

    /** One step to be made. */
    public record Task<S>(Method<S> method, S selector, int size) {}

    private final Experience experience;
    private final String name;
    private final Bandit<Method<S>> methods;
    private final IdentityHashMap<Method<S>, Bandit<S>> selectors = new IdentityHashMap<>();

    public Pairs(Experience experience, String name, List<Bandit.Option<Method<S>>> options, RandomGenerator random) {
        this.experience = experience;
        this.name = name;
        methods = new Bandit<>(experience, name, options, random);
        for (Bandit.Option<Method<S>> option : options) {
            selectors.put(
                    option.value(),
                    new Bandit<>(
                            experience,
                            name + "/" + option.name(),
                            option.value().selectors(),
                            random));
        }
    }

    public Task<S> choose() {
        Method<S> method = methods.choose();
        S selector = selectorsOf(method).choose();
        Sizes sizes = method.sizes();
        double size = Math.min(sizes.first(), sizes.largest())
                * Math.exp(methods.arm(method).logSize()
                        + selectorsOf(method).arm(selector).logSize());
        return new Task<>(
                method, selector, (int) Math.min(sizes.largest(), Math.max(sizes.smallest(), Math.round(size))));
    }

    /** Returns how many times its usual time a step should get. That grows while nothing is gained, and the sizes grow with it. */
    public double stretch() {
        return Math.sqrt(1 + fruitlessSeconds() / SECONDS_PER_STRETCH);
    }

    public double fruitlessSeconds() {
        return experience.fruitlessSeconds(name);
    }

    /** Says that there has been progress by other means. */
    public void refresh() {
        experience.refresh(name);
    }

    /**
     * Learns from a step.
     *
     * @param gain what it was worth, by which methods are compared
     * @param merit the same among the selectors of its method
     * @param finished whether it ended by itself, or empty if it says nothing about the size
     */
    public void learn(Task<S> task, double gain, double merit, Optional<Boolean> finished, double seconds) {
        Method<S> method = task.method();

        // Steps that are made at once are averaged, so together they count as one.
        double rounds = methods.arm(method).trials() / (double) experience.searchers();
        double step = Math.max(LEAST_STEP, FIRST_STEP / Math.sqrt(1 + rounds));
        double power =
                finished.map(done -> power(task, done, merit > 0, seconds)).orElse(0.0);
        methods.record(method, gain, seconds, Math.pow(1 + step, power));
        selectorsOf(method).record(task.selector(), merit, seconds, Math.pow(1 + SELECTOR_STEP, power));
    }

    /**
     * Returns by how many steps a size changes. A search that runs out of time costs the most, so about two in three are meant to finish.
     * A size that gains is nearly left alone, and one that neither gains nor needs its time grows fast.
     */
    private static double power(Task<?> task, boolean finished, boolean gained, double seconds) {
        Sizes sizes = task.method().sizes();
        if (!finished) {
            return task.size() > sizes.smallest() ? -1 : 0;
        } else if (task.size() >= sizes.largest()) {
            return 0;
        }
        return gained ? 0.3 : seconds < HASTY * task.method().seconds() ? 1 : 0.5;
    }

    private Bandit<S> selectorsOf(Method<S> method) {
        return Objects.requireNonNull(selectors.get(method));
    }
}
