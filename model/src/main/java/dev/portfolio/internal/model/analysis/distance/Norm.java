package dev.portfolio.internal.model.analysis.distance;

/** How the distance between two points is measured. */
public enum Norm {
    L1,
    L2,
    L_INFINITY
}
