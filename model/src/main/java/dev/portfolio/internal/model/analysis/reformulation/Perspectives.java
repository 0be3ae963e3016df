package dev.portfolio.internal.model.analysis.reformulation;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.convexity.Quadratics;
import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.IntList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns the perspective cone {@code Σ a x² <= z b}, with a binary {@code b}, into the convex row {@code Σ a x² <= z} and rows that switch
 * each {@code x} off. That is the same on integer points, and NLP solvers need not work at the cone's tip; the linear relaxation gets the
 * cone back by its perspective cuts. The cone may be written {@code Σ a x² + u² <= t²}, where equations define {@code u} and {@code t}.
 */
final class Perspectives {
    private static final int MOST_PRODUCTS = 60;
    private static final int LONGEST_DEFINITION = 3;
    private static final double CANCELLED = 1e-13;

    /** A variable that equals a linear form by a row, and is in no other but the cone. */
    private record Definition(int variable, int row, Formula value) {}

    private final Model model;
    private final Draft draft;
    private final int[] uses;
    private final Map<Integer, Definition> definitions = new HashMap<>();

    /** The variable, the sign and the binary of each row {@code sign * x <= M b}. */
    private final Set<List<Integer>> switched = new HashSet<>();

    Perspectives(Model model, Draft draft) {
        this.model = model;
        this.draft = draft;
        uses = new int[model.variableCount()];
    }

    void run() {
        if (!model.complements().isEmpty()
                || !model.orderedSets().isEmpty()
                || draft.rows.stream().noneMatch(Perspectives::mayBeCone)) {
            return;
        }
        Stream.concat(Stream.of(draft.objective), draft.rows.stream().map(Row::body))
                .forEach(body -> IntStream.range(0, body.size()).forEach(k -> uses[body.variable(k)]++));
        int count = draft.rows.size();
        IntStream.range(0, count).forEach(this::examine);
        for (int i = 0; i < count; i++) {
            if (mayBeCone(draft.rows.get(i))) {
                rewrite(i);
            }
        }
    }

    private static boolean mayBeCone(Row row) {
        int parts = row.body().productCount() + row.body().termCount();
        return parts >= 2 && parts <= MOST_PRODUCTS && Double.isFinite(row.lower()) != Double.isFinite(row.upper());
    }

    /** Notes what a short linear row with a binary defines or switches. */
    private void examine(int i) {
        Row row = draft.rows.get(i);
        Formula body = row.body();
        if (!body.isLinear()
                || body.size() > LONGEST_DEFINITION
                || IntStream.range(0, body.size()).noneMatch(k -> isBinary(body.variable(k)))) {
            return;
        }
        for (int k = 0; k < body.size(); k++) {
            int j = body.variable(k);
            if (row.isEquation() && uses[j] == 2 && !draft.integer[j]) {
                Formula others = Formula.builder()
                        .add(1, body)
                        .linear(-body.linear(k), j)
                        .constant(-row.upper())
                        .build();
                definitions.put(j, new Definition(j, i, others.times(-1 / body.linear(k))));
            }
            if (body.size() == 2 && row.upper() == body.constant()) {
                switched.add(List.of(j, (int) Math.signum(body.linear(k)), body.variable(1 - k)));
            }
            if (body.size() == 2 && row.lower() == body.constant()) {
                switched.add(List.of(j, (int) -Math.signum(body.linear(k)), body.variable(1 - k)));
            }
        }
    }

