package dev.portfolio.internal.model.io.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.portfolio.internal.model.InputException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Tells the owner of a file that is no model file how to make one. */
public final class ForeignFiles {
    private static final int SAMPLE = 4096;

    private record Format(String what, String extensions, String content, String remedy) {}

    private static final String CONVERT =
            "Get the model as a .nl, .lp or .mps file, which MINLPLib and QPLIB offer too.";

    private static final List<Format> FORMATS = List.of(
            new Format("an archive", "zip|bz2|xz|zst|7z|tar|tgz", "\\A(PK\\x03|BZh|.7zXZ)", "Unpack it first."),
            new Format(
                    "a Python program",
                    "py|ipynb",
                    "^(from|import) pyomo",
                    "In Pyomo, model.write(\"model.nl\") makes a .nl file."),
            new Format(
                    "a Julia program",
                    "jl",
                    "^using JuMP",
                    "In JuMP, write_to_file(model, \"model.nl\") makes a .nl file."),
            new Format(
                    "AMPL source",
                    "mod|dat|run",
                    "^\\s*(var|param)\\s.*;",
                    "In AMPL, load the model and its data; then \"write gmodel;\" makes model.nl."),
            new Format(
                    "GAMS source",
                    "gms",
                    "^\\s*((positive |binary |integer )?variables|equations)\\b",
                    "Solve it in GAMS with the solver CONVERT and its option AmplNL to make a .nl file."),
            new Format("an OSiL file", "osil", "<osil\\b", CONVERT),
            new Format("a QPLIB file", "qplib", "\\A.*\\R[LDCQ][CBMIG][NBLDCQ]\\b.*\\Rm(in|ax)imize", CONVERT),
            new Format("a solution", "sol|mst", "^(Options\\s*$|=obj=)", "Name the model's file."),
            new Format("a list of names", "row|col", "(?!)", "Name the .nl file beside it."));

    private ForeignFiles() {}

    public static InputException refusal(String name, byte[] bytes) {
        String lowerCase = name.toLowerCase(Locale.ROOT);
        String sample = new String(bytes, 0, Math.min(bytes.length, SAMPLE), ISO_8859_1);
        for (Format format : FORMATS) {
            if (lowerCase.matches(".*\\.(" + format.extensions + ")(\\.gz)?")) {
                return refusal(name, format);
            }
        }
        for (Format format : FORMATS) {
            if (Pattern.compile(format.content, Pattern.MULTILINE | Pattern.CASE_INSENSITIVE)
                    .matcher(sample)
                    .find()) {
                return refusal(name, format);
            }
        }
        if (lowerCase.matches(".*\\.(lp|mps|qps)(\\.gz)?")) {
            return new InputException(name + " does not start like an LP file, with Minimize or Maximize, or like an"
                    + " MPS file, with NAME or ROWS. " + Messages.REMEDY);
        }
        return new InputException(
                name + ", line 1: this is not a .nl file, which starts like \"g3 1 1 0\", nor an LP or"
                        + " MPS file. Make one"
                        + " with model.write(\"model.nl\") in Pyomo, write_to_file(model, \"model.nl\") in JuMP"
                        + " or \"write gmodel;\" in AMPL.");
    }

    private static InputException refusal(String name, Format format) {
        return new InputException(
                name + " looks like " + format.what + ", not a .nl, .lp or .mps file. " + format.remedy);
    }
}
