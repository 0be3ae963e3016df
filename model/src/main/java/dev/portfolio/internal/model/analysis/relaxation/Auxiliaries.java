package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.analysis.interval.Images;
import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.analysis.structure.Numbering;
import dev.portfolio.internal.model.analysis.structure.Signature;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.util.DoubleList;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Applies operators to linear forms and gives linear forms back. Equal requests share one auxiliary variable. */
final class Auxiliaries {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private static final int SHORT = 4;

    final Columns columns;

    /** The link of each auxiliary, in order. */
    final List<Link> links = new ArrayList<>();

    /** The rows that belong to no link. */
    final Cuts cuts;

    /** The products of two different variables. */
    final List<Rlt.Product> products = new ArrayList<>();

    private final Map<Signature, Formula> shared = new HashMap<>();

    Auxiliaries(Columns columns) {
        this.columns = columns;
        this.cuts = new Cuts(columns);
    }

    /** Returns the form of a new auxiliary, which has the link's value. */
    Formula add(Link link, Interval range) {
        links.add(link);
        int w = columns.add(range);
        return Formula.builder().linear(columns.unit(w), w).build();
    }

    void equate(Formula a, Formula b) {
        Formula difference = Formula.builder().add(1, a).add(-1, b).build();
        columns.push(difference, true, true);
        cuts.add(difference, 1);
        cuts.add(difference, -1);
    }

    /** Returns a form of one variable that equals a form. */
    Formula abbreviation(Formula form) {
        Formula w = add(form::value, columns.range(form));
        equate(w, form);
        return w;
    }

    Formula unary(Op op, double constant, Formula a) {
        return share(signature(op, constant, a, Formula.ZERO), () -> newUnary(op, constant, a));
    }

    /** Returns {@code a²}. A long form gets a variable of its own, so that its tangents are short. */
    Formula square(Formula a) {
        return share(
                signature(Op.POWER, 2, a, Formula.ZERO),
                () -> a.size() <= SHORT
                        ? newUnary(Op.POWER, 2, a)
                        : curve(Op.POWER, 2, abbreviation(a), columns.latticeOf(a), columns.switchOf(a)));
    }

    /** Demands {@code Σ forms² <= y z} with {@code y, z >= 0}, in the extended form {@code Σ form² / z <= y} that few cuts describe. */
    void cone(List<Formula> forms, Formula y, Formula z) {
        // Only a variable's own bound keeps an interior-point method from a divisor below 0.
        Formula divisor = z.size() == 1 && z.constant() == 0 ? z : abbreviation(z);
        FormulaBuilder excess = Formula.builder().add(-1, y);
        for (Formula form : forms) {
            Formula base = form.size() > SHORT ? abbreviation(form) : form;
            columns.push(base, true, true);
            Interval range = new Interval().set(0, columns.range(y).upper());
            excess.add(1, add(new SquareOver(base, y, divisor, columns), range));
        }
        columns.push(divisor, false, true);
        Formula row = excess.build();
        columns.push(row, true, false);
        cuts.add(row, 1);
    }

    private Formula newUnary(Op op, double constant, Formula a) {
        Interval range = columns.range(a);
        if (op == Op.ABS && (range.lower() >= 0 || range.upper() <= 0)) {
            return range.lower() >= 0 ? a : a.times(-1);
        }
        double step = a.size() == 1 && columns.isInteger(a.variable(0)) ? Math.abs(a.linear(0)) : 0;
        if (step > 0 && columns.upper[a.variable(0)] - columns.lower[a.variable(0)] == 1) {
            // A function of two values is the line through them.
            double left = op.apply(range.lower(), constant);
            double slope = (op.apply(range.upper(), constant) - left) / step;
            if (Math.abs(slope * step) + Math.abs(left) < Cuts.LARGEST_COEFFICIENT) {
                return Formula.builder()
                        .add(slope, a)
                        .constant(left - slope * range.lower())
                        .build();
            }
        }
        return curve(op, constant, a, columns.latticeOf(a), columns.switchOf(a));
    }

