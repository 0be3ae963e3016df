package dev.portfolio.internal.model.io.quadratic;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Model.Constraint;
import dev.portfolio.internal.model.Model.OrderedSet;
import dev.portfolio.internal.model.Semicontinuity;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.io.text.Limits;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.util.DoubleList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Collects what an LP or MPS file says, and makes a {@link Model} of it. Variables are numbered as they first appear.
 * Indicators and semicontinuous variables become rows with {@code if} and {@code min}, so the model has the file's
 * variables and no others, and no big-M stands between the file and the check.
 */
public final class QuadraticModel {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** A variable. */
    public static final class Column {
        public final String name;
        public final Expression expression;
        public double lower;
        public double upper = INFINITY;
        public boolean integer;
        public boolean binary;

        /** Whether it may also be 0, outside its bounds. */
        public boolean semicontinuous;

        private Column(String name, int index) {
            this.name = name;
            expression = Expression.variable(index);
        }

        private double least() {
            return binary ? Math.max(lower, 0) : lower;
        }

        private double most() {
            return binary ? Math.min(upper, 1) : upper;
        }
    }

    /** A constant, and linear and quadratic terms. */
    public static final class Sum {
        private final List<Expression> terms = new ArrayList<>();
        private final DoubleList weights = new DoubleList();
        public double constant;

        public void add(double weight, Expression term) {
            if (weight != 0) {
                weights.add(weight);
                terms.add(term);
            }
        }

        public void add(double weight, Column first, Column second) {
            add(weight, first.equals(second) ? first.expression.pow(2) : first.expression.times(second.expression));
        }

        public void add(double factor, Sum other) {
            for (int k = 0; k < other.terms.size(); k++) {
                add(factor * other.weights.get(k), other.terms.get(k));
            }
        }

        public Expression toExpression() {
            return Expression.sum(constant, weights.toArray(), terms.toArray(new Expression[0]));
        }
    }

    /** A row holds only where this binary variable has this value. */
    public record Condition(Column variable, boolean value) {}

    /** A variable of an ordered set, whose order is that of the weights. */
    public record Member(Column variable, double weight) {}

    private final ModelText in;
    private final Map<String, Column> byName = new HashMap<>();
    private final List<Column> columns = new ArrayList<>();
    private final List<Constraint> rows = new ArrayList<>();
    private final List<String> rowNames = new ArrayList<>();
    private final List<OrderedSet> orderedSets = new ArrayList<>();
    private final List<Column> indicators = new ArrayList<>();

    /** Those that are in no row or objective so far, with the place where each is first named. */
    private final Map<Column, Integer> unused = new LinkedHashMap<>();

    public QuadraticModel(ModelText in) {
        this.in = in;
    }

    /** Whether the body of a row that was built here has a product or a function. An indicator or a gap alone is not one. */
    public static boolean isNonlinear(Expression body) {
        boolean switches = body.op() == Op.IF || body.op() == Op.MIN;
        for (int k = 0; k < body.operandCount(); k++) {
            Expression operand = body.operand(k);
            if (switches ? isNonlinear(operand) : operand.operandCount() > 0) {
                return true;
            }
        }
        return !switches && body.op() != Op.SUM && body.operandCount() > 0;
    }

    public boolean hasColumn(String name) {
        return byName.containsKey(name);
    }

    public Column column(int index) {
        return columns.get(index);
    }

    /** Returns a variable, which is new and not negative if the name is. */
    public Column column(String name) {
        Column column = byName.get(name);
        if (column == null) {
            requireRoom(columns.size(), "variables");
            column = new Column(name, columns.size());
            byName.put(name, column);
            columns.add(column);
        } else if (!unused.isEmpty()) {
            unused.remove(column);
        }
        return column;
    }

    /** Like {@link #column(String)}, where a new name may well be a typing error, or the heading of a section that we do not know. */
    public Column declared(String name) {
        Column column = byName.get(name);
        if (column == null) {
            column = column(name);
            unused.put(column, in.mark);
        }
        return column;
    }

