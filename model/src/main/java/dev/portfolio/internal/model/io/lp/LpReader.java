package dev.portfolio.internal.model.io.lp;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.io.lp.LpTokens.Kind;
import dev.portfolio.internal.model.io.lp.LpTokens.Section;
import dev.portfolio.internal.model.io.quadratic.ModelText;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Column;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Condition;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Member;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Sum;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.io.text.ModelInput;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads CPLEX's LP format, in the dialects of CPLEX, Gurobi, SCIP, HiGHS and Pyomo. */
public final class LpReader {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final String COMPARISON = "a sign, \"<=\", \">=\" or \"=\"";

    /** {@code lower <= body <= upper}, as far as it has been read. */
    private record Relation(Expression body, double lower, double upper) {
        Relation and(String comparison, double limit) {
            return new Relation(body, comparison.equals("<") ? lower : limit, comparison.equals(">") ? upper : limit);
        }
    }

    private final ModelInput source;
    private final LpTokens in;
    private final QuadraticModel model;

    public LpReader(ModelInput source) {
        this.source = source;
        in = new LpTokens(source.name(), TextFiles.decode(source.bytes()), this::isVariable);
        model = new QuadraticModel(in);
    }

    public Model read() {
        source.requireObjectiveAmong(1);
        in.advance();
        Section sense = in.section();
        Expression objective = Expression.constant(0);
        if (sense == Section.MINIMISE || sense == Section.MAXIMISE) {
            in.advance();
            objective = readObjective();
        }
        for (Section section = in.section(); section != Section.END; section = in.section()) {
            Runnable entry = entryOf(section);
            in.advance();
            while (!in.is(Kind.SECTION)) {
                entry.run();
            }
        }
        in.requireOnlyComments(in.mark + in.word().length(), '\\', "End");
        return source.objective() == 0
                ? model.build(Expression.constant(0), false)
                : model.build(objective, sense == Section.MAXIMISE);
    }

    private boolean isVariable(String name) {
        return model.hasColumn(name);
    }

    private Runnable entryOf(Section section) {
        return switch (section) {
            case ROWS -> () -> readRow(true);
            // Cuts remove no solution, so the model is the same without them.
            case CUTS -> () -> readRow(false);
            case BOUNDS -> this::readBound;
            case INTEGERS -> declaration(column -> column.integer = true);
            case BINARIES -> declaration(column -> column.binary = true);
            case SEMICONTINUOUS -> declaration(column -> column.semicontinuous = true);
            case ORDERED_SETS -> this::readOrderedSets;
            case MINIMISE, MAXIMISE -> throw in.error("the objective must come first, and only once");
            case UNSUPPORTED, END ->
                throw in.error("the section " + Messages.quote(in.word()) + " is not supported", ModelText.WRITE_OUT);
        };
    }

    private Runnable declaration(Consumer<Column> change) {
        return () -> change.accept(variable());
    }

    private Expression readObjective() {
        if (in.startsWith("multi-objective")) {
            throw in.rankedObjectives();
        }
        label();
        return readSum(readSigns()).toExpression();
    }

    private @Nullable String label() {
        return in.is(Kind.LABEL) ? in.take(Kind.LABEL, "a label") : null;
    }

    private void readRow(boolean kept) {
        int start = in.mark;
        String name = label();
        Relation relation = readRelation();
        Condition condition = null;
        if (in.isSymbol("->")) {
            condition = conditionOf(relation);
            in.advance();
            relation = readRelation();
        }
        if (in.isSymbol("<->")) {
            throw in.error("an equivalence is not supported", "Write it as two indicator rows with \"->\".");
        } else if (!in.startsLine() && !in.is(Kind.LABEL)) {
            throw in.error(
                    "the row goes on with " + Messages.quote(in.word()) + " after its limit",
                    "Put all variables on the left and one number on the right, and give each row its own line.");
        }
        int next = in.mark;
        in.mark = start;
        if (kept) {
            model.addRow(name, relation.body, relation.lower, relation.upper, condition);
        }
        in.mark = next;
    }

    private Condition conditionOf(Relation relation) {
        if (relation.body.op() != Op.VARIABLE
                || relation.lower != relation.upper
                || (relation.lower != 0 && relation.lower != 1)) {
            throw in.error("expected a condition such as \"z = 1\" or \"z = 0\" before \"->\"");
        }
        return new Condition(model.column(relation.body.index()), relation.lower == 1);
    }

    /** Reads {@code body <= 5} or {@code 1 <= body <= 5}, with any comparisons. The body may be empty. */
    private Relation readRelation() {
        double sign = readSigns();
        if (isInfinity()) {
            in.advance();
            return readRange(sign * INFINITY, comparison(), readSigns());
        }
        Expression body = readSum(sign).toExpression();
        String comparison = comparison();
        sign = readSigns();
        if (body.isConstant() && !((in.is(Kind.NUMBER) || isInfinity()) && in.endsLine())) {
            return readRange(ModelText.limit(body.constantPart()), comparison, sign);
        }
        return new Relation(body, -INFINITY, INFINITY).and(comparison, readLimit(sign));
    }

    private Relation readRange(double limit, String comparison, double sign) {
        Relation half = new Relation(readSum(sign).toExpression(), -INFINITY, INFINITY).and(turned(comparison), limit);
        if (in.is(Kind.LABEL) || in.is(Kind.SECTION)) {
            return half;
        } else if (in.is(Kind.COMPARISON)
                && (comparison.equals("=") || !in.word().equals(comparison))) {
            throw in.error("the two comparisons of a range must point the same way");
        }
        return half.and(comparison(), readLimit(readSigns()));
    }

