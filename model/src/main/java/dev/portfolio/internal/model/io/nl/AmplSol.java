package dev.portfolio.internal.model.io.nl;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.io.text.Numbers;
import dev.portfolio.internal.model.plan.Prices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The text of the .sol files that AMPL, Pyomo and JuMP read. */
public final class AmplSol {
    private static final List<String> USUAL_OPTIONS = List.of("1", "1", "0");

    private AmplSol() {}

    /** There are no values if no point was found. */
    public static String text(Model model, String message, int code, double[] values, Optional<Prices> prices) {
        double[] duals = prices.map(Prices::duals).orElse(new double[0]);
        StringBuilder out = new StringBuilder();
        appendMessage(message, out);
        appendCounts(
                model.options(), model.constraints().size(), duals.length, model.variableCount(), values.length, out);
        for (double[] numbers : List.of(duals, values)) {
            for (double number : numbers) {
                out.append(Numbers.format(number)).append('\n');
            }
        }
        out.append("objno 0 ").append(code).append('\n');
        prices.ifPresent(known -> appendReducedCosts(model, known.reducedCosts(), out));
        return out.toString();
    }

    public static String withoutPoint(Optional<NlHeader> header, String message, int code) {
        StringBuilder out = new StringBuilder();
        appendMessage(message, out);
        header.ifPresentOrElse(
                known -> appendCounts(known.options(), known.constraints(), 0, known.variables(), 0, out),
                () -> appendCounts(USUAL_OPTIONS, 0, 0, 0, 0, out));
        return out.append("objno 0 ").append(code).append('\n').toString();
    }

    /** Whether a real, AMPL's {@code vbtol}, goes with these options of a header. */
    static boolean hasTolerance(List<String> options) {
        return options.size() > 1 && options.get(1).equals("3");
    }

    /** Says what is wrong with the counts of a .sol file, if anything. */
    static Optional<String> mismatch(Model model, long rows, long duals, long variables, long values) {
        if (variables > 0
                && (variables != model.variableCount()
                        || rows != model.constraints().size())) {
            return Optional.of("it is for a model with " + variables + " variables and " + rows + " rows, but this one"
                    + " has " + model.variableCount() + " and "
                    + model.constraints().size()
                    + ". Give a solution of this model.");
        } else if (values == 0) {
            return Optional.of("it holds no point. Give the file of a run that found one.");
        } else if (values != variables || duals < 0 || duals > rows) {
            return Optional.of("it announces " + values + " values and " + duals + " dual values for " + variables
                    + " variables and " + rows + " rows. " + Messages.REMEDY);
        }
        return Optional.empty();
    }

    /** AMPL and Pyomo read {@code rc}. JuMP reads the same numbers, parted by the bound that each belongs to. */
    private static void appendReducedCosts(Model model, double[] costs, StringBuilder out) {
        double[] lower = Arrays.stream(costs)
                .map(cost -> model.flipIfMaximising(cost) > 0 ? cost : 0)
                .toArray();
        double[] upper = Arrays.stream(costs)
                .map(cost -> model.flipIfMaximising(cost) < 0 ? cost : 0)
                .toArray();
        out.append(SolSuffix.ofVariables("rc", costs))
                .append(SolSuffix.ofVariables("lower_bound_duals", lower))
                .append(SolSuffix.ofVariables("upper_bound_duals", upper));
    }

    /**
     * An empty line ends the message, and JuMP stops at one that starts with "Options". JuMP also strips the lines and joins them with
     * nothing between, so each but the last ends with a mark.
     */
    private static void appendMessage(String message, StringBuilder out) {
        List<String> lines = (message.isBlank() ? "Portfolio" : message)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
        for (int k = 0; k < lines.size(); k++) {
            String line = lines.get(k);
            boolean marked = k + 1 == lines.size() || line.matches(".*[.;:]");
            out.append(line.startsWith("Options") ? "- " : "").append(line).append(marked ? "\n" : ";\n");
        }
        out.append('\n');
    }

    private static void appendCounts(
            List<String> stated, int rows, int duals, int variables, int values, StringBuilder out) {
        int given = stated.size() - (hasTolerance(stated) ? 1 : 0);
        List<String> options = given < USUAL_OPTIONS.size() ? USUAL_OPTIONS : stated;
        boolean tolerance = hasTolerance(options);
        int count = options.size() - (tolerance ? 1 : 0);
        out.append("Options\n").append(tolerance ? count + 2 : count).append('\n');
        for (String option : options.subList(0, count)) {
            out.append(option).append('\n');
        }
        out.append(rows).append('\n').append(duals).append('\n');
        out.append(variables).append('\n').append(values).append('\n');
        if (tolerance) {
            out.append(options.get(count)).append('\n');
        }
    }
}
