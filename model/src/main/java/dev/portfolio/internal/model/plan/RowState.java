package dev.portfolio.internal.model.plan;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.Verdict;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** How one row stands in a plan. The activity is the value of its body, and a missing limit is infinite. */
public record RowState(String name, double lower, double activity, double upper, OptionalDouble dual) {
    /** What is left of a limit after this part of its size is the rounding of the sum. */
    private static final double ROUNDING = 1e-9;

    /** Returns the state of every row, in the file's order. */
    public static List<RowState> of(Model model, double[] point, Optional<Prices> prices) {
        double[] activities = new Checker(model).activities(point);
        return IntStream.range(0, activities.length)
                .mapToObj(i -> new RowState(
                        model.rowName(i),
                        model.constraints().get(i).lower(),
                        Snapper.shortened(activities[i]),
                        model.constraints().get(i).upper(),
                        prices.isPresent() ? OptionalDouble.of(prices.get().duals()[i]) : OptionalDouble.empty()))
                .toList();
    }

    /** Returns the distance to the nearer limit: negative if the row is violated, and infinite if it has no limit. */
    public double slack() {
        double slack = Math.min(activity - lower, upper - activity);
        boolean tight = slack < 0 ? !isViolated() : slack <= ROUNDING * Math.max(1, Math.abs(activity));
        return tight ? 0 : Snapper.shortened(slack);
    }

    public boolean isViolated() {
        return Tolerance.violation(activity, lower, upper) > Verdict.ACCEPTED;
    }
}
