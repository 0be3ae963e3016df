package dev.portfolio.internal.model.io.nl;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.io.text.Numbers;
import java.util.List;
import java.util.Optional;

/** Reads the point of a text .sol file. */
public final class TextSolReader {
    private final String file;
    private final List<String> lines;

    /** The number of the latest line, from 1. */
    private int line;

    /** Takes stripped lines, one of which is {@code Options}. The last is what follows the last line end. */
    public TextSolReader(String file, List<String> lines) {
        this.file = file;
        this.lines = lines;
        line = lines.lastIndexOf("Options") + 1;
    }

    /** What a file announces before its numbers. */
    public record Counts(boolean tolerance, long rows, long duals, long variables, long values) {}

    public Counts counts() {
        long options = integer();
        boolean tolerance = false;
        for (int k = 0; k < (tolerance ? options - 2 : options); k++) {
            tolerance |= integer() == 3 && k == 1;
        }
        return new Counts(tolerance, integer(), integer(), integer(), integer());
    }

    public double[] read(Model model) {
        Counts counts = counts();
        Optional<String> mismatch =
                AmplSol.mismatch(model, counts.rows(), counts.duals(), counts.variables(), counts.values());
        if (mismatch.isPresent()) {
            throw error(mismatch.get());
        }
        for (long k = counts.tolerance() ? -1 : 0; k < counts.duals(); k++) {
            real();
        }
        double[] point = new double[model.variableCount()];
        for (int j = 0; j < point.length; j++) {
            point[j] = real();
            if (Double.isInfinite(point[j])) {
                throw error("the value of " + model.variableName(j) + " is infinite. Give a finite one.");
            }
        }
        return point;
    }

    private long integer() {
        double value = real();
        if (value != Math.rint(value)) {
            throw error("expected an integer, found " + value + ". " + Messages.REMEDY);
        }
        return (long) value;
    }

    private double real() {
        while (line < lines.size() && lines.get(line).isEmpty()) {
            line++;
        }
        if (line >= lines.size() - 1) {
            throw error("the file is truncated: it ends before its last value does. Copy or write it again.");
        }
        String text = lines.get(line++);
        try {
            return Numbers.parse(text);
        } catch (NumberFormatException e) {
            throw error("expected a number such as 1.5, found " + Messages.quote(text) + ". " + Messages.REMEDY);
        }
    }

    private InputException error(String problem) {
        return new InputException(file + ", line " + line + ": " + problem);
    }
}
