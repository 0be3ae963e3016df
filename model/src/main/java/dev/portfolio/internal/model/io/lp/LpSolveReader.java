package dev.portfolio.internal.model.io.lp;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.quadratic.ModelText;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Column;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Member;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Sum;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.io.text.ModelInput;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads lp_solve's own LP format, whose statements end with semicolons. */
public final class LpSolveReader extends ModelText {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final String NAME = "[\\p{L}_][^\\s+\\-*<>=:;,]*";
    private static final Pattern TOKEN =
            Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?|[<>]=?|=[<>]?|[-+*:;,]|" + NAME);
    private static final Pattern SECTION = Pattern.compile("(?i)int|bin|sec|sin|free|sos[12]?");
    private static final Pattern OPENING = Pattern.compile("(?i)m(in|ax)(imi[sz]e|imum)?\\s*:");

    /** One side of a comparison. */
    private static final class Side {
        final Map<Column, Double> terms = new LinkedHashMap<>();
        double constant;
        int mentions;
    }

    private static final class Row {
        final Side body;
        double lower = -INFINITY;
        double upper = INFINITY;

        Row(Side body) {
            this.body = body;
        }

        void limit(String comparison, double value) {
            lower = comparison.equals("<") ? lower : value;
            upper = comparison.equals(">") ? upper : value;
        }
    }

    private final ModelInput source;
    private final QuadraticModel model = new QuadraticModel(this);
    private final Matcher tokens = TOKEN.matcher(text);
    private final Map<String, Row> rows = new LinkedHashMap<>();
    private int at;

    /** Empty at the end of the file. */
    private String token = "";

    private int setType;

    public LpSolveReader(ModelInput source) {
        super(source, TextFiles.decode(source.bytes()));
        this.source = source;
    }

    /** Whether the start of a file, after its comments, is {@code max:} or {@code min:}. */
    public static boolean recognises(String start) {
        return OPENING.matcher(start)
                .region(afterComments(start, 0), start.length())
                .lookingAt();
    }

    public Model read() {
        source.requireObjectiveAmong(1);
        advance();
        boolean maximises = label().toLowerCase(Locale.ROOT).startsWith("max");
        Side objective = readSide();
        expect(";");
        while (!token.isEmpty()) {
            if (SECTION.matcher(token).matches() && !model.hasColumn(token) && next() != ':') {
                readSection();
            } else if (setType > 0) {
                readSet();
            } else {
                readRow();
            }
            expect(";");
        }
        rows.forEach((name, row) -> model.addRow(name, sum(row.body, 0), row.lower, row.upper, null));
        return source.objective() == 0
                ? model.build(Expression.constant(0), false)
                : model.build(sum(objective, objective.constant), maximises);
    }

    private void readRow() {
        String name = label();
        Row known = rows.get(name);
        if (known != null && isComparison()) {
            known.limit(comparison(), number());
            return;
        }
        Side left = readSide();
        String comparison = comparison();
        Side right = readSide();
        Row row;
        if (isComparison()) {
            String second = comparison();
            if (left.mentions > 0) {
                throw error("a range has its variables in the middle");
            }
            row = new Row(right);
            row.limit(LpReader.turned(comparison), limit(left.constant) - right.constant);
            row.limit(second, number() - right.constant);
        } else if (left.mentions == 0) {
            row = new Row(right);
            row.limit(LpReader.turned(comparison), limit(left.constant) - right.constant);
        } else {
            right.terms.forEach((column, weight) -> left.terms.merge(column, -weight, Double::sum));
            left.mentions += right.mentions;
            row = new Row(left);
            row.limit(comparison, limit(right.constant) - left.constant);
        }
        if (!(name.isEmpty()
                        && row.body.mentions == 1
                        && !comparison.equals("=")
                        && bound(row, comparison, left.mentions == 0))
                && rows.putIfAbsent(name.isEmpty() ? "R" + (rows.size() + 1) : name, row) != null) {
            throw error("two rows have one name", "Give each a name of its own.");
        }
    }

    /** Takes a comparison of one variable as its bound, unless its coefficient is 0. */
    private boolean bound(Row row, String comparison, boolean turned) {
        Map.Entry<Column, Double> term = row.body.terms.entrySet().iterator().next();
        Column column = term.getKey();
        double weight = term.getValue();
        if (weight == 0) {
            return false;
        }
        boolean fromAbove = comparison.equals("<") != turned;
        for (boolean upper : new boolean[] {false, true}) {
            double value = upper ? row.upper : row.lower;
            if (Double.isFinite(value) || upper == fromAbove) {
                column.upper = upper == (weight > 0) ? value / weight + 0.0 : column.upper;
                column.lower = upper == (weight > 0) ? column.lower : value / weight + 0.0;
            }
        }
        model.requireReachable(column.name, column.lower, column.upper);
        return true;
    }

