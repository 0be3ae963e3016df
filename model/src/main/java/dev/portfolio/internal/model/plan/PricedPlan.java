package dev.portfolio.internal.model.plan;

/** A point of the model that is best for its integers, at least locally, and its prices. It has not been verified. */
public record PricedPlan(double[] point, Prices prices) {}
