package dev.portfolio.internal.cli.process;

import dev.portfolio.internal.config.SettingException;
import dev.portfolio.internal.model.InputException;
import java.nio.file.InvalidPathException;
import java.util.concurrent.CompletionException;
import java.util.function.IntSupplier;

/** The exit codes, and what the user reads when a command fails. */
public final class Exit {
    public static final int FOUND = 0;
    public static final int NOT_FOUND = 1;
    public static final int BAD_INPUT = 2;
    public static final int FAILURE = 3;

    private Exit() {}

    /** Runs a command, and turns whatever it throws into a message and an exit code. */
    public static int guard(IntSupplier command) {
        try {
            return command.getAsInt();
        } catch (RuntimeException | Error e) {
            return explain(e);
        }
    }

    /** Tells the user about a failure, and returns its exit code. */
    public static int explain(Throwable failure) {
        if (failure instanceof CompletionException && failure.getCause() != null) {
            return explain(failure.getCause());
        } else if (isBadInput(failure)) {
            complain(String.valueOf(failure.getMessage()));
            return BAD_INPUT;
        } else if (failure instanceof OutOfMemoryError) {
            long megabytes = Runtime.getRuntime().maxMemory() >> 20;
            complain("Out of memory, with a Java heap of " + megabytes + " MB. Allow more, as in"
                    + " PORTFOLIO_JAVA_OPTS=-Xmx" + 2 * megabytes + "m, or use a larger machine.");
        } else {
            complain("Internal error. Please report it, with the model and the lines below.");
            failure.printStackTrace(System.err);
        }
        return FAILURE;
    }

    /** Whether the user can mend a failure by changing the input. */
    public static boolean isBadInput(Throwable failure) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        return cause instanceof InputException
                || cause instanceof SettingException
                || cause instanceof InvalidPathException;
    }

    public static void complain(String message) {
        System.err.println("portfolio: " + message);
    }
}
