package dev.portfolio.internal.model.io.solution;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.io.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The solution files of SCIP, Gurobi, HiGHS and MIPLIB, in which a variable that is left out is 0. */
public final class SolverSolution {
    private static final Pattern HEADING = Pattern.compile(
            "(?i)(solution status:|objective value:|=obj=|#\\s*objective value\\s*=|#\\s*solution for model).*");
    private static final Pattern NO_POINT = Pattern.compile("no solution available|=infeas=");
    private static final Pattern COST = Pattern.compile("\\s\\(obj:[^()]*\\)$");

    /** Without a .col file, SCIP names a variable by its kind and its place in the .nl file. */
    private static final Pattern MADE_UP_NAME = Pattern.compile("[xbi](\\d{1,9})");

    private static final List<String> SCIPS_OWN = List.of("nlobjvar", "objconstant", "quadobjvar", "qmatrixvar");
    private static final String SCIPS_SLACK = "indslack_";

    private SolverSolution() {}

    /** Writes MIPLIB's form, the only one that both SCIP and HiGHS read. HiGHS allows no comment in it. */
    public static String text(Model model, double[] point) {
        StringBuilder out = new StringBuilder("=obj= ");
        out.append(Numbers.format(Term.of(model.objective()).value(point))).append('\n');
        for (int j = 0; j < point.length; j++) {
            out.append(model.variableName(j))
                    .append(' ')
                    .append(Numbers.format(point[j]))
                    .append('\n');
        }
        return out.toString();
    }

    /** Says, in SCIP's form, why there is no point. */
    public static String textWithoutPoint(String message) {
        return "solution status: " + message.strip().replaceAll("\\s*\\R\\s*", "; ") + "\nno solution available\n";
    }

    /** Turns a solution file of HiGHS into one of MIPLIB, line for line, and leaves any other as it is. */
    public static List<String> withoutHighsSections(List<String> lines) {
        if (!lines.get(0).equals("Model status")) {
            return lines;
        }
        List<String> kept = new ArrayList<>();
        boolean inside = false;
        for (String line : lines) {
            if (inside && (line.isEmpty() || line.startsWith("# "))) {
                break;
            }
            // In the sparse style, the variable's number comes last.
            kept.add(inside ? line.replaceFirst("^(\\S+ \\S+) \\d+$", "$1") : "");
            inside |= line.startsWith("# Columns");
        }
        kept.set(0, inside ? "=obj=" : "no solution available");
        return kept;
    }

    /** A table may have such a heading for its title, so all the other lines must fit too. Takes stripped lines. */
    public static boolean recognises(List<String> lines) {
        return lines.stream()
                        .anyMatch(line -> isHeading(line) || COST.matcher(line).find())
                && lines.stream().allMatch(line -> !isEntry(line) || hasValue(withoutCost(line)));
    }

    public static SavedPoint read(String file, List<String> lines, Model model) {
        NamedValues values = new NamedValues(file, model);
        boolean scip = lines.stream().anyMatch(line -> line.startsWith("objective value:"));
        if (lines.stream().anyMatch(line -> NO_POINT.matcher(line).matches())) {
            throw new InputException(file + " holds no point. Give the file of a run that found one.");
        }
        for (int k = 0; k < lines.size(); k++) {
            if (isEntry(lines.get(k)) || isVariableLikeAComment(lines.get(k), values)) {
                String entry = withoutCost(lines.get(k));
                String name = entry.substring(0, lastBlank(entry)).strip();
                Matcher madeUp = MADE_UP_NAME.matcher(name);
                if (scip && model.variableNames().isEmpty() && madeUp.matches()) {
                    name = model.variableName(Integer.parseInt(madeUp.group(1)));
                }
                if (values.isVariable(name) || !(SCIPS_OWN.contains(name) || name.startsWith(SCIPS_SLACK))) {
                    values.add(k + 1, name, entry.substring(lastBlank(entry) + 1));
                }
            }
        }
        return values.withZeroForTheRest();
    }

    private static boolean isVariableLikeAComment(String line, NamedValues values) {
        return line.startsWith("#")
                && hasValue(line)
                && values.isVariable(line.substring(0, lastBlank(line)).strip());
    }

    private static boolean isHeading(String line) {
        return HEADING.matcher(line).matches() || NO_POINT.matcher(line).matches();
    }

    private static boolean isEntry(String line) {
        return !line.isEmpty() && !line.startsWith("#") && !isHeading(line);
    }

    private static boolean hasValue(String entry) {
        int blank = lastBlank(entry);
        return blank > 0
                && !entry.substring(0, blank).strip().matches(".*[,;=]")
                && SavedNumbers.isNumber(entry.substring(blank + 1));
    }

    private static String withoutCost(String line) {
        return COST.matcher(line).replaceFirst("").strip();
    }

    private static int lastBlank(String entry) {
        return Math.max(entry.lastIndexOf(' '), entry.lastIndexOf('\t'));
    }
}
