package dev.portfolio.internal.cli.search;

import dev.portfolio.internal.cli.log.LogFormat;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.model.io.ModelFormat;
import java.nio.file.Path;
import java.util.Optional;

/**
 * What the user has asked of one search, on the command line or through the AMPL protocol.
 *
 * @param config the file that some of the settings came from
 * @param solutionStub how the names of the pool's files begin, if they are to follow AMPL's convention
 * @param csv the table of the variables
 * @param rows the table of the rows
 */
public record SearchOrder(
        Path model,
        Settings settings,
        Optional<Path> config,
        Optional<Path> start,
        Optional<Path> sol,
        Optional<Path> solutionStub,
        Optional<Path> json,
        Optional<Path> csv,
        Optional<Path> rows,
        Optional<Path> report,
        LogFormat log) {

    /** Returns a model file's name without endings such as {@code .nl} and {@code .gz}. */
    public static String stem(Path model) {
        return ModelFormat.stem(String.valueOf(model.getFileName()));
    }
}
