package dev.portfolio.internal.model;

import dev.portfolio.internal.model.Model.Complement;
import dev.portfolio.internal.model.Model.Constraint;
import dev.portfolio.internal.model.Model.OrderedSet;
import dev.portfolio.internal.model.Violation.Kind;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Tape;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The feasibility check. It evaluates a model's expressions as they were read. Thread-safe. */
public final class Checker {
    private final Model model;

    /** One for each row and, last, the objective. Null for a plain sum of variables, which needs no compiling. */
    private final @Nullable Term[] terms;

    /** Undefined exactly where one of the model's definitions is. */
    private final Term definitions;

    public Checker(Model model) {
        this.model = model;
        int rows = model.constraints().size();
        terms = new Term[rows + 1];
        Expression[] defined = model.definitions().toArray(new Expression[0]);
        definitions = Term.of(Expression.sum(0, new double[defined.length], defined));
        Map<Tape, Tape> shapes = new HashMap<>();
        for (int i = 0; i <= rows; i++) {
            Expression body = i < rows ? model.constraints().get(i).body() : model.objective();
            if (!isPlain(body)) {
                Term term = Term.of(body);
                Tape known = shapes.putIfAbsent(term.tape(), term.tape());
                terms[i] = known == null ? term : new Term(1, known, term.variables());
            }
        }
    }

    /** Judges a copy of a candidate whose integers are rounded exactly. */
    public Verdict check(double[] point) {
        double[] rounded = copy(point);
        for (int j = 0; j < rounded.length; j++) {
            rounded[j] = rounded(j, rounded[j]);
        }
        return judge(rounded, null);
    }

    /** Judges a point as it stands, so that a fractional integer is a violation. */
    public Verdict checkUnrounded(double[] point) {
        return judge(copy(point), null);
    }

    /** Lists at most {@code count} requirements that a point, as it stands, breaks. The worst comes first. */
    public List<Violation> worstViolations(double[] point, int count) {
        List<Violation> found = new ArrayList<>();
        judge(copy(point), found);
        found.sort(Comparator.comparingDouble(Violation::amount).reversed());
        return List.copyOf(found.subList(0, Math.min(count, found.size())));
    }

    /** Returns the value of each row's body at a point, NaN where it is undefined. */
    public double[] activities(double[] point) {
        double[] activities = new double[terms.length - 1];
        Arrays.setAll(activities, i -> value(i, model.constraints().get(i).body(), point));
        return activities;
    }

    double rounded(int j, double value) {
        // Adding 0 turns -0.0 into 0.0.
        return (model.integer()[j] ? Math.rint(value) : value) + 0.0;
    }

    /** Visits each variable of a row at least once. */
    void forEachVariable(int row, IntConsumer visitor) {
        Term term = terms[row];
        Expression body = model.constraints().get(row).body();
        if (term != null) {
            Arrays.stream(term.variables()).forEach(visitor);
        } else if (body.op() == Op.VARIABLE) {
            visitor.accept(body.index());
        } else {
            for (int k = 0; k < body.operandCount(); k++) {
                visitor.accept(body.operand(k).index());
            }
        }
    }

    private double[] copy(double[] point) {
        if (point.length != model.variableCount()) {
            throw new InputException("The point has " + point.length + " values, but the model has "
                    + model.variableCount() + " variables. Give one value for each.");
        }
        return point.clone();
    }

    private Verdict judge(double[] x, @Nullable List<Violation> found) {
        Work.charge(100 + 20L * x.length + 25L * terms.length);
        double worst = 0;
        for (int j = 0; j < x.length; j++) {
            worst = Math.max(worst, judgeVariable(j, x, found));
        }
        for (int i = 0; i < terms.length - 1; i++) {
            worst = Math.max(worst, judgeRow(i, x, found));
        }
        return judgeTheRest(x, worst, found);
    }

    /** Judges all but the variables and the rows, whose worst violation is given. */
    Verdict judgeTheRest(double[] x, double worstSoFar, @Nullable List<Violation> found) {
        double worst = worstSoFar;
        for (OrderedSet set : model.orderedSets()) {
            double amount = outsideBestWindow(set, x);
            if (amount > 0) {
                worst = Math.max(worst, note(found, Kind.ORDERED_SET, set.members()[0], amount, amount));
            }
        }
        for (Complement pair : model.complements()) {
            double body = value(pair.row(), model.constraints().get(pair.row()).body(), x);
            double amount = complementarityGap(body, pair.variable(), x);
            worst = Math.max(worst, note(found, Kind.COMPLEMENTARITY, pair.row(), body, amount));
        }
        if (Double.isNaN(definitions.value(x))) {
            worst = note(found, Kind.DEFINITION, 0, Double.NaN, Double.POSITIVE_INFINITY);
        }
        double objective = value(terms.length - 1, model.objective(), x);
        if (!Double.isFinite(objective)) {
            objective = Double.NaN;
            worst = note(found, Kind.OBJECTIVE, 0, objective, Double.POSITIVE_INFINITY);
        }
        return new Verdict(x, model.flipIfMaximising(objective), worst);
    }