    public void addRow(
            @Nullable String name, Expression body, double lower, double upper, @Nullable Condition condition) {
        requireRoom(rows.size(), "rows");
        String known = name == null ? "_scon[" + (rows.size() + 1) + "]" : name;
        requireReachable(known, lower, upper);
        Expression whole = body;
        if (condition != null) {
            indicators.add(condition.variable);
            Expression harmless = Expression.constant(Math.max(lower, Math.min(upper, 0)));
            whole = condition.value
                    ? Expression.ifThenElse(condition.variable.expression, body, harmless)
                    : Expression.ifThenElse(condition.variable.expression, harmless, body);
        }
        rows.add(new Constraint(whole, lower, upper));
        rowNames.add(known);
    }

    public void addOrderedSet(int type, List<Member> members) {
        Set<Column> seen = new HashSet<>();
        for (Member member : members) {
            if (!seen.add(member.variable)) {
                throw in.error(Messages.quote(member.variable.name) + " is twice in one ordered set");
            }
        }
        if (!members.isEmpty()) {
            int[] order = members.stream()
                    .sorted(Comparator.comparingDouble(Member::weight))
                    .mapToInt(member -> member.variable.expression.index())
                    .toArray();
            orderedSets.add(new OrderedSet(type, order));
        }
    }

    public void requireReachable(String name, double lower, double upper) {
        if (!(lower < INFINITY && upper > -INFINITY)) {
            throw in.error(
                    "a bound of " + Messages.quote(name) + " is infinite on the side that no value can meet",
                    "Check its sign in the model.");
        }
    }

    public Model build(Expression objective, boolean maximises) {
        int count = columns.size();
        if (count == 0) {
            throw in.error("the model has no variables", "Check that they are used, and not all fixed.");
        }
        indicators.forEach(this::requireBinary);
        unused.entrySet().stream().findFirst().ifPresent(first -> {
            in.mark = first.getValue();
            in.warn("unused", Messages.quote(first.getKey().name) + " is in no row or objective. Check its spelling");
        });
        double[] lower = new double[count];
        double[] upper = new double[count];
        boolean[] integer = new boolean[count];
        boolean negative = false;
        for (int j = 0; j < count; j++) {
            Column column = columns.get(j);
            lower[j] = column.semicontinuous ? Math.min(0, column.least()) : column.least();
            upper[j] = column.semicontinuous ? Math.max(0, column.most()) : column.most();
            integer[j] = column.integer || column.binary;
            if (column.lower == 0 && column.upper < 0 && !column.semicontinuous && !negative) {
                negative = true;
                in.warnOfFile(
                        Messages.quote(column.name)
                                + " has a negative upper bound and the lower bound 0, so it can have no value. Give it a lower bound, such as -inf");
            }
            if (column.semicontinuous && column.least() > 0) {
                addGap(column, column.least());
            }
            if (column.semicontinuous && column.most() < 0) {
                addGap(column, column.most());
            }
        }
        double[] start = new double[count];
        Arrays.fill(start, Double.NaN);
        return new Model(
                lower,
                upper,
                integer,
                List.copyOf(rows),
                objective,
                maximises,
                List.copyOf(orderedSets),
                List.of(),
                List.of(),
                start,
                new double[count],
                columns.stream().map(column -> column.name).toList(),
                List.copyOf(rowNames),
                List.of(),
                true);
    }

    private void addGap(Column column, double edge) {
        Expression body = new Semicontinuity(column.expression.index(), edge).body();
        addRow("semicontinuous[" + column.name + "]", body, -INFINITY, 0, null);
    }

    private void requireBinary(Column column) {
        if (!(column.integer || column.binary) || column.least() < 0 || column.most() > 1) {
            throw new InputException(in.file + ": the indicator " + Messages.quote(column.name)
                    + " is not a binary variable. Declare it as one.");
        }
    }

    private void requireRoom(int count, String what) {
        if (count == Limits.COUNT) {
            throw in.error(
                    "the model has over " + Limits.COUNT + " " + what + ", which is the limit", "Make it smaller.");
        }
    }
}
