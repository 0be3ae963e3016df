package dev.portfolio.internal.server.messages;

import java.io.PrintWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** The operator's log: one line for each thing that happens. */
public record Log(PrintWriter out) {

    public void note(String text) {
        out.println(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + printable(text));
        out.flush();
    }

    /** For a failure that nobody foresaw, which is a bug. */
    public void bug(String during, Throwable failure) {
        note("Internal error while " + during + ":");
        failure.printStackTrace(out);
        out.flush();
    }

    /** Names and messages come from submitters, and must not forge a line or steer a terminal. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }
}
