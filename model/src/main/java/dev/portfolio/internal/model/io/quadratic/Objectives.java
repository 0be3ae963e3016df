package dev.portfolio.internal.model.io.quadratic;

import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.text.ModelInput;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The objectives of an LP or MPS file. Those of one priority are one weighted sum, and the highest priority is number 1. */
public final class Objectives {
    private final Map<Double, List<Expression>> byPriority = new TreeMap<>(Comparator.reverseOrder());

    /** Adds one that comes after all so far. */
    public void add(Expression objective) {
        add(objective, -byPriority.size(), 1);
    }

    public void add(Expression objective, double priority, double weight) {
        byPriority
                .computeIfAbsent(priority + 0.0, key -> new ArrayList<>())
                .add(weight == 1 ? objective : objective.times(weight));
    }

    public Expression chosen(ModelInput source, ModelText in) {
        int count = byPriority.size();
        source.requireObjectiveAmong(count);
        if (count > 1) {
            in.warnOfFile("it has " + count
                    + " objectives, and the first counts alone unless objno chooses another, or goals="
                    + IntStream.rangeClosed(1, Math.min(count, 3))
                            .mapToObj(Integer::toString)
                            .collect(Collectors.joining(","))
                    + " takes them in order");
        }
        if (source.objective() == 0 || count == 0) {
            return Expression.constant(0);
        }
        List<Expression> parts = List.copyOf(byPriority.values()).get(source.objective() - 1);
        return parts.size() == 1 ? parts.get(0) : Expression.sum(parts);
    }
}
