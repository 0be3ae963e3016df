package dev.portfolio.internal.model;

import dev.portfolio.internal.model.expression.Expression;
import java.util.List;

/**
 * A model as the user wrote it: their sense, their expressions and their names. It is what solutions are checked
 * against; searches work on a {@link Problem} made from it. Nobody changes its arrays.
 *
 * @param objective in the user's sense; the constant 0 if there is none
 * @param definitions defined variables that no row is sure to evaluate; AMPL needs even those to have a value
 * @param start a value for each variable, NaN where none is given
 * @param priorities the {@code priority} suffix of each variable, 0 where none is given
 * @param variableNames as many as are known, from the first
 * @param rowNames as many as are known, from the first
 * @param options the options of the .nl header, which a .sol repeats; if the second is 3, a tolerance comes last
 * @param answersByName whether its solution files list names and values, as the users of LP and MPS files expect
 */
public record Model(
        double[] lower,
        double[] upper,
        boolean[] integer,
        List<Constraint> constraints,
        Expression objective,
        boolean maximises,
        List<OrderedSet> orderedSets,
        List<Complement> complements,
        List<Expression> definitions,
        double[] start,
        double[] priorities,
        List<String> variableNames,
        List<String> rowNames,
        List<String> options,
        boolean answersByName) {

    /** Makes a model whose solution files are AMPL's. */
    public Model(
            double[] lower,
            double[] upper,
            boolean[] integer,
            List<Constraint> constraints,
            Expression objective,
            boolean maximises,
            List<OrderedSet> orderedSets,
            List<Complement> complements,
            List<Expression> definitions,
            double[] start,
            double[] priorities,
            List<String> variableNames,
            List<String> rowNames,
            List<String> options) {
        this(
                lower,
                upper,
                integer,
                constraints,
                objective,
                maximises,
                orderedSets,
                complements,
                definitions,
                start,
                priorities,
                variableNames,
                rowNames,
                options,
                false);
    }

    /** Makes a model without definitions. */
    public Model(
            double[] lower,
            double[] upper,
            boolean[] integer,
            List<Constraint> constraints,
            Expression objective,
            boolean maximises,
            List<OrderedSet> orderedSets,
            List<Complement> complements,
            double[] start,
            double[] priorities,
            List<String> variableNames,
            List<String> rowNames,
            List<String> options) {
        this(
                lower,
                upper,
                integer,
                constraints,
                objective,
                maximises,
                orderedSets,
                complements,
                List.of(),
                start,
                priorities,
                variableNames,
                rowNames,
                options);
    }

    /** {@code lower <= body <= upper}. The row of a {@link Complement} has only the sign that the pair implies. */
    public record Constraint(Expression body, double lower, double upper) {}

    /** A special ordered set: at most {@code type} (1 or 2) members differ from 0, and they are neighbours. */
    public record OrderedSet(int type, int[] members) {}

    /** The row's body is at least 0 if the variable is at its lower bound, at most 0 at its upper, and 0 between. */
    public record Complement(int row, int variable) {}

    public int variableCount() {
        return lower.length;
    }

    /** Returns the number of variables and rows. */
    public int size() {
        return lower.length + constraints.size();
    }

    /** Turns an objective value in the user's sense into the minimising sense, and back. */
    public double flipIfMaximising(double value) {
        return maximises ? 0.0 - value : value;
    }

    public String variableName(int j) {
        return j < variableNames.size() ? variableNames.get(j) : "_svar[" + (j + 1) + "]";
    }

    public String rowName(int i) {
        return i < rowNames.size() ? rowNames.get(i) : "_scon[" + (i + 1) + "]";
    }
}