    /** Reads terms for as long as signs join them. The first one's sign has been read. */
    private Sum readSum(double firstSign) {
        Sum sum = new Sum();
        if (!in.is(Kind.COMPARISON) && !in.is(Kind.SECTION)) {
            readTerm(firstSign, sum);
            while (in.is(Kind.SIGN)) {
                readTerm(readSigns(), sum);
            }
        }
        return sum;
    }

    private void readTerm(double sign, Sum sum) {
        if (in.skip("[")) {
            readBracket(sign, sum);
            return;
        }
        boolean numbered = in.is(Kind.NUMBER);
        double weight = sign * readCoefficient();
        if (numbered && !in.is(Kind.NAME) && !in.skip("*")) {
            sum.constant = in.finite(sum.constant + weight);
        } else {
            readProduct(weight, sum);
        }
    }

    /** An objective's bracket is followed by {@code / 2}, and a row's is not. Both mean what they say. */
    private void readBracket(double sign, Sum sum) {
        Sum inside = new Sum();
        for (boolean first = true; !in.skip("]"); first = false) {
            if (!first && !in.is(Kind.SIGN)) {
                throw in.unexpected("a sign or \"]\"");
            }
            readProduct(readSigns() * readCoefficient(), inside);
        }
        sum.add(in.skip("/") ? in.finite(sign / readNumber()) : sign, inside);
    }

    private void readProduct(double weight, Sum sum) {
        Column first = variable();
        if (in.skip("*")) {
            sum.add(weight, first, variable());
        } else if (in.skip("^")) {
            if (!in.is(Kind.NUMBER) || in.number(in.word()) != 2) {
                throw in.unexpected("the exponent 2");
            }
            in.advance();
            sum.add(weight, first, first);
        } else {
            sum.add(weight, first.expression);
        }
    }

    /** Reads {@code 1 <= x <= 5}, either half of it, {@code x = 3} or {@code x free}. */
    private void readBound() {
        Column column;
        if (in.is(Kind.NAME) && !isInfinity()) {
            column = variable();
            if (in.is(Kind.NAME) && in.word().equalsIgnoreCase("free")) {
                column.lower = -INFINITY;
                column.upper = INFINITY;
                in.advance();
                return;
            }
        } else {
            double limit = readLimit(readSigns());
            String comparison = turned(comparison());
            column = variable();
            bound(column, comparison, limit);
            if (!in.is(Kind.COMPARISON)) {
                return;
            }
        }
        String comparison = in.take(Kind.COMPARISON, "\"<=\", \">=\", \"=\" or \"free\"");
        bound(column, comparison, readLimit(readSigns()));
    }

    private void bound(Column column, String comparison, double limit) {
        column.lower = comparison.equals("<") ? column.lower : limit;
        column.upper = comparison.equals(">") ? column.upper : limit;
        model.requireReachable(column.name, column.lower, column.upper);
    }

    /** Reads sets such as {@code name: S2:: x:1 y:2}. Only what follows a label tells a set's name from a member's. */
    private void readOrderedSets() {
        int type = 0;
        List<Member> members = new ArrayList<>();
        while (!in.is(Kind.SECTION)) {
            String label = in.take(Kind.LABEL, "a set such as \"S1:: x:1 y:2\"");
            if (label.matches("[Ss][12]") && in.skip(":")) {
                model.addOrderedSet(type, members);
                members.clear();
                type = label.charAt(1) - '0';
            } else if (type != 0 && !in.is(Kind.LABEL)) {
                members.add(new Member(model.column(label), readSigns() * readNumber()));
            } else if (!in.is(Kind.LABEL) || !in.word().matches("[Ss][12]")) {
                throw in.unexpected("\"S1::\" or \"S2::\"");
            }
        }
        model.addOrderedSet(type, members);
    }

    private Column variable() {
        if (in.is(Kind.NAME) && !model.hasColumn(in.word()) && in.word().matches("(?i)nan|inf(inity)?")) {
            in.finite(in.number(in.word()));
        }
        return model.column(in.take(Kind.NAME, "a variable"));
    }

    private String comparison() {
        return in.take(Kind.COMPARISON, COMPARISON);
    }

    private double readSigns() {
        double sign = 1;
        for (; in.is(Kind.SIGN); in.advance()) {
            sign = in.word().equals("-") ? -sign : sign;
        }
        return sign;
    }

    private double readCoefficient() {
        return in.is(Kind.NUMBER) ? readNumber() : 1;
    }

    private double readNumber() {
        if (!in.is(Kind.NUMBER)) {
            throw in.unexpected("a number");
        }
        double value = in.finite(in.number(in.word()));
        in.advance();
        return value;
    }

    private double readLimit(double sign) {
        if (!in.is(Kind.NUMBER) && !isInfinity() && !in.word().equalsIgnoreCase("nan")) {
            throw in.unexpected("a number");
        }
        double value = ModelText.limit(sign * in.number(in.word()));
        in.advance();
        return value + 0.0;
    }

    private boolean isInfinity() {
        return in.is(Kind.NAME)
                && (in.word().equalsIgnoreCase("inf") || in.word().equalsIgnoreCase("infinity"));
    }

    private static String turned(String comparison) {
        return comparison.equals("<") ? ">" : comparison.equals(">") ? "<" : comparison;
    }
}
