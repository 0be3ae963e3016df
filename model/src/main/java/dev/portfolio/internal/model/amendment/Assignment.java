package dev.portfolio.internal.model.amendment;

import dev.portfolio.internal.model.Model;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Values for some of a model's variables. Nobody changes its arrays. */
public record Assignment(int[] variables, double[] values) {
    public static final Assignment EMPTY = new Assignment(new int[0], new double[0]);

    /** Takes the chosen variables that the point has a value for, and rounds the integers. */
    public static Assignment of(Model model, double[] point, IntPredicate chosen) {
        int[] variables = IntStream.range(0, model.variableCount())
                .filter(j -> Double.isFinite(point[j]) && chosen.test(j))
                .toArray();
        double[] values = Arrays.stream(variables)
                .mapToDouble(j -> model.integer()[j] ? Math.rint(point[j]) + 0.0 : point[j])
                .toArray();
        return new Assignment(variables, values);
    }

    public static Assignment ofIntegers(Model model, double[] point) {
        return of(model, point, j -> model.integer()[j]);
    }

    public int size() {
        return variables.length;
    }

    /** Counts the variables that have another value in a point whose integers are exact. */
    public int differences(double[] point) {
        int count = 0;
        for (int k = 0; k < variables.length; k++) {
            count += point[variables[k]] == values[k] ? 0 : 1;
        }
        return count;
    }
}