    double judgeVariable(int j, double[] x, @Nullable List<Violation> found) {
        double amount = note(found, Kind.BOUND, j, x[j], Tolerance.violation(x[j], model.lower()[j], model.upper()[j]));
        return model.integer()[j] && Double.isFinite(x[j])
                ? Math.max(amount, note(found, Kind.INTEGRALITY, j, x[j], Math.abs(x[j] - Math.rint(x[j]))))
                : amount;
    }

    double judgeRow(int i, double[] x, @Nullable List<Violation> found) {
        Constraint row = model.constraints().get(i);
        double body = value(i, row.body(), x);
        double amount = Tolerance.violation(body, row.lower(), row.upper());
        if (found != null && amount > Verdict.ACCEPTED) {
            found.add(Semicontinuity.of(model, i)
                    .map(gap -> gap.violation(model, x, amount))
                    .orElseGet(() -> violation(Kind.ROW, i, body, amount)));
        }
        return amount;
    }

    /** Returns the amount, and lists it if it is wanted and too large. */
    private double note(@Nullable List<Violation> found, Kind kind, int index, double value, double amount) {
        if (found != null && amount > Verdict.ACCEPTED) {
            found.add(violation(kind, index, value, amount));
        }
        return amount;
    }

    private Violation violation(Kind kind, int index, double value, double amount) {
        return switch (kind) {
            case BOUND, INTEGRALITY ->
                new Violation(
                        kind, model.variableName(index), value, model.lower()[index], model.upper()[index], amount);
            case ROW, SEMICONTINUITY, COMPLEMENTARITY -> {
                Constraint row = model.constraints().get(index);
                yield new Violation(kind, model.rowName(index), value, row.lower(), row.upper(), amount);
            }
            case ORDERED_SET -> new Violation(kind, model.variableName(index), value, 0, 0, amount);
            case OBJECTIVE -> new Violation(kind, "objective", value, 0, 0, amount);
            case DEFINITION -> new Violation(kind, "defined variable", value, 0, 0, amount);
        };
    }

    /** Returns the largest magnitude outside the window of neighbours that leaves the least. */
    private static double outsideBestWindow(OrderedSet set, double[] x) {
        int[] members = set.members();
        double[] largestFrom = new double[members.length + set.type() + 1];
        for (int k = members.length - 1; k >= 0; k--) {
            largestFrom[k] = Math.max(largestFrom[k + 1], Math.abs(x[members[k]]));
        }
        double best = largestFrom[0];
        double largestBefore = 0;
        for (int k = 0; k < members.length; k++) {
            best = Math.min(best, Math.max(largestBefore, largestFrom[k + set.type()]));
            largestBefore = Math.max(largestBefore, Math.abs(x[members[k]]));
        }
        return best;
    }

    /** A positive body needs the variable at its lower bound, and a negative one at its upper. */
    private double complementarityGap(double body, int j, double[] x) {
        double bound = body > 0 ? model.lower()[j] : model.upper()[j];
        return Double.isFinite(body)
                ? Math.min(Math.abs(body), Tolerance.violation(x[j], bound, bound))
                : Double.POSITIVE_INFINITY;
    }

    private double value(int index, Expression body, double[] x) {
        Term term = terms[index];
        if (term != null) {
            return term.value(x);
        } else if (body.op() == Op.VARIABLE) {
            return x[body.index()];
        }
        Work.charge(5L * body.operandCount());
        double total = body.constantPart();
        for (int k = 0; k < body.operandCount(); k++) {
            total += body.weight(k) * x[body.operand(k).index()];
        }
        return total;
    }

    private static boolean isPlain(Expression body) {
        boolean plain = body.op().arity() <= 0;
        for (int k = 0; plain && k < body.operandCount(); k++) {
            plain = body.operand(k).op() == Op.VARIABLE;
        }
        return plain;
    }
}
