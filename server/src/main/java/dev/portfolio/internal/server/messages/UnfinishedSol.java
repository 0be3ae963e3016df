package dev.portfolio.internal.server.messages;

/** What a .sol file says while its job has neither a solution nor a verdict. */
public final class UnfinishedSol {
    public static final String MESSAGE = "Portfolio: search not finished, no feasible solution";
    public static final int CODE = 470;

    private UnfinishedSol() {}
}
