package dev.portfolio.internal.model.io.solution;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The listings in which solvers print a solution: a block of lines for the variables, among others for the rows. */
public final class SolverListing {
    /**
     * @param mark a line that only this solver writes
     * @param opening the line after which the variables come
     * @param closing a line that ends them
     * @param entry has the groups {@code name} and {@code value}; the name of a numbered layout counts the variables from 1
     * @param sparse whether a variable that is left out is 0
     */
    private record Layout(
            Pattern mark, Pattern opening, Pattern closing, Pattern entry, boolean sparse, boolean numbered) {
        static Layout of(String mark, String opening, String closing, String entry, boolean sparse) {
            return new Layout(
                    Pattern.compile(mark),
                    Pattern.compile(opening),
                    Pattern.compile(closing),
                    Pattern.compile(entry),
                    sparse,
                    false);
        }

        Layout byNumber() {
            return new Layout(mark, opening, closing, entry, sparse, true);
        }
    }

    private static final String NAME = "(?<name>\\S+)\\s+";
    private static final String VALUE = "(?<value>[-+]?[.\\d]\\S*)";
    private static final String MORE = "(\\s.*)?";
    private static final String NEVER = "(?!)";

    private static final String CBC_STATUS =
            "(Optimal|Stopped|Infeasible|Integer infeasible|Unbounded|Status unknown).* - objective value.*";
    private static final Layout CBC =
            Layout.of(CBC_STATUS, CBC_STATUS, NEVER, "(\\*\\*\\s*)?(?<index>\\d+)\\s+" + NAME + VALUE + MORE, true);

    private static final String GLPK_COLUMNS = "No\\.\\s+Column name.*";
    private static final Layout GLPK = Layout.of(
            GLPK_COLUMNS, GLPK_COLUMNS, "", "\\d+\\s+" + NAME + "((\\*|B|N[LUFS])\\s+)?" + VALUE + MORE, false);

    private static final String HIGHS_COLUMNS = "Index\\s+Status\\s+Lower\\s+Upper\\s+Primal.*";
    private static final String LP_SOLVE_COLUMNS = "Actual values of the variables.*";

    private static final List<Layout> LAYOUTS = List.of(
            CBC,
            GLPK,
            // GLPK's plain form: of a basis, and of any other solution.
            Layout.of("s bas \\d+ \\d+ .*", "s .*", "e o f", "j " + NAME + "\\w\\s+" + VALUE + MORE, false)
                    .byNumber(),
            Layout.of("s (mip|ipt) \\d+ \\d+ .*", "s .*", "e o f", "j " + NAME + VALUE + MORE, false)
                    .byNumber(),
            Layout.of(
                    HIGHS_COLUMNS,
                    HIGHS_COLUMNS,
                    "Rows",
                    "\\d+\\s+([A-Z]{2}\\s+)?\\S+\\s+\\S+\\s+" + VALUE + "\\s(.*\\s)?(?<name>\\S+)",
                    false),
            Layout.of(LP_SOLVE_COLUMNS, LP_SOLVE_COLUMNS, "", NAME + VALUE, true),
            // Mosek.
            Layout.of(
                    "PROBLEM STATUS\\s*:.*",
                    "VARIABLES",
                    "[A-Z ]+ (VARIABLES|CONSTRAINTS)",
                    "\\d+\\s+" + NAME + "\\S\\S\\s+" + VALUE + MORE,
                    false),
            // Xpress: its printed listing, and its .asc file.
            Layout.of(
                    "Columns Section",
                    "Columns Section",
                    NEVER,
                    "C\\s+\\d+\\s+" + NAME + "\\S\\S\\s+" + VALUE + MORE,
                    false),
            Layout.of(
                    "\\d+,\\s*\"[^\"]*\",\\s*\"C\",.*",
                    NEVER,
                    NEVER,
                    "\\d+,\\s*\"(?<name>[^\"]*)\",\\s*\"C\",\\s*\"\\w+\",\\s*(?<value>[^,]+).*",
                    false),
            // Xpress's .slx file, and the .mst file of older CPLEX.
            Layout.of("ENDATA", "NAME(\\s.*)?", "ENDATA", "(C\\s+)?" + NAME + VALUE, false));

    private static final Pattern NO_POINT = Pattern.compile(
            "(?i)(c )?Status:\\s+(INTEGER (EMPTY|UNDEFINED)|UNDEFINED)|(This|The) problem is (infeasible|unbounded)|s mip \\d+ \\d+ [un] .*");

    private SolverListing() {}

    /** Takes stripped lines, and returns empty if they are no such listing. */
    public static Optional<SavedPoint> read(String file, List<String> lines, Model model) {
        if (lines.stream().anyMatch(NO_POINT.asMatchPredicate())) {
            throw new InputException(file + " holds no point. Give the file of a run that found one.");
        }
        return LAYOUTS.stream()
                .filter(layout -> lines.stream().anyMatch(layout.mark.asMatchPredicate()))
                .findFirst()
                .map(layout -> read(file, lines, model, layout));
    }

    private static SavedPoint read(String file, List<String> lines, Model model, Layout layout) {
        NamedValues values = new NamedValues(file, model);
        int count = 0;
        for (int k = layout.equals(CBC) ? firstColumnOfCbc(lines) : firstAfter(layout.opening, lines);
                k < lines.size();
                k++) {
            String line = lines.get(k);
            if (count > 0 && layout.closing.matcher(line).matches()) {
                if (lines.subList(k, lines.size()).stream().anyMatch(layout.opening.asMatchPredicate())
                        && !layout.closing.pattern().equals("Rows")) {
                    values.warn(file + " holds several solutions. The first is used.");
                }
                break;
            } else if (layout.equals(GLPK) && line.matches("\\d+\\s+\\S+") && k + 1 < lines.size()) {
                // A long name has a line to itself.
                line += " " + lines.get(++k);
            }
            Matcher entry = layout.entry.matcher(line);
            if (entry.matches()) {
                String name = entry.group("name").strip();
                values.add(k + 1, layout.numbered ? "_svar[" + name + "]" : name, entry.group("value"));
                count++;
            } else if (layout.sparse && !line.isEmpty()) {
                throw values.error(k + 1, "expected a variable and its value. Copy or write the file again.");
            }
        }
        if (layout.numbered && count != model.variableCount()) {
            throw values.error(
                    NamedValues.NO_LINE,
                    "it lists " + count + " variables by number, but the model has " + model.variableCount()
                            + ". Give a solution of this model.");
        }
        return layout.sparse ? values.withZeroForTheRest() : values.point();
    }

    private static int firstAfter(Pattern opening, List<String> lines) {
        for (int k = 0; k < lines.size(); k++) {
            if (opening.matcher(lines.get(k)).matches()) {
                return k + 1;
            }
        }
        return 0;
    }

    /** If the rows are listed too they come first, and the count then begins again. */
    private static int firstColumnOfCbc(List<String> lines) {
        int first = firstAfter(CBC.opening, lines);
        double previous = -1;
        for (int k = first; k < lines.size(); k++) {
            Matcher entry = CBC.entry.matcher(lines.get(k));
            if (entry.matches()) {
                double index = Double.parseDouble(entry.group("index"));
                if (index == 0 && previous >= 0) {
                    return k;
                }
                previous = index;
            }
        }
        return first;
    }
}
