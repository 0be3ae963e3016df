package dev.portfolio.internal.server.messages;

/** A request that the daemon turns down for a reason other than bad input. The message is for the user. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;

    public Refusal(int status, String message) {
        super(message);
        this.status = status;
    }

    public static Refusal noSuchJob(String id) {
        return new Refusal(404, "There is no job \"" + id + "\". \"portfolio jobs\" lists them all.");
    }

    /** The HTTP status. */
    public int status() {
        return status;
    }
}
