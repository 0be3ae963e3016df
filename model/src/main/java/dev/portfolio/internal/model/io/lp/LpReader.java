package dev.portfolio.internal.model.io.lp;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.io.lp.LpTokens.Kind;
import dev.portfolio.internal.model.io.lp.LpTokens.Section;
import dev.portfolio.internal.model.io.quadratic.GeneralConstraint;
import dev.portfolio.internal.model.io.quadratic.ModelText;
import dev.portfolio.internal.model.io.quadratic.Objectives;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Column;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Condition;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Member;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Sum;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.io.text.ModelInput;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads CPLEX's LP format, in the dialects of the common solvers and modelling tools. */
public final class LpReader {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final String COMPARISON = "a sign, \"<=\", \">=\" or \"=\"";

    private static final Pattern SEVERAL = Pattern.compile("(?i)multi-objectives?");
    private static final Pattern ATTRIBUTE = Pattern.compile("(?i)(Priority|Weight|AbsTol|RelTol)\\h*=\\h*(\\S+)");
    private static final Pattern GENERAL = Pattern.compile(
            "(?:(\\S+?)\\h*:\\s+)?(?:\\(\\s[^()]*\\)\\s*)?(\\S+)\\s+=\\s+([A-Za-z_]\\w*)\\s*\\((.*?)\\s\\)",
            Pattern.DOTALL);

    /** GLPK has only a comment for the objective's constant. */
    private static final Pattern GLPKS_CONSTANT = Pattern.compile("(?m)^\\\\\\* constant term = (\\S+) \\*\\\\");

    /** {@code lower <= body <= upper}, as far as it has been read. */
    private record Relation(Expression body, double lower, double upper) {
        Relation and(String comparison, double limit) {
            return new Relation(body, comparison.equals("<") ? lower : limit, comparison.equals(">") ? upper : limit);
        }
    }

    private final ModelInput source;
    private final LpTokens in;
    private final QuadraticModel model;
    private final LpSums sums;
    private final Objectives objectives = new Objectives();

    public LpReader(ModelInput source) {
        this.source = source;
        in = new LpTokens(source, TextFiles.decode(source.bytes()), this::isVariable);
        model = new QuadraticModel(in);
        sums = new LpSums(in, model);
    }

    public Model read() {

        in.advance();
        Section sense = in.section();

        if (sense == Section.MINIMISE || sense == Section.MAXIMISE) {
            in.advance();
            readObjectives();
        }
        for (Section section = in.section(); section != Section.END; section = in.section()) {
            Runnable entry = entryOf(section);
            in.advance();
            while (!in.is(Kind.SECTION)) {
                entry.run();
            }
        }
        in.requireOnlyComments(in.mark + in.word().length(), '\\', "End");
        return model.build(objectives.chosen(source, in), sense == Section.MAXIMISE && source.objective() > 0);
    }

    private boolean isVariable(String name) {
        return model.hasColumn(name);
    }

    private Runnable entryOf(Section section) {
        return switch (section) {
            case ROWS -> () -> readRow(true);
            case CUTS -> () -> readRow(false);
            case GENERAL_CONSTRAINTS -> this::readGeneral;
            case BOUNDS -> this::readBound;
            case INTEGERS -> declaration(column -> column.integer = true);
            case BINARIES -> declaration(column -> column.binary = true);
            case SEMICONTINUOUS -> () -> readSemicontinuous(false);
            case SEMIINTEGER -> () -> readSemicontinuous(true);
            case FREE -> declaration(column -> column.lower = -INFINITY);
            case ORDERED_SETS -> this::readOrderedSet;
            case MINIMISE, MAXIMISE -> throw in.error("the objective must come first, and only once");
            case UNSUPPORTED, END ->
                throw in.error("the section " + Messages.quote(in.word()) + " is not supported", ModelText.WRITE_OUT);
        };
    }

    private Runnable declaration(Consumer<Column> change) {
        return () -> change.accept(sums.declared());
    }

    private void readObjectives() {
        Matcher several = in.match(SEVERAL);
        if (!several.lookingAt()) {
            label();
            Sum sum = sums.readSum(sums.readSigns());
            Matcher constant = GLPKS_CONSTANT.matcher(in.text).region(0, in.mark);
            sum.constant += constant.find() ? in.finite(in.number(constant.group(1))) : 0;
            objectives.add(sum.toExpression());
            return;
        }
        in.continueAt(several.end());
        while (!in.is(Kind.SECTION)) {
            label();
            double priority = 0;
            double weight = 1;
            for (Matcher given = in.match(ATTRIBUTE); given.lookingAt(); given = in.match(ATTRIBUTE)) {
                double value = in.finite(in.number(given.group(2)));
                priority = given.group(1).equalsIgnoreCase("Priority") ? value : priority;
                weight = given.group(1).equalsIgnoreCase("Weight") ? value : weight;
                in.continueAt(given.end());
            }
            objectives.add(
                    in.is(Kind.LABEL)
                            ? Expression.constant(0)
                            : sums.readSum(sums.readSigns()).toExpression(),
                    priority,
                    weight);
        }
    }

    private @Nullable String label() {
        return in.is(Kind.LABEL) ? in.take(Kind.LABEL, "a label") : null;
    }

