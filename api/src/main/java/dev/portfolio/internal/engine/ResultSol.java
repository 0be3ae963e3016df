package dev.portfolio.internal.engine;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.SolFile;
import dev.portfolio.internal.model.io.nl.SolSuffix;
import dev.portfolio.internal.model.io.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The .sol form of a result.
 *
 * @param solver how the message begins, such as "Portfolio 1.0.0"
 */
public record ResultSol(String solver, SolStatus status, Result result) {
    public ResultSol(String solver, Result result) {
        this(solver, SolStatus.of(result), result);
    }

    /** Returns the message that a modelling language shows. Its first line has the verdict and the objective. */
    public String message() {
        List<String> lines = new ArrayList<>(List.of(status.message(solver, result.best())));
        result.bound()
                .ifPresent(bound -> lines.add("bound " + Numbers.format(bound)
                        + result.gap().stream()
                                .mapToObj(gap -> ", gap " + Numbers.format(gap))
                                .findFirst()
                                .orElse("")));
        result.noteOnPrices().ifPresent(lines::add);
        if (result.needsExplaining()) {
            lines.add("To see which rows conflict, run \"portfolio explain\" on the model's file.");
        }
        return String.join("\n", lines);
    }

    /**
     * Returns the file, with the duals, and with the bound and the gap in the suffixes that AMPL's own drivers use.
     *
     * @param objno the number of the model's objective in its file, from 1; 0 if it has none
     */
    public String text(Model model, int objno) {
        StringBuilder text = new StringBuilder(
                SolFile.text(model, message(), status.code(), result.best().map(Incumbent::point), result.prices()));
        if (objno > 0 && !model.answersByName()) {
            figures()
                    .forEach((name, value) -> text.append(SolSuffix.ofObjective(name, objno - 1, value))
                            .append(SolSuffix.ofProblem(name, value)));
        }
        return text.toString();
    }

    /** Without a point, clients read no suffix. */
    private Map<String, Double> figures() {
        Map<String, Double> figures = new TreeMap<>();
        Optional<Incumbent> best = result.best();
        if (best.isPresent() && result.bound().isPresent()) {
            figures.put("bestbound", result.bound().getAsDouble());
            figures.put(
                    "absmipgap",
                    Math.abs(best.get().objective() - result.bound().getAsDouble()));
            figures.put("relmipgap", result.gap().orElseThrow());
        }
        return figures;
    }
}
