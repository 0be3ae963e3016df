package dev.portfolio.api;

import dev.portfolio.internal.model.io.NlWriter;
import java.util.HashSet;
import java.util.Set;

/** Writes a model in Java. A missing bound is infinite. Without an objective, any feasible point will do. For one thread. */
public final class ModelBuilder {
    private final dev.portfolio.internal.model.ModelBuilder builder = new dev.portfolio.internal.model.ModelBuilder();
    private final Set<String> names = new HashSet<>();

    /** Starts an empty model. */
    public ModelBuilder() {}

    /** Adds a real variable. Each variable needs a name of its own. */
    public Variable continuous(String name, double lower, double upper) {
        return new Variable(this, name, builder.continuous(claim(name), lower, upper));
    }

    /** Adds a variable that must be a whole number. */
    public Variable integer(String name, double lower, double upper) {
        return new Variable(this, name, builder.integer(claim(name), lower, upper));
    }

    /** Adds a variable that is 0 or 1. */
    public Variable binary(String name) {
        return integer(name, 0, 1);
    }

    /** Adds the constraint {@code lower <= body <= upper}. */
    public ModelBuilder range(String name, double lower, Expression body, double upper) {
        builder.range(name, lower, body.nodeIn(this), upper);
        return this;
    }

    /** Adds the constraint {@code body <= upper}. */
    public ModelBuilder atMost(String name, Expression body, double upper) {
        return range(name, Double.NEGATIVE_INFINITY, body, upper);
    }

    /** Adds the constraint {@code body >= lower}. */
    public ModelBuilder atLeast(String name, Expression body, double lower) {
        return range(name, lower, body, Double.POSITIVE_INFINITY);
    }

    /** Adds the constraint {@code body = value}. */
    public ModelBuilder equal(String name, Expression body, double value) {
        return range(name, value, body, value);
    }

    /** Sets the objective, in place of any earlier one. */
    public ModelBuilder minimise(Expression cost) {
        builder.minimise(cost.nodeIn(this));
        return this;
    }

    /** Sets the objective, in place of any earlier one. */
    public ModelBuilder maximise(Expression gain) {
        builder.maximise(gain.nodeIn(this));
        return this;
    }

    /** Returns the model so far. The builder can go on, and make a larger one. */
    public Model build() {
        return new Model(new NlWriter(builder.build()).forOtherTools().toSource("model.nl"));
    }

    String nameOf(int variable) {
        return builder.variableName(variable);
    }

    private String claim(String name) {
        if (!name.equals(name.strip()) || !names.add(name)) {
            throw new IllegalArgumentException("The name \"" + name
                    + "\" is taken, or has a space at one end. Give each variable a name of its own.");
        }
        return name;
    }
}
