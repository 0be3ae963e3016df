package dev.portfolio.internal.server.commands;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The files of {@code submit --wait}, under the rules of {@code run}: no output replaces an input, no old file passes
 * for this job's, and only a solution replaces the start.
 *
 * @param byFormat has a .sol file
 */
record WaitingFiles(Map<String, Path> byFormat, @Nullable Path start) {

    void requireUsable(List<Path> inputs) {
        List<Path> taken = new ArrayList<>(inputs);
        for (Path output : byFormat.values()) {
            if (!isStream(output) && taken.stream().anyMatch(other -> TextFiles.isSame(other, output))) {
                throw new InputException("Writing " + output
                        + " would replace a file that this job reads or writes. Name another file.");
            }
            TextFiles.requireWritable(output);
            taken.add(output);
        }
    }

    /** Returns the files of a pool's runners-up: {@code x.2.sol}, {@code x.3.sol} and so on. */
    List<Path> alternatives(int pool) {
        Path sol = byFormat.get(JobFiles.SOL);
        return sol == null || isStream(sol)
                ? List.of()
                : IntStream.rangeClosed(2, pool)
                        .mapToObj(rank -> Path.of(sol.toString().replaceFirst("(\\.sol)?$", "." + rank + ".sol")))
                        .toList();
    }

    /** Has an old .sol file say that the job is not finished, and removes the others. */
    void discardStale(String unfinishedSol, int pool) {
        byFormat.forEach((format, file) -> discard(file, format.equals(JobFiles.SOL) ? unfinishedSol : ""));
        alternatives(pool).forEach(file -> discard(file, ""));
    }

    private void discard(Path file, String text) {
        if (!Files.isRegularFile(file) || isStream(file) || isStart(file)) {
            return;
        }
        try {
            if (text.isEmpty() && !Files.isSymbolicLink(file)) {
                Files.delete(file);
            } else {
                TextFiles.write(file, text);
            }
        } catch (IOException e) {
            throw new InputException("Cannot replace " + file + ". Remove it, or name another file.", e);
        }
    }

    boolean isStart(Path file) {
        return start != null && TextFiles.isSame(start, file);
    }

    private static boolean isStream(Path file) {
        return file.toString().equals("-") || TextFiles.isDevice(file);
    }
}
