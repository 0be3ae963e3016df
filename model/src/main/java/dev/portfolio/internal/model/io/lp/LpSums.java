package dev.portfolio.internal.model.io.lp;

import dev.portfolio.internal.model.io.lp.LpTokens.Kind;
import dev.portfolio.internal.model.io.quadratic.ModelText;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Column;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Sum;
import java.util.regex.Pattern;

/** The numbers, variables and sums of an LP file. */
final class LpSums {
    private static final Pattern NOT_FINITE = Pattern.compile("(?i)nan|inf(inity)?");

    private final LpTokens in;
    private final QuadraticModel model;

    LpSums(LpTokens in, QuadraticModel model) {
        this.in = in;
        this.model = model;
    }

    /** Reads terms for as long as signs join them. The first one's sign has been read. */
    Sum readSum(double firstSign) {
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
            readProduct(weight, sum, false);
        }
    }

    /** An objective's bracket is followed by {@code / 2}, and a row's is not. Both mean what they say. */
    private void readBracket(double sign, Sum sum) {
        Sum inside = new Sum();
        for (boolean first = true; !in.skip("]"); first = false) {
            if (!first && !in.is(Kind.SIGN)) {
                throw in.unexpected("a sign or \"]\"");
            }
            readProduct(readSigns() * readCoefficient(), inside, true);
        }
        sum.add(in.skip("/") ? in.finite(sign / readNumber()) : sign, inside);
    }

    /** Between brackets, where every term is a product, the star may be left out. */
    private void readProduct(double weight, Sum sum, boolean bracketed) {
        Column first = variable();
        if (in.skip("*") || (bracketed && in.is(Kind.NAME))) {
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

    Column variable() {
        if (in.is(Kind.NAME)
                && !model.hasColumn(in.word())
                && NOT_FINITE.matcher(in.word()).matches()) {
            in.finite(in.number(in.word()));
        }
        return model.column(in.take(Kind.NAME, "a variable"));
    }

    /** Like {@link #variable}, outside the rows and the objective. */
    Column declared() {
        if (in.is(Kind.NAME) && !NOT_FINITE.matcher(in.word()).matches()) {
            Column column = model.declared(in.word());
            in.advance();
            return column;
        }
        return variable();
    }

    double readSigns() {
        double sign = 1;
        for (; in.is(Kind.SIGN); in.advance()) {
            sign = in.word().equals("-") ? -sign : sign;
        }
        return sign;
    }

    private double readCoefficient() {
        return in.is(Kind.NUMBER) ? readNumber() : 1;
    }

    double readNumber() {
        if (!in.is(Kind.NUMBER)) {
            throw in.unexpected("a number");
        }
        double value = in.finite(in.number(in.word()));
        in.advance();
        return value;
    }

    double readLimit(double sign) {
        if (!in.is(Kind.NUMBER) && !isInfinity() && !in.word().equalsIgnoreCase("nan")) {
            throw in.unexpected("a number");
        }
        double value = ModelText.limit(sign * in.number(in.word()));
        in.advance();
        return value + 0.0;
    }

    boolean isInfinity() {
        return in.is(Kind.NAME)
                && (in.word().equalsIgnoreCase("inf") || in.word().equalsIgnoreCase("infinity"));
    }
}
