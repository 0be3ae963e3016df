package dev.portfolio.internal.server.store;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Violation;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A row, bound or other requirement that a point breaks. The database holds it as JSON under these names, and a number
 * that is not finite is null.
 *
 * @param text the same as a phrase for the user
 */
public record UnmetRequirement(
        String kind,
        String name,
        @Nullable Double value,
        @Nullable Double lower,
        @Nullable Double upper,
        @Nullable Double amount,
        String text) {
    /** As many as {@code portfolio run} shows. */
    private static final int WORST_KEPT = 5;

    /** What a point breaks, worst first. */
    public static List<UnmetRequirement> worstAt(double[] point, Model model) {
        return new Checker(model)
                .worstViolations(point, WORST_KEPT).stream()
                        .map(UnmetRequirement::of)
                        .toList();
    }

    public static UnmetRequirement of(Violation violation) {
        return new UnmetRequirement(
                violation.kind().name().toLowerCase(Locale.ROOT),
                violation.name(),
                finite(violation.value()),
                finite(violation.lower()),
                finite(violation.upper()),
                finite(violation.amount()),
                violation.describe());
    }

    public Violation toViolation() {
        return new Violation(
                Violation.Kind.valueOf(kind.toUpperCase(Locale.ROOT)),
                name,
                Objects.requireNonNullElse(value, Double.NaN),
                Objects.requireNonNullElse(lower, Double.NEGATIVE_INFINITY),
                Objects.requireNonNullElse(upper, Double.POSITIVE_INFINITY),
                Objects.requireNonNullElse(amount, Double.POSITIVE_INFINITY));
    }

    private static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
