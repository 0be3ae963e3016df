package dev.portfolio.internal.solvers.dispatch;

import dev.portfolio.internal.solvers.nlp.Fallback;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import dev.portfolio.internal.solvers.nlp.interior.InteriorPoint;
import dev.portfolio.internal.solvers.nlp.ipopt.Ipopt;

/** Makes NLP solvers. */
public final class NlpSolvers {
    /** Which method solves NLPs. */
    public enum Engine {
        /** The fast path, and Ipopt where that fails. */
        AUTO,
        /** The embedded interior-point method alone. */
        FAST,
        IPOPT
    }

    private NlpSolvers() {}

    /** Returns a solver for one thread. No library is loaded until a solve needs it. */
    public static NlpSolver create(Engine engine) {
        return switch (engine) {
            case AUTO -> new Fallback(new InteriorPoint(), new Ipopt(), Ipopt::loads);
            case FAST -> new InteriorPoint();
            case IPOPT -> new Ipopt();
        };
    }
}
