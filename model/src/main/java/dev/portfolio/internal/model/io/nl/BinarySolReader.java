package dev.portfolio.internal.model.io.nl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import java.util.Optional;

/**
 * Reads the point of a binary .sol file, which solvers write for a binary .nl file. It is a series of records, each
 * between two copies of its length: "binary", the lines of the message, an empty one, the options with the counts, the
 * dual values and the values.
 */
public final class BinarySolReader {
    private static final String MAGIC = "binary";
    private static final String OPTIONS = "Options";

    private final BinaryTokens in;

    public BinarySolReader(String file, byte[] bytes) {
        in = new BinaryTokens(file, bytes, 0, 'b', bytes[0] == 0);
    }

    public static boolean recognises(byte[] bytes) {
        return hasText(bytes, Integer.BYTES, MAGIC) && bytes[0] + bytes[3] == MAGIC.length() && bytes[1] == 0;
    }

    public double[] read(Model model) {
        int length;
        do {
            length = in.count();
            skipRecord(length);
        } while (length > 0);
        length = in.count();
        if (hasText(in.bytes, in.at, OPTIONS)) {
            requireCounts(model, length);
            length = in.count();
        }
        skipRecord(length);
        double[] point = new double[model.variableCount()];
        if (in.count() != (long) Double.BYTES * point.length) {
            throw in.error("it does not hold " + point.length + " values", "Give a solution of this model.");
        }
        for (int j = 0; j < point.length; j++) {
            point[j] = in.real();
            if (Double.isInfinite(point[j])) {
                throw in.error("the value of " + model.variableName(j) + " is infinite", "Give a finite one.");
            }
        }
        return point;
    }

    private void requireCounts(Model model, int length) {
        int start = in.at;
        in.at += OPTIONS.length();
        int options = in.count();
        boolean tolerance = false;
        for (int k = 0; k < (tolerance ? options - 2 : options); k++) {
            tolerance |= in.integer() == 3 && k == 1;
        }
        Optional<String> mismatch = AmplSol.mismatch(model, in.integer(), in.integer(), in.integer(), in.integer());
        if (mismatch.isPresent()) {
            throw new InputException(in.file + ", " + in.place() + ": " + mismatch.get());
        }
        in.at = start;
        skipRecord(length);
    }

    private void skipRecord(int length) {
        in.at += length;
        if (in.integer() != length) {
            throw in.error("a record does not end with its length");
        }
    }

    private static boolean hasText(byte[] bytes, int at, String text) {
        return bytes.length - at >= text.length() && new String(bytes, at, text.length(), ISO_8859_1).equals(text);
    }
}