    private Formula curve(Op op, double constant, Formula a, Lattice lattice, Optional<Switches.Switch> onOff) {
        Interval range = columns.range(a);
        columns.push(a, true, true);
        if (range.lower() < Images.domainStart(op, constant)) {
            cuts.add(
                    Formula.builder()
                            .add(1, a)
                            .constant(-Images.domainStart(op, constant))
                            .build(),
                    -1);
        }
        if (range.upper() > Images.domainEnd(op)) {
            cuts.add(Formula.builder().add(1, a).constant(-Images.domainEnd(op)).build(), 1);
        }
        Images.restrict(op, constant, range);
        Interval image = new Interval().set(-INFINITY, INFINITY);
        if (range.isEmpty()) {
            return add(x -> op.apply(a.value(x), constant), image);
        }
        Images.unary(op, constant, range, image);
        return add(new Univariate(op, constant, a, range, lattice, onOff), image);
    }

    Formula binary(Op op, Formula a, Formula b) {
        if (op == Op.PRODUCT) {
            return product(a, b);
        } else if (op == Op.MIN || op == Op.MAX) {
            Formula distance =
                    unary(Op.ABS, 0, Formula.builder().add(1, a).add(-1, b).build());
            return Formula.builder()
                    .add(0.5, a)
                    .add(0.5, b)
                    .add(op == Op.MAX ? 0.5 : -0.5, distance)
                    .build();
        } else if (op == Op.DIVIDE && b.size() == 0) {
            return a.times(1 / b.constant());
        } else if (op == Op.DIVIDE && a.size() == 0) {
            return unary(Op.POWER, -1, b).times(a.constant());
        } else if (op == Op.POW && columns.range(a).lower() > 0) {
            return unary(Op.EXP, 0, product(b, unary(Op.LOG, 0, a)));
        }
        return share(signature(op, 0, a, b), () -> newBinary(op, a, b));
    }

    /** A quotient times its divisor is its dividend. A power of a base that may be 0 is known only by its range. */
    private Formula newBinary(Op op, Formula a, Formula b) {
        Interval image = new Interval();
        Images.binary(op, columns.range(a), columns.range(b), image);
        Formula w = add(x -> op.apply(a.value(x), b.value(x)), image);
        if (op == Op.DIVIDE) {
            equate(product(w, b), a);
        }
        return w;
    }

    Formula product(Formula a, Formula b) {
        if (a.size() == 0 || b.size() == 0) {
            return a.size() == 0 ? b.times(a.constant()) : a.times(b.constant());
        } else if (a.size() == 1 && b.size() == 1 && a.constant() == 0 && b.constant() == 0) {
            return product(a.variable(0), b.variable(0)).times(a.linear(0) * b.linear(0));
        }
        Signature signature = signature(Op.PRODUCT, 0, a, b);
        return signature.equals(signature(Op.PRODUCT, 0, b, a))
                ? unary(Op.POWER, 2, a)
                : share(signature, () -> newProduct(a, b));
    }

    Formula product(int i, int j) {
        return i == j
                ? unary(Op.POWER, 2, Columns.variable(i))
                : share(
                        new Signature(Math.min(i, j), Math.max(i, j)),
                        () -> listed(i, j, newProduct(Columns.variable(i), Columns.variable(j))));
    }

    private Formula listed(int i, int j, Formula form) {
        products.add(new Rlt.Product(i, j, form));
        return form;
    }

    private Formula newProduct(Formula a, Formula b) {
        columns.push(a, true, true);
        columns.push(b, true, true);
        Interval rangeOfB = columns.range(b);
        return add(
                new Bilinear(a, columns.range(a), b, rangeOfB),
                columns.range(a).multiply(rangeOfB.lower(), rangeOfB.upper()));
    }

    private Formula share(Signature signature, Supplier<Formula> make) {
        Work.charge(200);
        Formula form = shared.get(signature);
        if (form == null) {
            form = make.get();
            shared.put(signature, form);
        }
        return form;
    }

    static Signature signature(Op op, double constant, Formula a, Formula b) {
        DoubleList numbers = new DoubleList();
        numbers.add(Numbering.code(op));
        numbers.add(constant);
        for (Formula form : List.of(a, b)) {
            numbers.add(form.size());
            numbers.add(form.constant());
            for (int k = 0; k < form.size(); k++) {
                numbers.add(form.variable(k));
                numbers.add(form.linear(k));
            }
        }
        return new Signature(numbers.toArray());
    }
}
