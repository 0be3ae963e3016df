package dev.portfolio.internal.model;

import dev.portfolio.internal.model.Model.Complement;
import dev.portfolio.internal.model.Model.Constraint;
import dev.portfolio.internal.model.Model.OrderedSet;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.util.DoubleList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Writes a model in Java. Variables and rows keep the order in which they were added, so a variable's {@link
 * Expression#index()} is its place in a point.
 */
public final class ModelBuilder {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final DoubleList lower = new DoubleList();
    private final DoubleList upper = new DoubleList();
    private final DoubleList start = new DoubleList();
    private final DoubleList priorities = new DoubleList();
    private final BitSet integers = new BitSet();
    private final BitSet inOrderedSet = new BitSet();
    private final List<String> variableNames = new ArrayList<>();
    private final List<String> rowNames = new ArrayList<>();
    private final List<Constraint> constraints = new ArrayList<>();
    private final List<OrderedSet> orderedSets = new ArrayList<>();
    private final List<Complement> complements = new ArrayList<>();
    private Expression objective = Expression.constant(0);
    private boolean maximises;

    /** Adds a variable. A missing bound is infinite. */
    public Expression continuous(String name, double least, double most) {
        requireUsable(name, least, most);
        variableNames.add(name);
        lower.add(least);
        upper.add(most);
        start.add(Double.NaN);
        priorities.add(0);
        return Expression.variable(lower.size() - 1);
    }

    public Expression integer(String name, double least, double most) {
        Expression variable = continuous(name, least, most);
        integers.set(variable.index());
        return variable;
    }

    public Expression binary(String name) {
        return integer(name, 0, 1);
    }

    /** Adds the row {@code least <= body <= most}. */
    public ModelBuilder range(String name, double least, Expression body, double most) {
        requireUsable(name, least, most);
        rowNames.add(name);
        constraints.add(new Constraint(body, least, most));
        return this;
    }

    public ModelBuilder atMost(String name, Expression body, double most) {
        return range(name, -INFINITY, body, most);
    }

    public ModelBuilder atLeast(String name, Expression body, double least) {
        return range(name, least, body, INFINITY);
    }

    public ModelBuilder equal(String name, Expression body, double value) {
        return range(name, value, body, value);
    }

    /** Adds a row whose body is at least 0 if the variable is at its lower bound, at most 0 at its upper, else 0. */
    public ModelBuilder complement(String name, Expression body, Expression variable) {
        int j = indexOf(variable);
        range(name, upper.get(j) < INFINITY ? -INFINITY : 0, body, lower.get(j) > -INFINITY ? INFINITY : 0);
        complements.add(new Complement(constraints.size() - 1, j));
        return this;
    }

    /** Lets at most {@code type} (1 or 2) of these variables differ from 0, and only neighbours. */
    public ModelBuilder orderedSet(int type, List<Expression> members) {
        if (type != 1 && type != 2) {
            throw new InputException("An ordered set has type 1 or 2, not " + type + ".");
        }
        int[] indices = members.stream().mapToInt(this::indexOf).toArray();
        for (int j : indices) {
            if (inOrderedSet.get(j)) {
                throw new InputException("Variable " + variableNames.get(j)
                        + " is in an ordered set already. Add a copy of it, tied to it by an equation.");
            }
            inOrderedSet.set(j);
        }
        orderedSets.add(new OrderedSet(type, indices));
        return this;
    }

    public ModelBuilder start(Expression variable, double value) {
        start.set(indexOf(variable), value);
        return this;
    }

    /** Sets a variable's branching priority. Higher goes first. */
    public ModelBuilder priority(Expression variable, double value) {
        priorities.set(indexOf(variable), value);
        return this;
    }

    public ModelBuilder minimise(Expression cost) {
        objective = cost;
        maximises = false;
        return this;
    }

    public ModelBuilder maximise(Expression gain) {
        objective = gain;
        maximises = true;
        return this;
    }

    public String variableName(int j) {
        return variableNames.get(j);
    }

    public Model build() {
        boolean[] integer = new boolean[lower.size()];
        integers.stream().forEach(j -> integer[j] = true);
        return new Model(
                lower.toArray(),
                upper.toArray(),
                integer,
                List.copyOf(constraints),
                objective,
                maximises,
                List.copyOf(orderedSets),
                List.copyOf(complements),
                start.toArray(),
                priorities.toArray(),
                List.copyOf(variableNames),
                List.copyOf(rowNames),
                List.of());
    }

    private int indexOf(Expression variable) {
        if (variable.op() != Op.VARIABLE || variable.index() >= lower.size()) {
            throw new InputException("Expected a variable of this model. Pass one that this builder returned.");
        }
        return variable.index();
    }

    private static void requireUsable(String name, double least, double most) {
        if (name.isBlank() || name.indexOf('\n') >= 0 || name.indexOf('\r') >= 0) {
            throw new InputException("The name \"" + name + "\" is blank or has a line break. Give one line of text.");
        } else if (!(least < INFINITY && most > -INFINITY)) {
            throw new InputException(name + " has the limits " + least + " and " + most
                    + ". Give numbers, with -Infinity for no lower limit and Infinity for no upper limit.");
        }
    }
}
