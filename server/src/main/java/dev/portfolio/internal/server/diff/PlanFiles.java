package dev.portfolio.internal.server.diff;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.PointFiles;
import dev.portfolio.internal.model.io.solution.ImpliedModel;
import dev.portfolio.internal.model.io.solution.SavedPoint;
import dev.portfolio.internal.model.io.text.TextFiles;
import dev.portfolio.internal.model.util.NamePatterns;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Solution files as plans. */
public final class PlanFiles {
    private PlanFiles() {}

    /** Returns the model that lies beside a file under its stem, as {@code plan.nl} does for {@code plan.2.sol}. */
    public static Optional<Model> modelBeside(Path file) {
        String stem = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*(\\.gz)?$", "");
        return Stream.of(stem, stem.replaceFirst("\\.\\d+$", ""))
                .flatMap(each -> Stream.of(each + ".nl", each + ".lp", each + ".mps"))
                .flatMap(each -> Stream.of(each, each + ".gz"))
                .map(file::resolveSibling)
                .filter(Files::isRegularFile)
                .findFirst()
                .map(model -> NlSource.read(model).parse());
    }

    public static Plan read(Path file, Model model, Consumer<String> warnings) {
        SavedPoint saved = PointFiles.read(file, model);
        saved.warnings().forEach(warnings);
        double objective = Arrays.stream(saved.values()).anyMatch(Double::isNaN)
                ? Double.NaN
                : model.flipIfMaximising(
                        new Checker(model).checkUnrounded(saved.values()).objective());
        return Plan.of(file.toString(), model, saved.values(), Double.isFinite(objective) ? objective : null);
    }

    /** Reads two files by the names in them. A family of variables passes for integers if all its values in both are whole. */
    public static List<Plan> readWithoutModel(Path first, Path second) {
        List<Plan> plans = List.of(readBeside(first, second), readBeside(second, first));
        Set<String> fractional = plans.stream()
                .flatMap(plan -> plan.values().stream()
                        .filter(each -> each.value() != Math.rint(each.value()))
                        .map(each -> family(plan, each)))
                .collect(Collectors.toSet());
        return plans.stream()
                .map(plan -> new Plan(
                        plan.label(),
                        null,
                        plan.named(),
                        plan.values().stream()
                                .map(each -> new Plan.Value(
                                        each.name(), !fractional.contains(family(plan, each)), each.value()))
                                .toList()))
                .toList();
    }

    private static String family(Plan plan, Plan.Value value) {
        return plan.named() ? NamePatterns.family(value.name()) : value.name();
    }

    private static Plan readBeside(Path file, Path other) {
        byte[] content = TextFiles.readBytes(file);
        Model implied = ImpliedModel.of(file.toString(), content, TextFiles.readBytes(other));
        return Plan.of(
                file.toString(),
                implied,
                PointFiles.parse(file.toString(), content, implied).values(),
                null);
    }
}
