package dev.portfolio.internal.model.samples;

import dev.portfolio.internal.model.Model;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;

/** Generated planning models of any size, for tests and benchmarks. The same size and seed give the same model. */
public enum PlanningFamily {
    /** Lot sizing with set-ups, shared lines and concave production costs. */
    LOTS(LotSizing::build),
    /** Depots with economies of scale between plants and customers. */
    SUPPLY(SupplyChain::build),
    /** Tanks that blend crudes over several periods, and cannot fill and empty at once. */
    BLENDING(Blending::build),
    /** Water towns with pumps, towers and pressure losses over a day. */
    WATER(WaterNetwork::build);

    @SuppressWarnings("ImmutableEnumChecker")
    private final BiFunction<Integer, RandomGenerator, Model> builder;

    PlanningFamily(BiFunction<Integer, RandomGenerator, Model> builder) {
        this.builder = builder;
    }

    /** Returns a model of about that many variables. */
    public Model generate(int variables, long seed) {
        return builder.apply(variables, new SplittableRandom(seed));
    }
}
