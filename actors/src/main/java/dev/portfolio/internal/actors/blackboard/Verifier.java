package dev.portfolio.internal.actors.blackboard;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.IncrementalChecker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.Verdict;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Judges points on the model as read, and keeps the nearest of those that fail. For one thread at a time. */
final class Verifier {
    private final Model model;
    private @Nullable Checker checker;
    private @Nullable IncrementalChecker incremental;
    private @Nullable Verdict nearest;

    Verifier(Model model) {
        this.model = model;
    }

    Checker checker() {
        if (checker == null) {
            checker = new Checker(model);
        }
        return checker;
    }

    /** Returns the point with its integers rounded and its objective as computed here, if it is feasible. */
    Optional<Solution> verify(double[] point) {
        Optional<Verdict> verdict = check(point);
        if (verdict.isPresent()
                && verdict.get().isFeasible()
                && Double.isFinite(verdict.get().objective())) {
            return Optional.of(new Solution(verdict.get().point(), verdict.get().objective()));
        }
        verdict.ifPresent(this::keepIfNearest);
        return Optional.empty();
    }

    void weighNearMiss(double[] point) {
        check(point).ifPresent(this::keepIfNearest);
    }

    Optional<double[]> nearest() {
        return Optional.ofNullable(nearest).map(Verdict::point);
    }

    private Optional<Verdict> check(double[] point) {
        if (point.length != model.variableCount()) {
            return Optional.empty();
        }
        if (incremental == null) {
            incremental = new IncrementalChecker(model, checker());
        }
        return Optional.of(incremental.check(point))
                .filter(verdict -> verdict.isFeasible() || Arrays.stream(point).allMatch(Double::isFinite));
    }

    private void keepIfNearest(Verdict verdict) {
        if (nearest == null || verdict.violation() < nearest.violation()) {
            nearest = verdict;
        }
    }
}
