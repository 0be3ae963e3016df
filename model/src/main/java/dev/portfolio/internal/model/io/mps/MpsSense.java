package dev.portfolio.internal.model.io.mps;

import dev.portfolio.internal.model.io.text.Messages;
import java.util.regex.Pattern;

/** Whether an MPS file maximises. Plain MPS cannot say so, and some writers put it in a comment. */
final class MpsSense {
    private static final Pattern PULP = Pattern.compile("(?i)\\*\\s*(OBJ)?SENSE\\s*[:=]?\\s*MAX(IMI[SZ]E)?\\s*");

    /** Without OBJSENSE, lp_solve has negated the objective's coefficients. */
    private static final Pattern LP_SOLVE = Pattern.compile("(?i)\\*<meta origsense='MAX'>\\s*");

    private static final Pattern LP_SOLVE_MINIMISES = Pattern.compile("(?i)\\*<meta origsense='MIN'>\\s*");
    private static final Pattern HINT = Pattern.compile("(?i)\\bmaximi[sz]|\\b(sense|direction|objective)\\W+max");

    private final MpsLines in;
    private String stated = "";

    MpsSense(MpsLines in) {
        this.in = in;
    }

    void readLine() {
        stated = in.word(in.size() - 1);
        if (!stated.matches("M(IN|AX)(IMI[SZ]E|IMUM)?")) {
            throw in.error("expected MIN or MAX, found " + Messages.quote(stated));
        }
    }

    boolean maximises() {
        boolean commented = hasComment(PULP) || hasComment(LP_SOLVE);
        if (stated.startsWith("MIN") && commented) {
            in.warnOfFile("a comment says that it maximises, but OBJSENSE says MIN, which counts");
        } else if (stated.isEmpty()
                && !commented
                && in.openingComments().stream().anyMatch(HINT.asPredicate())) {
            in.warnOfFile("a comment speaks of maximising, but it has no OBJSENSE, so it is minimised."
                    + " To maximise, add the line \"OBJSENSE MAX\" before ROWS");
        }
        return stated.isEmpty() ? commented : stated.startsWith("MAX");
    }

    /** Returns the factor that gives the objective's coefficients as the modeller wrote them. */
    double sign() {
        return stated.isEmpty() && hasComment(LP_SOLVE) ? -1 : 1;
    }

    /** Returns the objective's constant for its right-hand side. When it minimises, lp_solve alone does not negate that. */
    double constant(double side) {
        return hasComment(LP_SOLVE_MINIMISES) ? side + 0.0 : 0.0 - side;
    }

    private boolean hasComment(Pattern pattern) {
        return in.openingComments().stream().anyMatch(pattern.asMatchPredicate());
    }
}
