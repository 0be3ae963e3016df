package dev.portfolio.internal.solvers.nlp;

import java.util.Optional;
import java.util.function.Predicate;

/**
 * How to solve one NLP.
 *
 * @param iterations the most iterations
 * @param tolerance on the scaled optimality error
 * @param feasibility the violation to get under, on the scale of the feasibility check
 * @param warm whether the start is nearly optimal, so that the solver stays close to it and begins with a low barrier
 * @param impatient whether to give up on a solve that is not gaining feasibility
 * @param barrierFloor the barrier parameter at which to stop, which keeps the point inside; 0 for an optimum
 * @param earlyExit sees each feasible iterate, which it must not keep or change, and ends the solve by returning true
 * @param multipliers for a warm start: those of a solve of this problem, or of one that is much like it
 */
public record NlpOptions(
        int iterations,
        double tolerance,
        double feasibility,
        boolean warm,
        boolean impatient,
        double barrierFloor,
        Predicate<double[]> earlyExit,
        Optional<Multipliers> multipliers) {

    public static final NlpOptions DEFAULT =
            new NlpOptions(500, 1e-7, 1e-7, false, false, 0, x -> false, Optional.empty());

    public NlpOptions withIterations(int most) {
        return new NlpOptions(most, tolerance, feasibility, warm, impatient, barrierFloor, earlyExit, multipliers);
    }

    public NlpOptions withTolerance(double optimality) {
        return new NlpOptions(
                iterations, optimality, feasibility, warm, impatient, barrierFloor, earlyExit, multipliers);
    }

    public NlpOptions withFeasibility(double violation) {
        return new NlpOptions(iterations, tolerance, violation, warm, impatient, barrierFloor, earlyExit, multipliers);
    }

    public NlpOptions warmStarted() {
        return new NlpOptions(
                iterations, tolerance, feasibility, true, impatient, barrierFloor, earlyExit, multipliers);
    }

    public NlpOptions warmStarted(Multipliers known) {
        return new NlpOptions(
                iterations, tolerance, feasibility, true, impatient, barrierFloor, earlyExit, Optional.of(known));
    }

    public NlpOptions impatiently() {
        return new NlpOptions(iterations, tolerance, feasibility, warm, true, barrierFloor, earlyExit, multipliers);
    }

    public NlpOptions withBarrierFloor(double floor) {
        return new NlpOptions(iterations, tolerance, feasibility, warm, impatient, floor, earlyExit, multipliers);
    }

    public NlpOptions withEarlyExit(Predicate<double[]> exit) {
        return new NlpOptions(iterations, tolerance, feasibility, warm, impatient, barrierFloor, exit, multipliers);
    }
}
