package dev.portfolio.internal.heuristics;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Seeded small models around a feasible point, whose variables and rows are in units that differ by many powers of ten. */
public final class IllScaledModels {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final Random random;
    private final int decades;
    private final boolean convex;
    private final ModelBuilder builder = new ModelBuilder();

    /** Each variable divided by its unit, so that it is of order 1. */
    private final List<Expression> plain = new ArrayList<>();

    public final double[] planted;
    public final Model model;

    public IllScaledModels(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        decades = random.nextInt(13);
        convex = random.nextBoolean();
        planted = new double[2 + random.nextInt(4)];
        Arrays.setAll(planted, this::addVariable);
        for (int i = random.nextInt(3); i >= 0; i--) {
            addRow("row" + i);
        }
        model = builder.minimise(function(random.nextInt(2), plain.size()).times(Math.max(1e-2, unit())))
                .build();
    }

    private double addVariable(int j) {
        if (j == 0 || random.nextInt(3) == 0) {
            plain.add(builder.integer("n" + j, 0, 5));
            return random.nextInt(6);
        }
        double unit = unit();
        double least = random.nextBoolean() ? 0 : 0.1;
        plain.add(builder.continuous("x" + j, least * unit, random.nextInt(6) == 0 ? INFINITY : 4 * unit)
                .times(1 / unit));
        return random.nextDouble(0.2, 4) * unit;
    }

    private void addRow(String name) {
        int terms = random.nextInt(3);
        Expression body = function(terms, 2).times(random.nextBoolean() ? 1 : unit());
        double value = Term.of(body).value(planted);
        double slack = random.nextDouble(0.01, 0.5) * Math.abs(value);
        if ((convex && terms > 0) || random.nextBoolean()) {
            builder.atMost(name, body, value + slack);
        } else {
            builder.range(name, value - random.nextInt(2) * slack, body, value);
        }
    }

    private Expression function(int terms, int linear) {
        List<Expression> parts = new ArrayList<>();
        for (int k = 0; k < linear; k++) {
            parts.add(pick().times(random.nextDouble(-3, 3)));
        }
        for (int k = 0; k < terms; k++) {
            parts.add(term().times(random.nextDouble(convex ? 0.1 : -3, 3)));
        }
        return Expression.sum(parts);
    }

    /** Returns a term that is of order 1 at the planted point, whatever its parts are. */
    private Expression term() {
        Expression a = pick();
        Expression positive = a.plus(Term.of(a).value(planted) > 0 ? 0 : 0.5);
        double unit = unit();
        Expression term =
                switch (random.nextInt(convex ? 5 : 9)) {
                    case 0 -> a.plus(-1).pow(2);
                    case 1 -> Expression.of(Op.LOG, positive.times(unit)).times(-1);
                    case 2 -> positive.times(unit).pow(random.nextBoolean() ? -0.5 : -2);
                    case 3 -> Expression.of(Op.EXP, a.times(random.nextDouble(-8, 8)));
                    case 4 -> positive.times(unit).pow(0.3).times(-1);
                    case 5 -> a.times(pick());
                    case 6 ->
                        Expression.of(
                                Op.EXP,
                                Expression.constant(-random.nextDouble(10, 200)).dividedBy(a.plus(4)));
                    case 7 -> pick().dividedBy(positive);
                    default -> positive.pow(-0.5).pow(4);
                };
        double size = Math.abs(Term.of(term).value(planted));
        return size > 0 ? term.times(1 / size) : term;
    }

    private Expression pick() {
        return plain.get(random.nextInt(plain.size()));
    }

    private double unit() {
        return Math.pow(10, random.nextInt(-decades, decades + 1));
    }
}
