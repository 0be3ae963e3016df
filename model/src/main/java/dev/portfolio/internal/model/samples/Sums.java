package dev.portfolio.internal.model.samples;

import dev.portfolio.internal.model.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The summands of rows that are collected while a model is built. */
final class Sums {
    private Sums() {}

    static List<List<Expression>> empty(int count) {
        return Stream.<List<Expression>>generate(ArrayList::new).limit(count).toList();
    }
}
