package dev.portfolio.api;

/** A variable that a {@link ModelBuilder} has made. */
public final class Variable extends Expression {
    private final String name;

    Variable(ModelBuilder owner, String name, dev.portfolio.internal.model.expression.Expression node) {
        super(owner, node);
        this.name = name;
    }

    /** Returns the name that it was given. */
    public String name() {
        return name;
    }

    @Override
    public String toString() {
        return name;
    }
}
