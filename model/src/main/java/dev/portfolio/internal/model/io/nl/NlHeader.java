package dev.portfolio.internal.model.io.nl;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.text.ForeignFiles;
import dev.portfolio.internal.model.io.text.Limits;
import dev.portfolio.internal.model.io.text.Numbers;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The ten lines that start a .nl file. Its counts are within the {@link Limits}, and the file is long enough for them. */
public final class NlHeader {
    private static final int MOST_OPTIONS = 9;

    /** The fewest bytes in which any of the formats can state a row, an objective or a defined variable. */
    private static final int BYTES_PER_EXPRESSION = 6;

    private static final int BYTES_PER_NONZERO = 4;

    private final char format;
    private final List<String> options;
    private final int variables;
    private final int constraints;
    private final int objectives;
    private final int logicalConstraints;
    private final int nonlinearConstraints;
    private final boolean bigEndian;

    /** Where the blocks end: nonlinear in both, in constraints only, in objectives only; binary; integer. */
    private final int[] blockEnds;

    /** How many variables at the end of each block are integers. */
    private final int[] blockIntegers;

    private final long jacobianNonzeros;
    private final long gradientNonzeros;
    private final int definedVariables;
    private final int bodyStart;

    public NlHeader(String file, byte[] bytes) {
        TextTokens in = new TextTokens(file, bytes, 0);
        format = readFormat(in);
        options = readOptions(in);
        long[] sizes = line(in, 3, 6);
        variables = limited(in, sizes[0], "variables");
        constraints = limited(in, sizes[1], "rows");
        objectives = limited(in, sizes[2], "objectives");
        logicalConstraints = limited(in, sizes[5], "logical constraints");
        if (variables == 0) {
            throw in.error("the model has no variables", "Check that they are used, and not all fixed.");
        }
        nonlinearConstraints = limited(in, line(in, 2, 2)[0], "nonlinear rows");
        line(in, 2, 2);
        long[] nonlinear = line(in, 2, 3);
        int inConstraints = limited(in, nonlinear[0], "nonlinear variables");
        int inEither = Math.max(inConstraints, limited(in, nonlinear[1], "nonlinear variables"));
        int inBoth = limited(in, nonlinear[2], "nonlinear variables");
        bigEndian = isBigEndian(in, format == 'g', line(in, 2, 3)[2]);
        long[] discrete = line(in, 2, 5);
        blockIntegers = new int[discrete.length];
        for (int block = 0; block < discrete.length; block++) {
            blockIntegers[block] = limited(in, discrete[(block + 2) % discrete.length], "integer variables");
        }
        blockEnds = new int[] {inBoth, inConstraints, inEither, variables - blockIntegers[4], variables};
        requireBlocksFit(in);
        long[] nonzeros = line(in, 2, 2);
        jacobianNonzeros = nonzeros[0];
        gradientNonzeros = nonzeros[1];
        line(in, 2, 2);
        int defined = 0;
        for (long count : line(in, 3, 5)) {
            defined += limited(in, count, "defined variables");
        }
        definedVariables = limited(in, defined, "defined variables");
        requireRoom(in);
        bodyStart = in.at;
    }

    public int variables() {
        return variables;
    }

    /** Counts the binary variables too. */
    public int integers() {
        int total = 0;
        for (int count : blockIntegers) {
            total += count;
        }
        return total;
    }

    public int constraints() {
        return constraints;
    }

    public int nonlinearConstraints() {
        return nonlinearConstraints;
    }

    public int objectives() {
        return objectives;
    }

    public long jacobianNonzeros() {
        return jacobianNonzeros;
    }

    long gradientNonzeros() {
        return gradientNonzeros;
    }

    int logicalConstraints() {
        return logicalConstraints;
    }

    int definedVariables() {
        return definedVariables;
    }

    List<String> options() {
        return options;
    }