    private void rewrite(int i) {
        Row row = draft.rows.get(i);
        int side = Double.isFinite(row.upper()) ? 1 : -1;
        Formula written = Quadratics.expand(row.body())
                .filter(quadratic -> quadratic.productCount() <= MOST_PRODUCTS)
                .orElse(Formula.ZERO);
        List<Definition> used = IntStream.range(0, written.size())
                .mapToObj(k -> definitions.get(written.variable(k)))
                .filter(Objects::nonNull)
                .toList();
        Formula cone = substituted(written, used).times(side);
        double negligible = CANCELLED
                * IntStream.range(0, cone.productCount())
                        .filter(q -> cone.productFirst(q) != cone.productSecond(q))
                        .mapToDouble(q -> Math.abs(cone.productCoefficient(q)))
                        .max()
                        .orElse(0);
        FormulaBuilder squares = Formula.builder();
        IntList others = new IntList();
        for (int q = 0; q < cone.productCount(); q++) {
            int x = cone.productFirst(q);
            double a = cone.productCoefficient(q);
            if (x == cone.productSecond(q) && a > negligible && Double.isFinite(draft.upper[x] - draft.lower[x])) {
                squares.product(a, x, x);
            } else if (used.isEmpty() || Math.abs(a) > negligible) {
                others.add(q);
            }
        }
        Formula convex = squares.build();
        if (others.size() != 1
                || cone.constant() != side * (side > 0 ? row.upper() : row.lower())
                || IntStream.range(0, cone.size()).anyMatch(k -> cone.linear(k) != 0)
                || used.stream().map(Definition::row).distinct().count() < used.size()) {
            return;
        }
        int q = others.get(0);
        int b = isBinary(cone.productFirst(q)) ? cone.productFirst(q) : cone.productSecond(q);
        int z = cone.productFirst(q) + cone.productSecond(q) - b;
        if (isBinary(b)
                && !draft.integer[z]
                && draft.lower[z] >= 0
                && cone.productCoefficient(q) < 0
                && convex.positionOf(z) < 0
                && convex.positionOf(b) < 0) {
            draft.rows.set(
                    i,
                    Row.atMost(
                            Formula.builder()
                                    .add(-1 / cone.productCoefficient(q), convex)
                                    .linear(-1, z)
                                    .build(),
                            0));
            draft.rewritten.set(i);
            IntStream.range(0, convex.size()).forEach(k -> switchOff(convex.variable(k), b));
            used.forEach(this::remove);
            Model.Constraint asRead = model.constraints().get(i);
            draft.projectSteps.add(new RestoreCone(
                    z,
                    used.stream().mapToInt(Definition::variable).toArray(),
                    used.stream().map(Definition::value).toList(),
                    asRead.lower(),
                    asRead.upper(),
                    Term.of(asRead.body())));
        }
    }

    private static Formula substituted(Formula quadratic, List<Definition> used) {
        IntFunction<Formula> valueOf = j -> used.stream()
                .filter(known -> known.variable == j)
                .map(Definition::value)
                .findFirst()
                .orElseGet(() -> Formula.builder().linear(1, j).build());
        FormulaBuilder sum = Formula.builder().constant(quadratic.constant());
        for (int k = 0; k < quadratic.size(); k++) {
            sum.add(quadratic.linear(k), valueOf.apply(quadratic.variable(k)));
        }
        for (int q = 0; q < quadratic.productCount(); q++) {
            sum.add(
                    quadratic.productCoefficient(q),
                    Quadratics.product(
                            valueOf.apply(quadratic.productFirst(q)), valueOf.apply(quadratic.productSecond(q))));
        }
        return sum.build();
    }

    private void switchOff(int x, int b) {
        for (int sign = -1; sign <= 1; sign += 2) {
            if (switched.add(List.of(x, sign, b))) {
                draft.requireUnless(
                        Expression.variable(b), Expression.variable(x).times(sign));
            }
        }
    }

    /** Fixes a defined variable, and leaves of its row only the bounds that its value could pass. */
    private void remove(Definition definition) {
        int j = definition.variable;
        Interval range = draft.range(definition.value);
        draft.rows.set(
                definition.row,
                range.lower() >= model.lower()[j] && range.upper() <= model.upper()[j]
                        ? new Row(Formula.ZERO, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
                        : new Row(definition.value, model.lower()[j], model.upper()[j]));
        draft.rewritten.set(definition.row);
        draft.park(j, model);
    }

    private boolean isBinary(int j) {
        return draft.integer[j] && draft.lower[j] >= 0 && draft.upper[j] <= 1;
    }
}
