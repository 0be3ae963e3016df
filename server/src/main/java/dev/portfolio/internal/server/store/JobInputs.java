package dev.portfolio.internal.server.store;

import dev.portfolio.internal.model.io.NlSource;
import org.jspecify.annotations.Nullable;

/**
 * The large parts of a job, which are read only to run it.
 *
 * @param model the uncompressed model file
 * @param columns the text of its .col file, or nothing
 * @param rows the text of its .row file, or nothing
 * @param start a value for each variable, NaN where there is none
 */
public record JobInputs(byte[] model, String columns, String rows, double @Nullable [] start) {

    public NlSource source(String name) {
        return NlSource.of(name, model).withNames(columns, rows);
    }
}
