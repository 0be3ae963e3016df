package dev.portfolio.internal.cli.process;

import dev.portfolio.internal.engine.Provenance;

/** The product's version. */
public final class Version {
    private Version() {}

    /** Returns how the messages of the AMPL protocol begin. */
    public static String solverName() {
        return "Portfolio " + number();
    }

    public static String number() {
        return Provenance.RELEASE;
    }
}
