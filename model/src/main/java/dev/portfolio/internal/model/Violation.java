package dev.portfolio.internal.model;

/**
 * One requirement that a point breaks.
 *
 * @param name of the row or the variable; for an ordered set, of its first member
 * @param value of the row's body or the variable; NaN if undefined
 * @param amount on the scale of {@link Tolerance#FEASIBILITY}; infinite if the value is undefined
 */
public record Violation(Kind kind, String name, double value, double lower, double upper, double amount) {
    /** What is broken. */
    public enum Kind {
        BOUND,
        INTEGRALITY,
        ROW,
        ORDERED_SET,
        /** The value lies between the limits, where it may not. */
        SEMICONTINUITY,
        COMPLEMENTARITY,
        OBJECTIVE,
        DEFINITION
    }

    /** Says what is wrong, as in {@code row demand is 4.5, below its limit 5.0}. */
    public String describe() {
        return switch (kind) {
            case BOUND -> "variable " + name + outside("bound");
            case ROW -> "row " + name + outside("limit");
            case INTEGRALITY -> "variable " + name + " is " + value + ", not an integer";
            case ORDERED_SET -> "the ordered set that starts with " + name + " has too many nonzero members";
            case COMPLEMENTARITY -> "row " + name + " is " + value + ", but its variable is not at the matching bound";
            case SEMICONTINUITY ->
                "variable " + name + " is " + value + ", but must be 0 or "
                        + (upper > 0 ? "at least " + upper : "at most " + lower);
            case OBJECTIVE -> "the objective is undefined";
            case DEFINITION -> "a defined variable (a named expression) is undefined";
        };
    }

    private String outside(String limit) {
        if (!Double.isFinite(value)) {
            return " is undefined";
        }
        return " is " + value
                + (value < lower ? ", below its " + limit + " " + lower : ", above its " + limit + " " + upper);
    }
}
