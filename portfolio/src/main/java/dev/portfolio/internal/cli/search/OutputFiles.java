package dev.portfolio.internal.cli.search;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.nio.file.Path;
import java.util.List;

/** Keeps a command's output from replacing its input. */
public final class OutputFiles {
    private OutputFiles() {}

    /** Returns a model's file and those of its names. */
    public static List<Path> readWith(Path model) {
        String stem = SearchOrder.stem(model);
        return List.of(model, model.resolveSibling(stem + ".col"), model.resolveSibling(stem + ".row"));
    }

    /** Fails now if a file could not be written later, or is one of those that are taken. */
    public static void requireFree(Path file, List<Path> taken) {
        if (!TextFiles.isDevice(file) && taken.stream().anyMatch(other -> TextFiles.isSame(file, other))) {
            throw new InputException(
                    "Writing " + file + " would replace a file that this run reads or writes. Name another file.");
        }
        TextFiles.requireWritable(file);
    }
}
