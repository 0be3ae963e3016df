package dev.portfolio.internal.engine;

/**
 * A verified solution, as the user sees it: seconds since the run's origin, and the objective in their sense.
 *
 * @param work the units that its finder had done by then
 */
public record Incumbent(double seconds, double objective, String heuristic, double[] point, double work) {
    /** Stands for the heuristic when the solution is the user's own start. */
    public static final String START = "start";

    /** For a solution that cost this run no work. */
    public Incumbent(double seconds, double objective, String heuristic, double[] point) {
        this(seconds, objective, heuristic, point, 0);
    }
}
