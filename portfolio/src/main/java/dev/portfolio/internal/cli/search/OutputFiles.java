package dev.portfolio.internal.cli.search;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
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
        if (!isDevice(file) && taken.stream().anyMatch(other -> isSame(file, other))) {
            throw new InputException(
                    "Writing " + file + " would replace a file that this run reads or writes. Name another file.");
        }
        TextFiles.requireWritable(file);
    }

    /** Standard output counts as one even when it has been sent to a file. */
    static boolean isDevice(Path file) {
        return file.toString().matches("/dev/(std|fd/).*")
                || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file));
    }

    static boolean isSame(Path one, Path other) {
        try {
            return Files.isSameFile(one, other);
        } catch (IOException notBothThere) {
            return one.toAbsolutePath()
                    .normalize()
                    .equals(other.toAbsolutePath().normalize());
        }
    }
}
