package dev.portfolio.internal.model.io.lp;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.quadratic.ModelText;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.io.text.ModelInput;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The tokens of an LP file. The one that is current starts at {@link #mark}. */
final class LpTokens extends ModelText {
    enum Kind {
        NAME,
        /** A name and the colon after it. */
        LABEL,
        NUMBER,
        SIGN,
        COMPARISON,
        /** {@code ->}, {@code <->}, or one of {@code [ ] * ^ / :}. */
        SYMBOL,
        SECTION
    }

    /** The sections, and their headings. */
    enum Section {
        MINIMISE("min(imi[sz]e|imum)?"),
        MAXIMISE("max(imi[sz]e|imum)?"),
        ROWS(
                "(subject\\h*to|such\\h*that|delayed\\h+rows|lazy\\h+constraints(\\h+\\d(?=\\h*\\n))?):?|s\\.t\\.:?|st\\.?"),
        CUTS("(user|model)\\h+cuts"),
        GENERAL_CONSTRAINTS("general\\h+constr(aint)?s?|gen\\h?cons|g\\.c\\."),
        UNSUPPORTED("pwl(obj)?|scenario|partial\\h+integers?|p\\.i\\."),
        BOUNDS("bounds?"),
        INTEGERS("gen(erals?|s)?|int(egers?|s)?"),
        BINARIES("bin(ary|aries|s)?"),
        SEMIINTEGER("semi[-\\h]*integers?|s\\.i\\."),
        SEMICONTINUOUS("semi(s|[-\\h]*continuous)?|s\\.c\\."),
        FREE("(?<![^\\n])free(?=\\h*\\n)"),
        ORDERED_SETS("sos"),
        END("end");

        private final String heading;

        Section(String heading) {
            this.heading = "(?<" + group() + ">" + heading + ")";
        }

        private String group() {
            return name().replace("_", "");
        }
    }

    private static final Pattern HEADING = Pattern.compile(Arrays.stream(Section.values())
            .map(section -> section.heading)
            .collect(Collectors.joining("|", "(?i)(?:", ")(?=[\\s\\\\]|\\z)")));

    private static final Pattern WEIGHT =
            Pattern.compile("\\s*+[-+]?[.\\d]++([eE][-+]?\\d++)?+(?=\\h*+([\\n\\\\]|[^\\s:]++\\h*+:))");
    private static final Pattern FORTRAN = Pattern.compile("\\d*+\\.\\d++[dD][-+]\\d\\d++(?=\\s)");
    private static final Pattern AFTER_COMMENT = Pattern.compile("\\\\\\*[^\\n]*?\\*\\\\\\h*+[^\\s\\\\]");

    private static final String GUROBIS_COMMENT = "\\ LP format - for model browsing";
    private static final int COMMENT_REACH = 1000;

    private final Predicate<String> isVariable;
    private final Matcher heading;

    /** Gurobi puts blanks around every name, and lets it hold signs, as in {@code New-York}. */
    private final boolean spaced;

    private int at;
    private Kind kind = Kind.SYMBOL;
    private String word = "";
    private @Nullable Section section;
    private boolean startsLine;

    LpTokens(ModelInput source, String text, Predicate<String> isVariable) {
        super(source, text);
        this.isVariable = isVariable;
        heading = HEADING.matcher(text).useTransparentBounds(true);
        spaced = text.lastIndexOf(GUROBIS_COMMENT, COMMENT_REACH) >= 0;
    }

    boolean is(Kind wanted) {
        return kind == wanted;
    }

    boolean isSymbol(String symbol) {
        return kind == Kind.SYMBOL && word.equals(symbol);
    }

    /** A comparison is {@code <}, {@code >} or {@code =}, however it was spelled. */
    String word() {
        return word;
    }

    /** Returns a matcher of the text from the current token on. */
    Matcher match(Pattern pattern) {
        return pattern.matcher(text).region(mark, text.length());
    }

    /** Makes the next token from a place on the current one. */
    void continueAt(int place) {
        at = place;
        advance();
    }

    boolean isFollowedBy(char c) {
        return charAt(afterBlanks(at)) == c;
    }

    /** Whether a number comes next that is not the first coefficient of a row. */
    boolean isFollowedByWeight() {
        return WEIGHT.matcher(text).region(at, text.length()).lookingAt();
    }

    boolean startsLine() {
        return startsLine;
    }

    /** Whether the current token is the last of its line. */
    boolean endsLine() {
        char next = charAt(afterBlanks(at));
        return next == '\n' || next == '\\';
    }

    Section section() {
        if (section == null) {
            throw unexpected("a sign or a section such as Subject To");
        }
        return section;
    }

    /** Returns the current token, which must be of this kind, and moves on. */
    String take(Kind wanted, String description) {
        if (kind != wanted) {
            throw unexpected(description);
        }
        String taken = word;
        advance();
        return taken;
    }

    boolean skip(String symbol) {
        boolean present = isSymbol(symbol);
        if (present) {
            advance();
        }
        return present;
    }

    InputException unexpected(String wanted) {
        return error("expected " + wanted + ", found " + Messages.quote(text.substring(mark, at)));
    }

    void advance() {
        boolean afterBracket = isSymbol("]");
        skipBlanksAndComments();
        section = null;
        char c = text.charAt(at);
        char next = charAt(at + 1);
        if (startsLine && Character.isLetter(c) && readHeading()) {
            kind = Kind.SECTION;
        } else if (startsLine && readLabel()) {
            kind = Kind.LABEL;
        } else if (text.startsWith("->", at) || text.startsWith("<->", at)) {
            read(Kind.SYMBOL, c == '-' ? 2 : 3);
        } else if (c == '+' || c == '-') {
            read(Kind.SIGN, 1);
        } else if (c == '<' || c == '>' || c == '=') {
            boolean turned = c == '=' && (next == '<' || next == '>');
            read(Kind.COMPARISON, turned || next == '=' ? 2 : 1);
            word = String.valueOf(turned ? next : c);
        } else if ("[]*^:".indexOf(c) >= 0 || (c == '/' && afterBracket)) {
            read(Kind.SYMBOL, 1);
        } else if (isDigit(c) || (c == '.' && isDigit(next))) {
            readNumber();
        } else {
            readName();
        }
        if (startsLine && section != Section.END && isOnLastLine()) {
            throw truncated("End");
        }
    }

    private void skipBlanksAndComments() {
        startsLine = at == 0;
        for (boolean comment = false; at < text.length(); at++) {
            char c = text.charAt(at);
            startsLine |= c == '\n';
            if (c == '\\'
                    && !comment
                    && AFTER_COMMENT.matcher(text).region(at, text.length()).lookingAt()) {
                mark = at;
                warn("comment", "a comment runs to the end of its line, so what follows it is passed over");
            }
            comment = c == '\\' || (comment && c != '\n');
            if (!comment && !isBlank(c)) {
                mark = at;
                return;
            }
        }
        throw truncated("End");
    }

    /** A variable may be called {@code gen} or {@code end}. It is then indented, or stands in an expression. */
    private boolean readHeading() {
        if (!heading.region(at, text.length()).lookingAt()) {
            return false;
        }
        Section found = Section.END;
        for (Section candidate : Section.values()) {
            found = heading.start(candidate.group()) >= 0 ? candidate : found;
        }
        char next = charAt(afterBlanks(heading.end()));
        boolean alone = next == '\n' || next == '\\';
        boolean indented = at > 0 && text.charAt(at - 1) != '\n';
        boolean signMayFollow = word.isEmpty() || found == Section.ROWS || found == Section.BOUNDS;
        if ((isVariable.test(heading.group()) && (indented || !alone))
                || (signMayFollow ? "<>=*^:" : "<>=*^:+-").indexOf(next) >= 0) {
            return false;
        }
        section = found;
        word = heading.group();
        at = heading.end();
        return true;
    }

    /** At the start of a line, anything up to a colon is a label, such as {@code 12:} or {@code north-south:}. */
    private boolean readLabel() {
        int end = nameEnd(true);
        int colon = afterBlanks(end);
        if (end == at || charAt(colon) != ':') {
            return false;
        }
        word = text.substring(at, end);
        at = colon + 1;
        return true;
    }

    private void readNumber() {
        int end = at;
        while (isDigit(charAt(end)) || charAt(end) == '.') {
            end++;
        }
        int exponent = charAt(end + 1) == '+' || charAt(end + 1) == '-' ? end + 2 : end + 1;
        if (Character.toLowerCase(charAt(end)) == 'e' && isDigit(charAt(exponent))) {
            end = exponent;
            while (isDigit(charAt(end))) {
                end++;
            }
        }
        if (Character.toLowerCase(charAt(end)) == 'd' && !isVariable.test(text.substring(end, end + 1))) {
            Matcher fortran = match(FORTRAN);
            if (fortran.lookingAt()) {
                warn("Fortran", Messages.quote(fortran.group()) + " is read as one number, with an exponent");
                end = fortran.end();
            }
        }
        if (charAt(end) == ',') {
            throw error("a number has a comma", "Write numbers with a decimal point and without separators.");
        }
        read(Kind.NUMBER, end - at);
    }

    private void readName() {
        read(Kind.NAME, nameEnd(spaced) - at);
        int colon = afterBlanks(at);
        if (charAt(colon) == ':') {
            kind = Kind.LABEL;
            at = colon + 1;
        }
    }

    /** Within its own brackets a name may hold anything but a blank, as in {@code flow[a-b,12:00]}. */
    private int nameEnd(boolean withSigns) {
        int end = at;
        for (int depth = 0; !isBlank(charAt(end)) && charAt(end) != '\\'; end++) {
            char c = text.charAt(end);
            if (c == '[' || c == '(') {
                depth++;
            } else if (depth > 0) {
                depth -= c == ']' || c == ')' ? 1 : 0;
            } else if (c == ':' || (!withSigns && "+-*^<>=]".indexOf(c) >= 0)) {
                break;
            }
        }
        return end;
    }

    private void read(Kind found, int length) {
        kind = found;
        word = text.substring(at, at + length);
        at += length;
    }

    private int afterBlanks(int from) {
        int end = from;
        while (charAt(end) != '\n' && isBlank(charAt(end))) {
            end++;
        }
        return end;
    }

    private char charAt(int index) {
        return index < text.length() ? text.charAt(index) : '\n';
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }
}
