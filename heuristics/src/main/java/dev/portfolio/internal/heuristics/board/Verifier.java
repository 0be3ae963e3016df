package dev.portfolio.internal.heuristics.board;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.analysis.Reformulation;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks the points of a search on the model as read, and watches for an objective that falls without limit. */
public final class Verifier {
    /** A feasible objective below this suggests that there is no limit. */
    private static final double SUSPICIOUS = -1e15;

    private final Function<double[], Verdict> check;
    private double @Nullable [] runaway;

    Verifier(Model model, Reformulation reformulation) {
        Checker checker = new Checker(model);
        check = point -> checker.check(reformulation.project(point));
    }

    /** A part of the search problem is its own model. */
    Verifier(Problem part) {
        check = point -> {
            double objective = part.objective().value(point);
            return new Verdict(
                    point, objective, Double.isFinite(objective) ? part.violation(point) : Double.POSITIVE_INFINITY);
        };
    }

    /** The verdict's point is in the model's variables. */
    Verdict check(double[] point) {
        return check.apply(point);
    }

    public double violation(double[] point) {
        return check(point).violation();
    }

    /**
     * Returns whether a new best solution has run away, and suspects it if it may have. Beside a pole a variable gets so large that its
     * rows hold only by the last bit, which others compute differently.
     */
    boolean hasRunAway(double[] solution, Verdict verdict) {
        if (verdict.objective() > SUSPICIOUS) {
            return false;
        }
        suspectUnbounded(solution);
        return Arrays.stream(verdict.point()).anyMatch(value -> Math.abs(value) >= -SUSPICIOUS);
    }

    /** Notes a solution from which the objective may fall without limit. */
    public void suspectUnbounded(double[] solution) {
        runaway = solution;
    }

    /** Returns the newest such solution, once. */
    public Optional<double[]> takeRunaway() {
        Optional<double[]> taken = Optional.ofNullable(runaway);
        runaway = null;
        return taken;
    }
}
