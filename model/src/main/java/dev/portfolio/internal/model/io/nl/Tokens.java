package dev.portfolio.internal.model.io.nl;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.text.Messages;

/** The tokens of a .nl file, in text or in binary. Every method throws {@link InputException} if its token is absent. */
abstract class Tokens {
    final String file;
    final byte[] bytes;
    int at;

    /** Where the latest token starts. */
    int mark;

    Tokens(String file, byte[] bytes, int at) {
        this.file = file;
        this.bytes = bytes;
        this.at = at;
        mark = at;
    }

    /** Reads the letter or digit that starts a line. */
    final char letter() {
        startLine();
        mark = at;
        return (char) (bytes[at++] & 0xFF);
    }

    /** Moves to the next line that holds anything. */
    final void startLine() {
        if (atEnd()) {
            throw truncated("it ends inside a segment");
        }
    }

    abstract boolean atEnd();

    abstract long integer();

    abstract long opcode();

    /** Reads an integer constant that takes so many bytes in binary. */
    abstract double integerConstant(int width);

    abstract double real();

    abstract String name();

    /** Passes over what is left of a line. */
    abstract void endLine();

    /** Says where the latest token is, as in {@code line 12}. */
    abstract String place();

    /** Reads an integer from 0 to {@code end - 1}. */
    final int index(String what, long end) {
        long value = integer();
        if (value < 0 || value >= end) {
            throw error(what + " " + value + " is out of range");
        }
        return (int) value;
    }

    /** Reads how many items follow, which the rest of the file must be able to hold. */
    final int count() {
        long value = integer();
        if (value < 0) {
            throw error("the count " + value + " is negative");
        } else if (value > bytes.length - at) {
            throw truncated(value + " more items were announced");
        }
        return (int) value;
    }

    /** Reads a real that may be infinite, but not NaN. */
    final double number() {
        double value = real();
        if (Double.isNaN(value)) {
            throw error("NaN stands where a number belongs", "Look for missing data in the model.");
        }
        return value;
    }

    final double finite() {
        double value = number();
        if (Double.isInfinite(value)) {
            throw error("a coefficient is infinite", "Look for a division by zero in the model's data.");
        }
        return value;
    }

    final InputException error(String cause) {
        return error(cause, Messages.REMEDY);
    }

    final InputException error(String cause, String remedy) {
        return new InputException(file + ", " + place() + ": " + cause + ". " + remedy);
    }

    final InputException truncated(String detail) {
        return error("the file is truncated: " + detail, "Copy or write it again.");
    }
}
