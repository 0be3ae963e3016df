package dev.portfolio.internal.model.conflict;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Semicontinuity;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.plan.Snapper;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A model whose rows may give: each limit has a slack variable, and the objective is what the slacks cost. Bounds, integrality and
 * ordered sets hold as they did, except that a variable without any value is fixed next to its lower bound. The original's variables
 * and rows keep their indices, and the slacks follow.
 */
public final class ElasticModel {
    /** Lets a row fall short of its lower limit if {@code side} is 1, and pass its upper if it is -1. */
    private record Slack(int row, int side) {}

    private final Model original;
    private final List<Slack> slacks = new ArrayList<>();
    private final Model elastic;

    /** Every row may give, at 1 for each of its own units. */
    public ElasticModel(Model original) {
        this(original, row -> 1);
    }

    /** A row whose cost for a unit is infinite must hold. */
    public ElasticModel(Model original, IntToDoubleFunction cost) {
        this.original = original;
        boolean[] paired = new boolean[original.constraints().size()];
        original.complements().forEach(pair -> paired[pair.row()] = true);
        List<Model.Constraint> rows = new ArrayList<>();
        for (int i = 0; i < paired.length; i++) {
            rows.add(
                    Double.isFinite(cost.applyAsDouble(i))
                            ? loosened(i, paired[i])
                            : original.constraints().get(i));
        }
        Work.charge(100L * original.size());
        elastic = withSlacks(rows, cost);
    }

    public Model model() {
        return elastic;
    }

    /** Returns the point nearest to one of the original that keeps the bounds, with the slacks that it needs. NaN counts as 0. */
    public double[] lift(double[] point) {
        double[] x = new double[original.variableCount()];
        Arrays.setAll(x, j -> within(elastic, j, Double.isNaN(point[j]) ? 0 : point[j]));
        double[] activities = new Checker(original).activities(x);
        double[] lifted = Arrays.copyOf(x, elastic.variableCount());
        for (int s = 0; s < slacks.size(); s++) {
            Slack slack = slacks.get(s);
            Model.Constraint row = elastic.constraints().get(slack.row());
            double miss = slack.side() * ((slack.side() > 0 ? row.lower() : row.upper()) - activities[slack.row()]);
            lifted[x.length + s] = miss > 0 ? miss : 0;
        }
        return lifted;
    }

    /** Returns this model without its nonlinear rows, if that leaves integers to choose. Indicators and semicontinuous variables stay. */
    public Optional<Model> linearPart() {
        List<Model.Constraint> rows = elastic.constraints().stream()
                .filter(row -> isLinear(row.body()))
                .toList();
        boolean integers = IntStream.range(0, original.variableCount()).anyMatch(j -> original.integer()[j]);
        if (!integers
                || rows.size() == elastic.constraints().size()
                || !elastic.complements().isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new Model(
                elastic.lower(),
                elastic.upper(),
                elastic.integer(),
                rows,
                elastic.objective(),
                false,
                elastic.orderedSets(),
                List.of(),
                elastic.start(),
                elastic.priorities(),
                elastic.variableNames(),
                List.of(),
                List.of()));
    }

    /** Returns a start of the original as one of this model, with no values for the slacks. */
    public double[] withOpenSlacks(double[] start) {
        double[] open = Arrays.copyOf(start, elastic.variableCount());
        Arrays.fill(open, start.length, open.length, Double.NaN);
        return open;
    }

    /** Returns the original's point for one of this model. */
    public double[] project(double[] point) {
        return Arrays.copyOf(point, original.variableCount());
    }

