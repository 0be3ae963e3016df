package dev.portfolio.internal.cli.process;

import java.util.Objects;

/** The product's version, which the build writes into the jar's manifest. */
public final class Version {
    private Version() {}

    /** Returns how the messages of the AMPL protocol begin. */
    public static String solverName() {
        return "Portfolio " + number();
    }

    public static String number() {
        return Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "unreleased");
    }
}
