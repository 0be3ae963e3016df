package dev.portfolio.api;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;

/**
 * What a {@link Heuristic} works with, for the length of one call. Variables are numbered from 0 as in the model's .nl
 * form, which for a built model is not the order of their creation: find them by {@link #name}. Objectives are in the
 * model's own sense. Portfolio implements this interface, and may add methods to it.
 */
public interface Search {
    /** Returns the number of variables, which is the length of every point. */
    int variableCount();

    /** Returns a variable's name. */
    String name(int variable);

    /** Returns a variable's lower bound, which presolve may have tightened. */
    double lower(int variable);

    /** Returns a variable's upper bound, which presolve may have tightened. */
    double upper(int variable);

    /** Whether a variable must be a whole number. */
    boolean isInteger(int variable);

    /** Whether a greater objective is better. */
    boolean maximises();

    /** Returns a copy of the best point that any heuristic has found. */
    Optional<double[]> incumbent();

    /** Rounds a point's integers and checks it. If it is feasible, shares it and returns its objective. */
    OptionalDouble offer(double[] point);

    /** Like {@link #offer}, but first optimises the continuous variables, starting from their values in the point. */
    OptionalDouble complete(double[] point);

    /** Returns a generator that follows the run's seed and differs between workers. */
    RandomGenerator random();

    /** Whether this heuristic's turn is over. */
    boolean shouldReturn();
}
