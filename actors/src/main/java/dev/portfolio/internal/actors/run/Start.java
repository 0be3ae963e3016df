package dev.portfolio.internal.actors.run;

import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.model.Model;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The point that a run begins from: the one that the user names, or else the values in the model's file.
 *
 * @param values NaN where none is given
 */
public record Start(Model model, double[] values, boolean fromModelFile) {
    static Optional<Start> of(Request request) {
        Model model = request.model();
        return request.start()
                .map(named -> new Start(model, named, false))
                .or(() -> Optional.of(new Start(model, model.start(), true)))
                .filter(start -> start.given().findAny().isPresent());
    }

    /**
     * Returns the plan that changes are counted from. Values in the file that look like defaults are one only if the user insists.
     * AMPL, which alone writes binary files, leaves the zeros out.
     */
    public static Optional<double[]> reference(Request request, boolean insists) {
        Model model = request.model();
        double[] values = request.reference().or(request::start).orElse(model.start());
        boolean fromModelFile = request.reference().isPresent()
                ? Arrays.equals(values, model.start())
                : request.start().isEmpty();
        boolean byAmpl =
                request.source().header().isPresent() && request.source().bytes()[0] == 'b';
        return Optional.of(new Start(model, values, fromModelFile))
                .filter(start -> start.given().findAny().isPresent() && (insists || !start.isDefault()))
                .map(start -> fromModelFile && byAmpl ? start.filled() : values);
    }

    boolean isWhole() {
        return given().count() == values.length;
    }

    /** Whether the file's values follow a rule, such as "all 0" or "all at the upper bound", and so are nobody's plan. */
    boolean isDefault() {
        return fromModelFile && followsARule(variables(true)) && followsARule(variables(false));
    }

    /** Whether somebody chose the point or its integers. Continuous values alone are mostly a guess for the NLP solver. */
    boolean isPlan() {
        int[] integers = variables(true);
        return !fromModelFile
                || integers.length == 0
                || Arrays.stream(integers).anyMatch(j -> !Double.isNaN(values[j]));
    }

    /** Returns the point with 0, or the bound nearest to it, for what is left out. AMPL leaves the zeros out. */
    double[] filled() {
        return IntStream.range(0, values.length)
                .mapToDouble(j -> Double.isNaN(values[j]) ? clamp(j, 0) : values[j])
                .toArray();
    }

    String describe() {
        return (fromModelFile ? "The start in the model's file" : "The start") + " has values for " + given().count()
                + " of the " + values.length + " variables.";
    }

    /** Any rule but "all 0" shows only on several variables, none of which is left out. */
    private boolean followsARule(int[] kind) {
        if (Arrays.stream(kind).allMatch(j -> Double.isNaN(values[j]) || clamp(j, values[j]) == clamp(j, 0))) {
            return true;
        }
        return kind.length > 1
                && (follows(kind, j -> values[kind[0]])
                        || follows(kind, j -> clamp(j, 1))
                        || follows(kind, j -> model.lower()[j])
                        || follows(kind, j -> model.upper()[j])
                        || follows(kind, j -> (model.lower()[j] + model.upper()[j]) / 2));
    }

    private boolean follows(int[] kind, IntToDoubleFunction rule) {
        return Arrays.stream(kind).allMatch(j -> values[j] == rule.applyAsDouble(j));
    }

    private int[] variables(boolean integer) {
        return IntStream.range(0, values.length)
                .filter(j -> model.integer()[j] == integer)
                .toArray();
    }

    private IntStream given() {
        return IntStream.range(0, values.length).filter(j -> !Double.isNaN(values[j]));
    }

    private double clamp(int j, double value) {
        return Math.max(model.lower()[j], Math.min(model.upper()[j], value));
    }
}
