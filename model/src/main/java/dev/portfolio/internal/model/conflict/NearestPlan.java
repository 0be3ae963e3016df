package dev.portfolio.internal.model.conflict;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.plan.Snapper;
import dev.portfolio.internal.model.util.NamePatterns;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A point that keeps the bounds, the integrality and the ordered sets, and misses the rows by as little as was found.
 *
 * @param misses the rows that would have to give, the largest amount first
 * @param least whether it is proven that no point costs less by the model's {@link Softness}
 */
public record NearestPlan(double[] point, List<Miss> misses, boolean least) {
    /** A row's body, the limit that it does not reach, and the size against which the difference is measured. */
    public record Miss(int row, double activity, double limit, double scale) {
        public double amount() {
            return Snapper.shortened(Math.abs(activity - limit));
        }

        public double relative() {
            return Snapper.shortened(amount() / scale);
        }
    }

    /** The rows of one name that are missed, the largest amount first, and how many rows have that name. */
    public record Family(String name, int size, List<Miss> misses) {
        public double total() {
            return Snapper.shortened(misses.stream().mapToDouble(Miss::amount).sum());
        }

        public double relative() {
            return Snapper.shortened(misses.stream().mapToDouble(Miss::relative).sum());
        }
    }

    /** Returns the sum of the amounts, each in its row's own unit. */
    public double total() {
        return Snapper.shortened(misses.stream().mapToDouble(Miss::amount).sum());
    }

    /** Returns the families that give, first the one that gives most for the size of its rows. */
    public List<Family> families(Model model) {
        Map<String, List<Miss>> missed = new LinkedHashMap<>();
        for (Miss miss : misses) {
            missed.computeIfAbsent(NamePatterns.family(model.rowName(miss.row)), name -> new ArrayList<>())
                    .add(miss);
        }
        Map<String, Integer> sizes = new LinkedHashMap<>();
        for (int i = 0; i < model.constraints().size(); i++) {
            sizes.merge(NamePatterns.family(model.rowName(i)), 1, Integer::sum);
        }
        return missed.entrySet().stream()
                .map(each ->
                        new Family(each.getKey(), sizes.getOrDefault(each.getKey(), 0), List.copyOf(each.getValue())))
                .sorted(Comparator.comparingDouble(Family::relative).reversed())
                .toList();
    }
}
