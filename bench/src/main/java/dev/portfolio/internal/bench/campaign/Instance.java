package dev.portfolio.internal.bench.campaign;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.ModelFormat;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A model's file, and the name under which references and results know it. */
public record Instance(String name, Path file) {
    /** Finds the models, by name, in folders (at any depth), model files and .txt lists of either. */
    public static List<Instance> find(List<Path> paths) {
        Map<String, Instance> found = new TreeMap<>();
        for (Path file : paths.stream().flatMap(Instance::expand).toList()) {
            Instance instance = new Instance(nameOf(String.valueOf(file.getFileName())), file);
            Instance other = found.putIfAbsent(instance.name, instance);
            if (other != null && !other.location().equals(instance.location())) {
                throw new InputException(other.file + " and " + file + " would both be listed as " + instance.name
                        + ". Rename one, or leave it out.");
            }
        }
        if (found.isEmpty()) {
            throw new InputException("There is no .nl, .lp or .mps file in " + paths + ". Name a folder of models.");
        }
        return List.copyOf(found.values());
    }

    /** Keeps the models that are named, or that belong to a set that is named. */
    public static List<Instance> select(List<Instance> instances, List<String> wanted, References references) {
        for (String word : wanted) {
            if (instances.stream().noneMatch(instance -> instance.matches(word, references))) {
                String sets = references.setNames().isEmpty()
                        ? "Sets come from the column \"sets\" of --reference."
                        : "The sets are " + String.join(", ", references.setNames()) + ".";
                throw new InputException("None of the models is named \"" + word + "\" or is in such a set. " + sets);
            }
        }
        return instances.stream()
                .filter(instance ->
                        wanted.isEmpty() || wanted.stream().anyMatch(word -> instance.matches(word, references)))
                .toList();
    }

    static String nameOf(String fileName) {
        return ModelFormat.stem(fileName);
    }

    private boolean matches(String word, References references) {
        return name.equals(word) || references.setsOf(name).contains(word);
    }

    /** A model and its compressed copy beside it are one model. */
    private String location() {
        return nameOf(file.toAbsolutePath().normalize().toString());
    }

    private static Stream<Path> expand(Path path) {
        if (!path.toString().endsWith(".txt")) {
            return modelsAt(path);
        }
        return TextFiles.read(path)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .map(path::resolveSibling)
                .flatMap(Instance::modelsAt);
    }

    private static Stream<Path> modelsAt(Path path) {
        if (!Files.exists(path)) {
            throw new InputException("There is no file or folder " + path + ". Check the path.");
        }
        if (!Files.isDirectory(path)) {
            return Stream.of(path);
        }
        try (Stream<Path> files = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
            return files
                    .filter(file -> ModelFormat.isModelName(file.toString()) && !Files.isDirectory(file))
                    .sorted()
                    .toList()
                    .stream();
        } catch (IOException | UncheckedIOException e) {
            throw new InputException("Cannot list " + path + " (" + e.getMessage() + "). Check its permissions.", e);
        }
    }
}
