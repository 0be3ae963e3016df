package dev.portfolio.internal.model.io.quadratic;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.io.text.ModelInput;
import dev.portfolio.internal.model.io.text.Numbers;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** The text of an LP or MPS file, how far a reader has come in it, and the errors that name that place. */
public abstract class ModelText {
    public static final String WRITE_OUT = "State it with rows and binary variables, or write the model as a .nl file.";

    public static final String CUTS_DROPPED =
            "the user cuts are passed over. If one removes any solution, make it a row";

    /** From here on, CPLEX, Gurobi, SCIP and HiGHS all take a bound for infinite. */
    private static final double ENDLESS = 1e20;

    public final String file;

    /** Every line end is a line feed. */
    public final String text;

    /** Where the piece starts that is being read. */
    public int mark;

    private final Consumer<String> warnings;
    private final Set<String> warnedOf = new HashSet<>();

    protected ModelText(ModelInput source, String text) {
        file = source.name();
        warnings = source.warnings();
        this.text = text;
    }

    public static boolean isBlank(char c) {
        return c <= ' ' || c == '\u00a0';
    }

    public static double limit(double value) {
        return Math.abs(value) >= ENDLESS ? value * Double.POSITIVE_INFINITY : value;
    }

    public final boolean isOnLastLine() {
        int end = text.indexOf('\n', mark);
        int at = end < 0 ? text.length() : end;
        while (at < text.length() && isBlank(text.charAt(at))) {
            at++;
        }
        return at == text.length();
    }

    public final double number(String word) {
        double value;
        try {
            value = Numbers.parse(word.replace('D', 'E').replace('d', 'e')); // Fortran writes 1.5D+01.
        } catch (NumberFormatException e) {
            throw error("expected a number, found " + Messages.quote(word));
        }
        if (Double.isNaN(value)) {
            throw error("NaN stands where a number belongs", "Look for missing data in the model.");
        }
        return value;
    }

    public final double finite(double coefficient) {
        if (!Double.isFinite(coefficient)) {
            throw error("a coefficient is infinite", "Look for a division by zero in the model's data.");
        }
        return coefficient;
    }

    public final InputException error(String cause) {
        return error(cause, "Correct the line, or write the file again from its source.");
    }

    public final InputException error(String cause, String remedy) {
        return new InputException(place() + ": " + cause + ". " + remedy);
    }

    /** Announces what is passed over or assumed on this line, if it is the first of its kind. */
    public final void warn(String kind, String sentence) {
        if (warnedOf.add(kind)) {
            warnings.accept(place() + ": " + sentence + ".");
        }
    }

    public final void warnOfFile(String sentence) {
        warnings.accept(file + ": " + sentence + ".");
    }

    private String place() {
        return file + ", line "
                + (1 + text.chars().limit(mark).filter(c -> c == '\n').count());
    }

    public final InputException truncated(String endMark) {
        return error(
                "the file is truncated: it does not end with " + endMark,
                "Copy or write it again or, if it is whole, add that line.");
    }

    /** Text after the end mark may be part of the model, so it is not passed over. */
    public final void requireOnlyComments(int from, char comment, String endMark) {
        boolean inComment = false;
        for (int at = from; at < text.length(); at++) {
            inComment = text.charAt(at) == comment || (inComment && text.charAt(at) != '\n');
            if (!inComment && !isBlank(text.charAt(at))) {
                mark = at;
                throw error("the file goes on after " + endMark, "Move that line to the end, or remove the rest.");
            }
        }
    }
}
