package dev.portfolio.internal.model.amendment;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Model.Constraint;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.util.DoubleList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model with an {@link Amendment}. The original's variables and rows keep their indices, and the new ones follow.
 *
 * <p>Whether an integer x in [l, u] differs from v is linear if it has only two values. Otherwise it is {@code up + down}, two
 * binaries with {@code up + down <= 1} and {@code v + up - (v - l) down <= x <= v - down + (u - v) up}. A bound that is
 * missing is taken to lie a {@link #reach} away, which keeps a linear model linear.
 */
public final class AmendedModel {
    /** With a much longer reach, a binary within a sub-solver's tolerance of 0 lets its integer move. */
    private static final double LEAST_REACH = 1e5;

    private static final double LONGEST_REACH = 1e9;

    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** A binary that is 1 exactly if the variable is above the value ({@code side} 1) or below it (-1). */
    private record Indicator(int variable, double value, int side) {}

    private final Model original;
    private final double[] lower;
    private final double[] upper;
    private final List<Constraint> rows;
    private final List<String> rowNames = new ArrayList<>();
    private final List<Indicator> indicators = new ArrayList<>();
    private final Model amended;
    private double reach;

    /** The function gives the model with the objective of a number. */
    public AmendedModel(Model original, Amendment amendment, IntFunction<Model> withObjective) {
        this.original = original;
        lower = original.lower().clone();
        upper = original.upper().clone();
        rows = new ArrayList<>(original.constraints());
        fix(amendment.fixed());
        for (Amendment.GoalLimit limit : amendment.limits()) {
            Model goal = withObjective.apply(limit.objno());
            add(
                    "goal " + limit.objno(),
                    goal.objective(),
                    goal.maximises() ? limit.worst() : -INFINITY,
                    goal.maximises() ? INFINITY : limit.worst());
        }
        boolean maximises = amendment.keepsObjective() && original.maximises();
        Expression objective = amendment.keepsObjective() ? original.objective() : Expression.constant(0);
        for (Amendment.Distance distance : amendment.distances()) {
            Expression count = count(distance.from());
            if (distance.least() > 0) {
                add("pool.distance", count, distance.least(), INFINITY);
            }
            if (distance.most() < distance.from().size()) {
                add("max-changes", count, -INFINITY, distance.most());
            }
            if (distance.cost() != 0) {
                objective = objective.plus(count.times(maximises ? -distance.cost() : distance.cost()));
            }
        }
        amended = amendment.isEmpty() ? original : assemble(objective, maximises);
    }

    /** Returns how far an integer without a bound may move: ten times the model's largest limit, within reason. */
    public static double reach(Model model) {
        double largest = Stream.of(
                        Arrays.stream(model.lower()),
                        Arrays.stream(model.upper()),
                        model.constraints().stream().flatMapToDouble(row -> DoubleStream.of(row.lower(), row.upper())))
                .flatMapToDouble(limits -> limits.map(Math::abs))
                .filter(limit -> limit < LONGEST_REACH)
                .max()
                .orElse(0);
        return Math.max(LEAST_REACH, Math.min(LONGEST_REACH, Math.ceil(10 * largest)));
    }

    public Model model() {
        return amended;
    }

    /** Returns this model's point for one of the original. What has no value there has none here. */
    public double[] lift(double[] point) {
        double[] lifted = Arrays.copyOf(point, point.length + indicators.size());
        for (int k = 0; k < indicators.size(); k++) {
            Indicator each = indicators.get(k);
            double beyond = each.side() * (Math.rint(point[each.variable()]) - each.value());
            lifted[point.length + k] = Double.isNaN(beyond) ? beyond : beyond > 0 ? 1 : 0;
        }
        return lifted;
    }

    /** Returns the original's point for one of this model. */
    public double[] project(double[] point) {
        return point.length == lower.length ? point : Arrays.copyOf(point, lower.length);
    }

    /** A value outside its bounds becomes a row, so that the model is infeasible in an ordinary way. */
    private void fix(Assignment fixed) {
        for (int k = 0; k < fixed.size(); k++) {
            int j = fixed.variables()[k];
            double value = fixed.values()[k];
            if (Tolerance.violation(value, lower[j], upper[j]) > Tolerance.FEASIBILITY) {
                add("freeze " + original.variableName(j), Expression.variable(j), value, value);
            } else {
                lower[j] = original.integer()[j] ? value : Math.max(lower[j], Math.min(upper[j], value));
                upper[j] = lower[j];
            }
        }
    }

    /** Returns the number of integers that differ from an assignment. */
    private Expression count(Assignment from) {
        List<Expression> terms = new ArrayList<>();
        DoubleList weights = new DoubleList();
        double constant = 0;
        for (int k = 0; k < from.size(); k++) {
            int j = from.variables()[k];
            double value = from.values()[k];
            double below = value - Math.ceil(lower[j] - Tolerance.INTEGRALITY);
            double above = Math.floor(upper[j] + Tolerance.INTEGRALITY) - value;
            if (below < 0 || above < 0) {
                constant++;
            } else if (below + above == 1) {
                terms.add(Expression.variable(j));
                weights.add(above - below);
                constant -= (above - below) * value;
            } else if (below + above > 1) {
                terms.add(differs(j, value, below, above));
                weights.add(1);
            }
        }
        return Expression.sum(constant, weights.toArray(), terms.toArray(Expression[]::new));
    }

    private Expression differs(int j, double value, double below, double above) {
        Expression move = Expression.variable(j).plus(-value);
        Expression up = above > 0 ? indicator(j, value, 1) : Expression.constant(0);
        Expression down = below > 0 ? indicator(j, value, -1) : Expression.constant(0);
        String name = "change of " + original.variableName(j);
        add(name, move.plus(down).minus(up.times(finite(above, value))), -INFINITY, 0);
        add(name, up.minus(move).minus(down.times(finite(below, value))), -INFINITY, 0);
        if (below > 0 && above > 0) {
            add(name, up.plus(down), -INFINITY, 1);
        }
        return up.plus(down);
    }

    private double finite(double room, double value) {
        if (room < INFINITY) {
            return room;
        } else if (reach == 0) {
            reach = reach(original);
        }
        return Math.max(reach, Math.abs(value));
    }

    private Expression indicator(int j, double value, int side) {
        indicators.add(new Indicator(j, value, side));
        return Expression.variable(lower.length + indicators.size() - 1);
    }

    private void add(String name, Expression body, double least, double most) {
        rows.add(new Constraint(body, least, most));
        rowNames.add(name);
    }

    private Model assemble(Expression objective, boolean maximises) {
        int all = lower.length + indicators.size();
        double[] uppers = Arrays.copyOf(upper, all);
        boolean[] integer = Arrays.copyOf(original.integer(), all);
        Arrays.fill(uppers, lower.length, all, 1);
        Arrays.fill(integer, lower.length, all, true);
        int oldRows = original.constraints().size();
        return new Model(
                Arrays.copyOf(lower, all),
                uppers,
                integer,
                List.copyOf(rows),
                objective,
                maximises,
                original.orderedSets(),
                original.complements(),
                original.definitions(),
                lift(original.start()),
                Arrays.copyOf(original.priorities(), all),
                original.variableNames(),
                IntStream.range(0, rows.size())
                        .mapToObj(i -> i < oldRows ? original.rowName(i) : rowNames.get(i - oldRows))
                        .toList(),
                original.options(),
                original.answersByName());
    }
}
