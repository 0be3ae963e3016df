package dev.portfolio.internal.engine;

import dev.portfolio.internal.model.io.text.Numbers;
import java.util.Optional;

/**
 * AMPL's result code and the words that go with it. The codes 400 to 449 come with a feasible point and 470 to 499
 * without one, and JuMP looks for the exact words "time limit, feasible solution".
 */
public record SolStatus(int code, String words) {
    public static final SolStatus SEARCHING = new SolStatus(470, "search not finished, no feasible solution");
    public static final SolStatus IMPROVING = new SolStatus(400, "search not finished, feasible solution");
    public static final SolStatus ALTERNATIVE = new SolStatus(400, "member of the pool, feasible solution");

    public static SolStatus of(Result result) {
        SolStatus status =
                switch (result.status()) {
                    case OPTIMAL -> new SolStatus(0, "optimal solution");
                    case INFEASIBLE -> new SolStatus(200, "infeasible problem");
                    case UNBOUNDED -> new SolStatus(300, "unbounded problem");
                    case FEASIBLE -> stopped(result, true);
                    case UNKNOWN -> stopped(result, false);
                };
        return result.detail().isEmpty() ? status : new SolStatus(status.code, status.words + "\n" + result.detail());
    }

    private static SolStatus stopped(Result result, boolean found) {
        SolStatus cause =
                switch (result.reason()) {
                    case TIME -> new SolStatus(found ? 402 : 472, "time limit");
                    case WORK -> new SolStatus(found ? 405 : 475, "work limit");
                    case INTERRUPTED -> new SolStatus(found ? 401 : 471, "interrupted");
                    case FAILED -> new SolStatus(found ? 420 : 500, "failure");
                    case TARGET -> new SolStatus(found ? 406 : 470, "target reached");
                    case GAP -> new SolStatus(found ? 400 : 470, "gap reached");
                    case STALL -> new SolStatus(found ? 400 : 470, "no further progress");
                    case EXHAUSTED, OPTIMAL, INFEASIBLE, UNBOUNDED ->
                        new SolStatus(found ? 400 : 470, "nothing left to try");
                };
        return new SolStatus(cause.code, cause.words + (found ? ", feasible solution" : ", no feasible solution"));
    }

    /** Returns the words behind the name of the solver, with the objective. */
    public String message(String solver, Optional<Incumbent> solution) {
        String objective = solution.map(best -> "; objective " + Numbers.format(best.objective()))
                .orElse("");
        return solver + ": " + words.replaceFirst("(?m)$", objective);
    }
}