    private void readRow(boolean kept) {
        int start = in.mark;
        String name = LpSets.startsHere(in) ? null : label();
        if (!kept) {
            in.warn("cuts", ModelText.CUTS_DROPPED);
        }
        if (LpSets.startsHere(in)) {
            LpSets.read(in, sums, model);
            return;
        }
        in.skip(":"); // Mosek puts two before a range.
        int bodyStart = in.mark;
        Relation relation = readRelation();
        if (in.is(Kind.NAME) && Double.isNaN(relation.lower)) {
            readSetLikeARow(bodyStart);
            return;
        }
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

    /** Xpress writes a set as {@code 1 x + 2 y = S2}, with the weights as coefficients. A weight may be 0, which a sum would drop. */
    private void readSetLikeARow(int start) {
        in.continueAt(start);
        List<Member> members = new ArrayList<>();
        while (!in.is(Kind.COMPARISON)) {
            double weight = sums.readSigns() * (in.is(Kind.NUMBER) ? sums.readNumber() : 1);
            members.add(new Member(sums.variable(), weight));
        }
        in.advance();
        model.addOrderedSet(in.take(Kind.NAME, "S1 or S2").charAt(1) - '0', members);
    }

    /** Reads {@code body <= 5} or {@code 1 <= body <= 5}, with any comparisons. The body may be empty. Before a set's type, the limits are NaN. */
    private Relation readRelation() {
        double sign = sums.readSigns();
        if (sums.isInfinity()) {
            in.advance();
            return readRange(sign * INFINITY, comparison(), sums.readSigns());
        }
        Expression body = sums.readSum(sign).toExpression();
        String comparison = comparison();
        if (comparison.equals("=") && in.word().matches("S[12]") && !model.hasColumn(in.word())) {
            return new Relation(body, Double.NaN, Double.NaN);
        }
        sign = sums.readSigns();
        if (body.isConstant() && !((in.is(Kind.NUMBER) || sums.isInfinity()) && in.endsLine())) {
            return readRange(ModelText.limit(body.constantPart()), comparison, sign);
        }
        return new Relation(body, -INFINITY, INFINITY).and(comparison, sums.readLimit(sign));
    }

    private Relation readRange(double limit, String comparison, double sign) {
        Relation half =
                new Relation(sums.readSum(sign).toExpression(), -INFINITY, INFINITY).and(turned(comparison), limit);
        if (in.is(Kind.LABEL) || in.is(Kind.SECTION)) {
            return half;
        } else if (in.is(Kind.COMPARISON)
                && (comparison.equals("=") || !in.word().equals(comparison))) {
            throw in.error("the two comparisons of a range must point the same way");
        }
        return half.and(comparison(), sums.readLimit(sums.readSigns()));
    }

    /** Reads {@code 1 <= x <= 5}, either half of it, {@code x = 3} or {@code x free}. */
    private void readBound() {
        Column column;
        if (in.is(Kind.NAME) && !sums.isInfinity()) {
            column = sums.declared();
            if (in.is(Kind.NAME) && in.word().equalsIgnoreCase("free")) {
                // CBC writes "x <= 4" and then "x Free" for a variable that has only an upper bound.
                if (column.lower == 0 && column.upper < INFINITY) {
                    in.warn(
                            "free",
                            Messages.quote(column.name)
                                    + " is free below, and keeps the upper bound that it was given before");
                } else {
                    column.upper = INFINITY;
                }
                column.lower = -INFINITY;
                in.advance();
                return;
            }
        } else {
            double limit = sums.readLimit(sums.readSigns());
            String comparison = turned(comparison());
            column = sums.declared();
            bound(column, comparison, limit);
            if (!in.is(Kind.COMPARISON)) {
                return;
            }
        }
        String comparison = in.take(Kind.COMPARISON, "\"<=\", \">=\", \"=\" or \"free\"");
        bound(column, comparison, sums.readLimit(sums.readSigns()));
    }

    private void bound(Column column, String comparison, double limit) {
        column.lower = comparison.equals("<") ? column.lower : limit;
        column.upper = comparison.equals(">") ? column.upper : limit;
        model.requireReachable(column.name, column.lower, column.upper);
    }

    private void readOrderedSet() {
        if (!LpSets.startsHere(in)) {
            in.take(Kind.LABEL, "a set such as \"S1:: x:1 y:2\"");
        }
        LpSets.read(in, sums, model);
    }

    /** Xpress gives the least value beside 0 here, as in {@code x >= 5}, and not as a bound. */
    private void readSemicontinuous(boolean integer) {
        Column column = sums.declared();
        column.semicontinuous = true;
        column.integer |= integer;
        if (in.is(Kind.COMPARISON) && in.word().equals(">")) {
            in.advance();
            column.semicontinuous = column.lower <= 0;
            column.lower = Math.max(column.lower, sums.readSigns() * sums.readNumber());
        }
    }

    /** Reads {@code name: r = MAX ( x , y , 3 )}, or an indicator row. */
    private void readGeneral() {
        Matcher parts = in.match(GENERAL);
        if (!parts.lookingAt()) {
            readRow(true);
            return;
        }
        GeneralConstraint general = new GeneralConstraint(model, in, parts.group(1), parts.group(3));
        general.add(parts.group(2));
        Arrays.stream(parts.group(4).strip().split("\\s*,\\s+|\\s+,\\s*")).forEach(general::add);
        general.close();
        in.continueAt(parts.end());
    }

    private String comparison() {
        return in.take(Kind.COMPARISON, COMPARISON);
    }

    static String turned(String comparison) {
        return comparison.equals("<") ? ">" : comparison.equals(">") ? "<" : comparison;
    }
}
