package dev.portfolio.internal.model.io.nl;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A .col or .row file. One of the wrong length belongs to another model and would mislabel this one, so it is not used.
 *
 * @param count how many names the model needs
 * @param extras how many more may follow: those of defined variables, or of logical constraints and objectives
 * @param madeUp how the name begins that AMPL would make up
 */
public record NameFile(String ending, String text, String noun, int count, List<Integer> extras, String madeUp) {
    public static NameFile columns(NlHeader header, String text) {
        return new NameFile(
                ".col", text, "variables", header.variables(), List.of(0, header.definedVariables()), "_svar[");
    }

    public static NameFile rows(NlHeader header, String text) {
        int logical = header.logicalConstraints();
        // A model without an objective may be given an empty one on its way to the file.
        List<Integer> extras = List.of(logical, logical + Math.max(1, header.objectives()));
        return new NameFile(".row", text, "rows", header.constraints(), extras, "_scon[");
    }

    /** Returns a name for each variable or row, or none at all. A blank line stands for a made-up name. */
    List<String> names() {
        List<String> lines = lines();
        return IntStream.range(0, fits(lines.size()) ? count : 0)
                .mapToObj(k -> lines.get(k).isEmpty() ? madeUp + (k + 1) + "]" : lines.get(k))
                .toList();
    }

    public Optional<String> warning(String stem) {
        int length = lines().size();
        return length == 0 || fits(length)
                ? Optional.empty()
                : Optional.of(stem + ending + " has " + length + (length == 1 ? " name" : " names")
                        + ", but the model has " + count + " " + noun
                        + ", so it is not used. Write it again together with the .nl file.");
    }

    /** Blank lines count only if the names alone are too few. */
    List<String> lines() {
        List<String> all = text.stripTrailing().lines().map(String::strip).toList();
        List<String> filled = all.stream().filter(line -> !line.isEmpty()).toList();
        return !fits(filled.size()) && fits(all.size()) ? all : filled;
    }

    private boolean fits(int length) {
        return extras.contains(length - count);
    }
}
