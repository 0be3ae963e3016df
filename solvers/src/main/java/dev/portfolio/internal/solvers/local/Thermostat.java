package dev.portfolio.internal.solvers.local;

import java.util.random.RandomGenerator;

/**
 * The Metropolis rule, at a temperature that is steered so that a wanted share of the uphill moves is accepted. That needs no knowledge of
 * the objective's scale.
 */
public final class Thermostat {
    private static final double STEERING = 0.03;

    /** At so many times the temperature a move has no chance, which saves the exponential. */
    private static final double HOPELESS = 14;

    private final RandomGenerator random;
    private double temperature;
    private double acceptance;

    public Thermostat(RandomGenerator random) {
        this.random = random;
    }

    /** Forgets the temperature. The next uphill move sets it. */
    public void reset() {
        temperature = 0;
    }

    /** Aims at a share that falls from the first to the last as the progress goes from 0 to 1. */
    public void aim(double first, double last, double progress) {
        acceptance = first * Math.pow(last / first, progress);
    }

    /** Whether a move that costs at least this much needs no closer look. It then counts as refused. */
    public boolean refusesOutright(double cost) {
        if (temperature > 0 && cost > HOPELESS * temperature) {
            temperature *= 1 + STEERING * acceptance;
            return true;
        }
        return false;
    }

    /** Decides on a move whose cost is positive. */
    public boolean accepts(double cost) {
        temperature = temperature > 0 ? temperature : cost / -Math.log(acceptance);
        double ratio = cost / temperature;
        double chance = ratio < HOPELESS ? random.nextDouble() : 1;
        // The first terms of the exponential's series refuse most moves.
        boolean accepted = chance * (1 + ratio * (1 + ratio * (0.5 + ratio / 6))) < 1 && chance < Math.exp(-ratio);
        temperature *= 1 + STEERING * (acceptance - (accepted ? 1 : 0));
        return accepted;
    }
}
