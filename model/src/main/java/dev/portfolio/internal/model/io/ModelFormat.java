package dev.portfolio.internal.model.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.portfolio.internal.model.io.lp.LpSolveReader;
import java.util.regex.Pattern;

/** The kinds of model file. The content decides, because an upload or a pipe has no telling name. */
public enum ModelFormat {
    NL,
    LP,
    MPS;

    private static final Pattern ENDING = Pattern.compile("(?i)\\.(nl|lp|mps|qps)(\\.gz)?$");
    private static final int SAMPLE = 200;
    private static final int COMMENTED_SAMPLE = 1 << 16;

    /** After "max" and a colon or before a semicolon stands another language: that of lp_solve, or AMPL. */
    private static final Pattern LP_START = Pattern.compile(
            "(?i)(m(in|ax)(imi[sz]e|imum)?|subject\\h+to|such\\h+that|s\\.t\\.|st)(\\s|\\\\|$)(?!\\h*:)(?![^\\n]*;\\s)");

    private static final Pattern MPS_START = Pattern.compile("(?i)(NAME|OBJSENSE?|OBJNAME|ROWS)(\\s|$)");

    /** Whether a file's name ends like that of a model, such as in {@code .nl} or {@code .mps.gz}. */
    public static boolean isModelName(String fileName) {
        return ENDING.matcher(fileName).find();
    }

    /** Returns a file's name without a model's ending and without {@code .gz}. */
    public static String stem(String fileName) {
        return isModelName(fileName)
                ? ENDING.matcher(fileName).replaceFirst("")
                : fileName.replaceFirst("(?i)\\.gz$", "");
    }

    static boolean isForLpSolve(byte[] bytes) {
        return LpSolveReader.recognises(new String(bytes, 0, Math.min(COMMENTED_SAMPLE, bytes.length), ISO_8859_1));
    }

    /** Whatever is neither LP nor MPS counts as .nl, whose header then says what is wrong with it. */
    static ModelFormat of(byte[] bytes) {
        int at = 0;
        for (boolean comment = false; at < bytes.length; at++) {
            byte next = bytes[at];
            comment = next == '\\' || next == '*' || next == '$' || (comment && next != '\n' && next != '\r');
            if (!comment && (next & 0xFF) > ' ') {
                break;
            }
        }
        String start = new String(bytes, at, Math.min(SAMPLE, bytes.length - at), ISO_8859_1);
        if (LP_START.matcher(start).lookingAt() || isForLpSolve(bytes)) {
            return LP;
        }
        return MPS_START.matcher(start).lookingAt() ? MPS : NL;
    }
}