    boolean[] integrality() {
        boolean[] integer = new boolean[variables];
        for (int block = 0; block < blockEnds.length; block++) {
            Arrays.fill(integer, blockEnds[block] - blockIntegers[block], blockEnds[block], true);
        }
        return integer;
    }

    boolean isLinearBinary(int j) {
        return j < blockEnds[3] && j >= blockEnds[3] - blockIntegers[3];
    }

    /** Returns the tokens that follow this header. */
    Tokens body(String file, byte[] bytes) {
        return format == 'g'
                ? new TextTokens(file, bytes, bodyStart)
                : new BinaryTokens(file, bytes, bodyStart, format, bigEndian);
    }

    private static char readFormat(TextTokens in) {
        if (in.atEnd()) {
            throw in.bytes.length > 0 && in.bytes[0] == '#'
                    ? ForeignFiles.refusal(in.file, in.bytes)
                    : new InputException(in.file + " is empty. Write the model to it again.");
        }
        char format = Character.toLowerCase(in.letter());
        if ("gbzh".indexOf(format) < 0 || (in.hasField() && !Character.isDigit(in.bytes[in.at]))) {
            throw ForeignFiles.refusal(in.file, in.bytes);
        }
        return format;
    }

    private static List<String> readOptions(TextTokens in) {
        List<String> options = new ArrayList<>();
        int count = in.hasField() ? in.index("the option count", MOST_OPTIONS + 1) : 0;
        for (int k = 0; k < count; k++) {
            options.add(Long.toString(in.hasField() ? in.integer() : 0));
        }
        if (AmplSol.hasTolerance(options)) {
            options.add(Numbers.format(in.hasField() ? in.finite() : 0));
        }
        in.endLine();
        return List.copyOf(options);
    }

    /** Reads a line's integers. Those after the required ones are 0 if absent. */
    private static long[] line(TextTokens in, int required, int wanted) {
        if (in.atEnd()) {
            throw in.truncated("the header has fewer than its 10 lines");
        }
        long[] fields = new long[wanted];
        for (int k = 0; k < wanted && (k < required || in.hasField()); k++) {
            fields[k] = in.integer();
        }
        in.endLine();
        return fields;
    }

    private static int limited(Tokens in, long count, String what) {
        if (count < 0) {
            throw in.error("the header claims " + count + " " + what);
        } else if (count > Limits.COUNT) {
            throw in.error(
                    "the header claims " + count + " " + what + ", and the limit is " + Limits.COUNT,
                    "If the file is not damaged, make the model smaller.");
        }
        return (int) count;
    }

    private static boolean isBigEndian(Tokens in, boolean text, long arithmetic) {
        if (!text && (arithmetic < 0 || arithmetic > 2)) {
            throw in.error("the numbers are not in IEEE format", "Write the file as text: \"write gmodel;\" in AMPL.");
        }
        return arithmetic == 2 || (arithmetic == 0 && ByteOrder.nativeOrder().equals(ByteOrder.BIG_ENDIAN));
    }

    private void requireBlocksFit(Tokens in) {
        int start = 0;
        for (int block = 0; block < blockEnds.length; block++) {
            if (blockEnds[block] - blockIntegers[block] < start) {
                throw in.error("the counts of nonlinear and integer variables do not fit " + variables + " variables");
            }
            start = blockEnds[block];
        }
    }

    private void requireRoom(TextTokens in) {
        long expressions = (long) constraints + objectives + definedVariables;
        double least = variables
                + BYTES_PER_EXPRESSION * (double) expressions
                + BYTES_PER_NONZERO * ((double) Math.max(0, jacobianNonzeros) + (double) Math.max(0, gradientNonzeros));
        if (in.atEnd() || least > in.bytes.length - in.at) {
            throw in.truncated("it is too short for the " + variables + " variables, " + constraints + " rows and "
                    + jacobianNonzeros + " nonzeros that its header claims");
        }
    }
}
