package dev.portfolio.internal.engine;

/** A verified solution, as the user sees it: seconds since the run's origin, and the objective in their sense. */
public record Incumbent(double seconds, double objective, String heuristic, double[] point) {
    /** Stands for the heuristic when the solution is the user's own start. */
    public static final String START = "start";
}
