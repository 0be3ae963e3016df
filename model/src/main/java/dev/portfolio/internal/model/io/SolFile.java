package dev.portfolio.internal.model.io;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.nl.AmplSol;
import dev.portfolio.internal.model.io.nl.NlHeader;
import dev.portfolio.internal.model.io.solution.SolverSolution;
import dev.portfolio.internal.model.io.text.TextFiles;
import dev.portfolio.internal.model.plan.Prices;
import java.nio.file.Path;
import java.util.Optional;

/** Writes the .sol files that AMPL, Pyomo and JuMP read or, for an LP or MPS model, other solvers, and reads points. */
public final class SolFile {
    private SolFile() {}

    /** Replaces a file by the {@link #text}, in one step. */
    public static void write(Path file, Model model, String message, int code, Optional<double[]> point) {
        TextFiles.write(file, text(model, message, code, point));
    }

    /** Returns a .sol file, with AMPL's result code, such as 402 for a feasible point at the time limit. */
    public static String text(Model model, String message, int code, Optional<double[]> point) {
        return text(model, message, code, point, Optional.empty());
    }

    /** Like the other {@code text}, with the rows' duals, and the reduced costs as the suffix {@code rc}. */
    public static String text(
            Model model, String message, int code, Optional<double[]> point, Optional<Prices> prices) {
        double[] values = point.orElse(new double[0]);
        if (point.isPresent() && values.length != model.variableCount()) {
            throw new IllegalArgumentException(values.length + " values for " + model.variableCount() + " variables");
        }
        if (model.answersByName()) {
            return point.isPresent() ? SolverSolution.text(model, values) : SolverSolution.textWithoutPoint(message);
        }
        return AmplSol.text(model, message, code, values, prices);
    }

    /** Returns a .sol file without a point, for a model that has not been parsed. */
    public static String text(NlSource source, String message, int code) {
        return source.format() == ModelFormat.NL
                ? text(source.header(), message, code)
                : SolverSolution.textWithoutPoint(message);
    }

    /** Returns a .sol file without a point, for a model of which at most the header has been read. */
    public static String text(Optional<NlHeader> header, String message, int code) {
        return AmplSol.withoutPoint(header, message, code);
    }

    /** Reads a value for every variable, from a file of any kind that {@link PointFiles} takes. */
    public static double[] read(Path file, Model model) {
        return PointFiles.read(file, model).whole(file.toString(), model);
    }
}
