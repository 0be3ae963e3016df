package dev.portfolio.internal.model.plan;

/**
 * The multipliers of the LP or NLP that is left when a plan's integers are fixed, in AMPL's signs: each is the rate at
 * which the objective, in the model's own sense, changes as the limit that binds is raised. All are finite, and nobody
 * changes the arrays.
 *
 * @param duals one for each row, in the file's order
 * @param reducedCosts one for each variable
 */
public record Prices(double[] duals, double[] reducedCosts) {}
