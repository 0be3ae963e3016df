package dev.portfolio.internal.model.io.quadratic;

import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Column;
import dev.portfolio.internal.model.io.text.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gurobi's {@code r = MAX (x, y, 3)} and its like, as a row. */
public final class GeneralConstraint {
    private static final Map<String, Op> OF_ONE = Map.of(
            "ABS",
            Op.ABS,
            "EXP",
            Op.EXP,
            "LOG",
            Op.LOG,
            "SIN",
            Op.SIN,
            "COS",
            Op.COS,
            "TAN",
            Op.TAN,
            "LOGISTIC",
            Op.LOGISTIC);
    private static final Map<String, Op> OF_MANY = Map.of("MAX", Op.MAX, "MIN", Op.MIN, "OR", Op.MAX, "AND", Op.MIN);

    private final QuadraticModel model;
    private final ModelText in;
    private final @Nullable String name;
    private final String function;

    /** The result, and then the operands. */
    private final List<Expression> parts = new ArrayList<>();

    public GeneralConstraint(QuadraticModel model, ModelText in, @Nullable String name, String function) {
        this.model = model;
        this.in = in;
        this.name = name;
        this.function = function.toUpperCase(Locale.ROOT);
        if (!OF_ONE.containsKey(this.function) && !OF_MANY.containsKey(this.function)) {
            throw in.error(
                    "the general constraint " + Messages.quote(function) + " is not supported", ModelText.WRITE_OUT);
        }
    }

    /** Takes the result, and then each variable or number that it depends on. */
    public void add(String word) {
        if (!model.hasColumn(word) && word.matches("[-+]?\\.?\\d.*")) {
            parts.add(Expression.constant(in.finite(in.number(word))));
            return;
        }
        Column column = model.column(word);
        column.binary |= function.equals("AND") || function.equals("OR");
        parts.add(column.expression);
    }

    public void close() {
        Op ofOne = OF_ONE.get(function);
        if (parts.size() < 2 || (ofOne != null && parts.size() > 2)) {
            throw in.error(function + " has the wrong number of operands");
        }
        Expression value = ofOne != null ? Expression.of(ofOne, parts.get(1)) : parts.get(1);
        for (Expression operand : parts.subList(2, parts.size())) {
            value = Expression.of(OF_MANY.getOrDefault(function, Op.MAX), value, operand);
        }
        model.addRow(name, parts.get(0).minus(value), 0, 0, null);
    }
}