    /** Says which of the original's rows a point of this model misses, and by how much. */
    public NearestPlan nearestPlan(double[] point, IntToDoubleFunction scale, boolean least) {
        double[] x = project(point);
        double[] activities = new Checker(original).activities(x);
        double[] limits = new double[activities.length];
        Arrays.setAll(limits, i -> {
            Model.Constraint row = original.constraints().get(i);
            return activities[i] < row.lower() ? row.lower() : Math.min(row.upper(), activities[i]);
        });
        for (int i = 0; i < limits.length; i++) {
            Optional<Semicontinuity> gap = Semicontinuity.of(original, i);
            if (gap.isPresent()) {
                activities[i] = x[gap.get().variable()];
                limits[i] = gap.get().nearest(activities[i]);
            }
        }
        if (!original.complements().isEmpty()) {
            // What a complement demands of its row depends on its variable, so only the slacks can tell.
            double[] given = new Checker(elastic).activities(point);
            original.complements().forEach(pair -> limits[pair.row()] = given[pair.row()]);
        }
        List<NearestPlan.Miss> misses = IntStream.range(0, limits.length)
                .filter(i -> Tolerance.violation(activities[i], limits[i], limits[i]) > Verdict.ACCEPTED)
                .mapToObj(i ->
                        new NearestPlan.Miss(i, Snapper.shortened(activities[i]), limits[i], scale.applyAsDouble(i)))
                .sorted(Comparator.comparingDouble(NearestPlan.Miss::amount).reversed())
                .toList();
        return new NearestPlan(x, misses, least);
    }

    /** Whether a variable's bounds leave it no value, or no whole one if it is an integer. */
    public static boolean isEmpty(Model model, int j) {
        return Tolerance.violation(within(model, j, 0), model.lower()[j], model.upper()[j]) > Tolerance.FEASIBILITY;
    }

    /** Returns the value nearest to another that a variable may take, if it has any. */
    public static double within(Model model, int j, double value) {
        double lower = model.lower()[j];
        double upper = model.upper()[j];
        return model.integer()[j]
                ? Math.max(
                                Math.ceil(lower - Tolerance.INTEGRALITY),
                                Math.min(Math.floor(upper + Tolerance.INTEGRALITY), Math.rint(value)))
                        + 0.0
                : Math.max(lower, Math.min(upper, value));
    }

    /** An indicator or a semicontinuous variable keeps its form, which the search knows, with the slack inside. */
    private Model.Constraint loosened(int i, boolean paired) {
        Model.Constraint row = original.constraints().get(i);
        Expression body = row.body();
        Optional<Semicontinuity> gap = Semicontinuity.of(original, i);
        if (gap.isPresent()) {
            return new Model.Constraint(gap.get().bodyWithSlack(slack(i, -1)), row.lower(), row.upper());
        }
        Expression give = paired || Double.isFinite(row.lower()) ? slack(i, 1) : Expression.constant(0);
        give = paired || Double.isFinite(row.upper()) ? give.minus(slack(i, -1)) : give;
        Expression loose = body.op() == Op.IF
                ? Expression.ifThenElse(
                        body.operand(0),
                        body.operand(1).plus(give),
                        body.operand(2).plus(give))
                : body.plus(give);
        return new Model.Constraint(loose, Math.min(row.lower(), row.upper()), row.upper());
    }

    private static boolean isLinear(Expression body) {
        return (body.op() == Op.IF || body.op() == Op.MIN)
                ? IntStream.range(0, body.operandCount())
                        .allMatch(k -> Formula.of(body.operand(k)).isLinear())
                : Formula.of(body).isLinear();
    }

    private Expression slack(int row, int side) {
        slacks.add(new Slack(row, side));
        return Expression.variable(original.variableCount() + slacks.size() - 1);
    }

    private Model withSlacks(List<Model.Constraint> rows, IntToDoubleFunction cost) {
        int old = original.variableCount();
        int all = old + slacks.size();
        double[] lower = Arrays.copyOf(original.lower(), all);
        double[] upper = Arrays.copyOf(original.upper(), all);
        double[] start = new double[all];
        Arrays.fill(upper, old, all, Double.POSITIVE_INFINITY);
        Arrays.fill(start, Double.NaN);
        for (int j = 0; j < old; j++) {
            if (isEmpty(original, j)) {
                lower[j] = within(original, j, 0);
                upper[j] = lower[j];
            }
        }
        return new Model(
                lower,
                upper,
                Arrays.copyOf(original.integer(), all),
                rows,
                Expression.sum(
                        0,
                        slacks.stream()
                                .mapToDouble(slack -> cost.applyAsDouble(slack.row()))
                                .toArray(),
                        IntStream.range(old, all).mapToObj(Expression::variable).toArray(Expression[]::new)),
                false,
                original.orderedSets(),
                original.complements(),
                start,
                Arrays.copyOf(original.priorities(), all),
                original.variableNames(),
                original.rowNames(),
                List.of());
    }
}
