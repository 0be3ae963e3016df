package dev.portfolio.internal.model.io.nl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.io.text.Numbers;

/** Tokens in text, read straight from the bytes. Blank lines and comments are passed over. */
final class TextTokens extends Tokens {
    /** An integer of so many digits is exact in a double, as is every one of these powers, so their quotient is right. */
    private static final int EXACT_DIGITS = 15;

    private static final double[] POWERS_OF_TEN = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    private static final int LONG_DIGITS = 18;

    TextTokens(String file, byte[] bytes, int at) {
        super(file, bytes, at);
    }

    @Override
    boolean atEnd() {
        while (at < bytes.length) {
            byte next = bytes[at];
            if (next == '#') {
                endLine();
            } else if (next == '\n' || next == '\r' || next == ' ' || next == '\t') {
                at++;
            } else {
                return false;
            }
        }
        return true;
    }

    /** Whether the line has another field. */
    boolean hasField() {
        while (at < bytes.length && (bytes[at] == ' ' || bytes[at] == '\t')) {
            at++;
        }
        return at < bytes.length && !endsField(bytes[at]);
    }

    @Override
    long integer() {
        field();
        int first = afterSign();
        if (first == at || at - first > LONG_DIGITS) {
            throw unexpected("an integer");
        }
        long value = 0;
        for (int k = first; k < at; k++) {
            int digit = bytes[k] - '0';
            if (digit < 0 || digit > 9) {
                throw unexpected("an integer");
            }
            value = 10 * value + digit;
        }
        return bytes[mark] == '-' ? -value : value;
    }

    @Override
    long opcode() {
        return integer();
    }

    @Override
    double integerConstant(int width) {
        return finite();
    }

    @Override
    double real() {
        field();
        long mantissa = 0;
        int digits = 0;
        int point = -1;
        for (int k = afterSign(); k < at; k++) {
            int digit = bytes[k] - '0';
            if (digit >= 0 && digit <= 9 && digits < EXACT_DIGITS) {
                mantissa = 10 * mantissa + digit;
                digits++;
            } else if (bytes[k] == '.' && point < 0) {
                point = digits;
            } else {
                return unusualReal();
            }
        }
        if (digits == 0) {
            throw unexpected("a number");
        }
        double value = mantissa / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
        return bytes[mark] == '-' ? -value : value;
    }

    @Override
    String name() {
        field();
        return new String(bytes, mark, at - mark, UTF_8);
    }

    @Override
    void endLine() {
        while (at < bytes.length && bytes[at] != '\n' && bytes[at] != '\r') {
            at++;
        }
    }

    @Override
    String place() {
        int line = 1;
        for (int k = 0; k < mark; k++) {
            if (bytes[k] == '\n' || (bytes[k] == '\r' && (k + 1 == bytes.length || bytes[k + 1] != '\n'))) {
                line++;
            }
        }
        return "line " + line;
    }

    /** Moves past the next field, which then lies from {@link #mark} to {@link #at}. */
    private void field() {
        boolean present = hasField();
        mark = at;
        while (at < bytes.length && !endsField(bytes[at])) {
            at++;
        }
        if (at == bytes.length) {
            throw error(
                    "the file is truncated: its last line has no line end, so digits may be missing",
                    "Copy or write it again or, if it is whole, end the line.");
        } else if (!present) {
            throw error("the line ends where another field belongs");
        }
    }

    private int afterSign() {
        return bytes[mark] == '-' || bytes[mark] == '+' ? mark + 1 : mark;
    }

    private double unusualReal() {
        try {
            return Numbers.parse(new String(bytes, mark, at - mark, ISO_8859_1));
        } catch (NumberFormatException e) {
            throw unexpected("a number");
        }
    }

    private InputException unexpected(String wanted) {
        return error("expected " + wanted + ", found " + Messages.quote(new String(bytes, mark, at - mark, UTF_8)));
    }

    private static boolean endsField(byte next) {
        return next <= '#' && (next == '\n' || next == ' ' || next == '\t' || next == '\r' || next == '#');
    }
}
