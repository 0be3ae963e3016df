package dev.portfolio.internal.heuristics.toolkit.subproblem;

/** How the distance between two points is measured. */
public enum Norm {
    L1,
    L2,
    L_INFINITY
}