    private void readSection() {
        String section = token.toLowerCase(Locale.ROOT);
        if (section.equals("sos")) {
            throw error("the section \"sos\" is not supported", "Put the sets under sos1 or sos2.");
        }
        advance();
        setType = section.startsWith("sos") ? section.charAt(3) - '0' : 0;
        if (setType > 0) {
            readSet();
            return;
        }
        for (; !token.equals(";"); skip(",")) {
            Column column = model.declared(name());
            column.integer |= section.equals("int") || section.equals("sin");
            column.semicontinuous |= section.startsWith("s");
            if (section.equals("bin")) {
                column.binary = true;
                column.lower = 0;
                column.upper = 1;
            } else if (section.equals("free")) {
                column.lower = -INFINITY;
            }
        }
    }

    /** Reads {@code name: x:1, y:2 <= 3}, whose last number is a priority. */
    private void readSet() {
        label();
        List<Member> members = new ArrayList<>();
        for (; !token.equals(";") && !isComparison(); skip(",")) {
            members.add(new Member(model.declared(name()), skip(":") ? number() : members.size()));
        }
        if (isComparison()) {
            advance();
            number();
        }
        model.addOrderedSet(setType, members);
    }

    private Side readSide() {
        Side side = new Side();
        while (!token.equals(";") && !isComparison()) {
            double weight = signs();
            boolean numbered = isNumber();
            if (numbered) {
                weight *= number(token);
                advance();
            }
            if (numbered && !skip("*") && !isName()) {
                side.constant += weight;
            } else {
                side.terms.merge(model.column(name()), finite(weight), Double::sum);
                side.mentions++;
            }
            if (!token.matches("[-+;<>=].?")) {
                throw unexpected("a sign, a comparison or \";\"");
            }
        }
        return side;
    }

    private static Expression sum(Side side, double constant) {
        Sum sum = new Sum();
        side.terms.forEach((column, weight) -> sum.add(weight, column.expression));
        sum.constant = constant;
        return sum.toExpression();
    }

    private String label() {
        if (!isName() || next() != ':') {
            return "";
        }
        String label = name();
        advance();
        return label;
    }

    private double signs() {
        double sign = 1;
        for (; token.equals("+") || token.equals("-"); advance()) {
            sign = token.equals("-") ? -sign : sign;
        }
        return sign;
    }

    private double number() {
        double value = signs() * number(token);
        advance();
        return limit(value);
    }

    private String name() {
        if (!isName()) {
            throw unexpected("a variable");
        }
        String name = token;
        advance();
        return name;
    }

    private String comparison() {
        if (!isComparison()) {
            throw unexpected("\"<=\", \">=\" or \"=\"");
        }
        String comparison = token.contains("<") ? "<" : token.contains(">") ? ">" : "=";
        advance();
        return comparison;
    }

    private boolean isComparison() {
        return !token.isEmpty() && "<>=".indexOf(token.charAt(0)) >= 0;
    }

    private boolean isName() {
        return !token.isEmpty() && (Character.isLetter(token.charAt(0)) || token.charAt(0) == '_') && !isNumber();
    }

    private boolean isNumber() {
        return !token.isEmpty()
                && (Character.isDigit(token.charAt(0))
                        || token.charAt(0) == '.'
                        || token.equalsIgnoreCase("inf")
                        || token.equalsIgnoreCase("infinity"));
    }

    private boolean skip(String wanted) {
        boolean present = token.equals(wanted);
        if (present) {
            advance();
        }
        return present;
    }

    private void expect(String wanted) {
        if (!skip(wanted)) {
            throw unexpected("\"" + wanted + "\"");
        }
    }

    private RuntimeException unexpected(String wanted) {
        return token.isEmpty()
                ? truncated("a semicolon")
                : error("expected " + wanted + ", found " + Messages.quote(token));
    }

    private char next() {
        int next = afterComments(text, at);
        return next < text.length() ? text.charAt(next) : ' ';
    }

    private void advance() {
        at = afterComments(text, at);
        mark = at;
        if (at == text.length()) {
            token = "";
        } else if (tokens.region(at, text.length()).lookingAt()) {
            token = tokens.group();
            at = tokens.end();
        } else {
            throw error("expected a name, a number or a sign, found " + Messages.quote(text.substring(at, at + 1)));
        }
    }

    /** A comment that is never closed counts as none, and is then refused. */
    private static int afterComments(String text, int from) {
        int at = from;
        while (at < text.length()) {
            if (text.startsWith("//", at)) {
                int end = text.indexOf('\n', at);
                at = end < 0 ? text.length() : end;
            } else if (text.startsWith("/*", at) && text.indexOf("*/", at + 2) >= 0) {
                at = text.indexOf("*/", at + 2) + 2;
            } else if (isBlank(text.charAt(at))) {
                at++;
            } else {
                break;
            }
        }
        return at;
    }
}
