package dev.portfolio.internal.model.io.text;

import dev.portfolio.internal.model.InputException;
import java.util.function.Consumer;

/**
 * What a reader is given.
 *
 * @param name the file's, for messages
 * @param objective the one to read, as AMPL's {@code objno} counts: 1 is the first, and 0 is none
 * @param warnings hears a sentence on whatever is passed over, or read in a way on which solvers disagree
 */
public record ModelInput(
        String name, byte[] bytes, int objective, String columnText, String rowText, Consumer<String> warnings) {
    /** Takes {@link Integer#MAX_VALUE} while the number of objectives is unknown. */
    public void requireObjectiveAmong(int count) {
        if (objective < 0 || objective > Math.max(1, count)) {
            String has = count == Integer.MAX_VALUE ? "" : ": it has " + count;
            throw new InputException(
                    name + " has no objective number " + objective + has + ". Count from 1, or give 0 for none.");
        }
    }
}
