package dev.portfolio.internal.model.amendment;

import java.util.List;
import java.util.stream.Stream;

/**
 * What a planner asks for beyond the model's file. It travels with the file, and every process makes the same {@link
 * AmendedModel} of the two.
 *
 * @param keepsObjective false if only the costs of the distances are minimised
 */
public record Amendment(Assignment fixed, List<Distance> distances, List<GoalLimit> limits, boolean keepsObjective) {
    public static final Amendment NONE = new Amendment(Assignment.EMPTY, List.of(), List.of(), true);

    /** From {@code least} to {@code most} of these integers take another value, and each that does worsens the objective by the cost. */
    public record Distance(Assignment from, int least, int most, double cost) {
        public static Distance atLeast(Assignment from, int least) {
            return new Distance(from, least, Integer.MAX_VALUE, 0);
        }
    }

    /** The objective with this number, from 1, is no worse than a value in its own sense. */
    public record GoalLimit(int objno, double worst) {}

    public boolean isEmpty() {
        return fixed.size() == 0 && distances.isEmpty() && limits.isEmpty() && keepsObjective;
    }

    /** Takes the place of what was fixed before. */
    public Amendment fixing(Assignment values) {
        return new Amendment(values, distances, limits, keepsObjective);
    }

    public Amendment with(Distance distance) {
        return new Amendment(
                fixed, Stream.concat(distances.stream(), Stream.of(distance)).toList(), limits, keepsObjective);
    }

    public Amendment with(GoalLimit limit) {
        return new Amendment(
                fixed,
                distances,
                Stream.concat(limits.stream(), Stream.of(limit)).toList(),
                keepsObjective);
    }

    /** Minimises the number of changes from a plan, and nothing else. */
    public Amendment nearestTo(Assignment plan) {
        return new Amendment(fixed, distances, limits, false).with(new Distance(plan, 0, Integer.MAX_VALUE, 1));
    }

    /** Returns what the distances add to the objective at a point, in the minimising sense. */
    public double cost(double[] point) {
        return distances.stream()
                .filter(distance -> distance.cost() != 0)
                .mapToDouble(distance -> distance.cost() * distance.from().differences(point))
                .sum();
    }
}
