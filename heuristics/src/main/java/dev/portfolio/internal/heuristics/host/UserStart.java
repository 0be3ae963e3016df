package dev.portfolio.internal.heuristics.host;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.dive.Dive;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.io.text.Numbers;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns a partial or infeasible start into a solution, keeping as many of its integers as can be kept. The solve with
 * the start's own integers may take all the time there is, since nothing else is as likely to pay. Dives get a share.
 */
final class UserStart {
    /** A dive after the first rounds at random and owes little to the start, so it is made only for want of a solution. */
    private static final int DIVES = 5;

    private static final double DIVING_SHARE = 0.25;

    /**
     * A start without integers is mostly a modeller's guess, which the heuristics begin from anyway. It is completed only where a
     * solve takes no longer than this, and then within {@link #LEAST_DIVING_SECONDS}.
     */
    private static final double LONGEST_SOLVE_FOR_A_GUESS = 0.06;

    /** Enough for a small model, in a worker whose code is still cold. */
    private static final double LEAST_DIVING_SECONDS = 2;

    private final Context context;
    private final Problem problem;
    private final double[] start;
    private final double[] rounded;
    private final int[] givenIntegers;
    private final boolean hasAllIntegers;

    private UserStart(Context context, double[] start) {
        this.context = context;
        this.start = start;
        problem = context.problem();
        rounded = problem.round(start);
        int[] integers = context.structure().integers();
        givenIntegers = given(Arrays.stream(integers));
        hasAllIntegers = givenIntegers.length == integers.length;
    }

    /** Returns a sentence for the log on how it went. */
    static String complete(Context context, double[] start, Deadline deadline) {
        UserStart given = new UserStart(context, start);
        if (given.givenIntegers.length > 0 || given.hasAllIntegers) {
            return given.complete(false, deadline);
        } else if (context.solvers().typicalSeconds(context.problem()) > LONGEST_SOLVE_FOR_A_GUESS) {
            return "The start has no value for any integer, so it only guides the first solves.";
        }
        return given.complete(true, Deadline.after(LEAST_DIVING_SECONDS, deadline::expired));
    }

    private String complete(boolean guess, Deadline deadline) {
        // Integers that are left out count as 0 here, which is what AMPL means by leaving them out.
        Optional<Solution> direct = context.completer().polish(rounded, deadline);

        Deadline diving = deadline.within(Math.max(LEAST_DIVING_SECONDS, DIVING_SHARE * deadline.secondsLeft()));
        Optional<Solution> kept = hasAllIntegers && direct.isPresent()
                ? direct
                : Stream.concat(direct.stream(), diveAroundWhatIsGiven(guess, diving).stream())
                        .min(Comparator.comparingDouble(Solution::objective));
        if (kept.isPresent()) {
            return "The start was completed to a solution with objective " + objective(kept.get()) + ".";
        }
        Optional<Solution> repaired = givenIntegers.length == 0 ? Optional.empty() : repair(diving);
        if (repaired.isPresent()) {
            return "The start could not be completed with its own integers. Changing some gave a solution with"
                    + " objective " + objective(repaired.get()) + ".";
        }
        return diving.expired()
                ? "The start was not completed to a solution in the time there was."
                : "The start could not be completed to a solution. It still guides the first solves.";
    }

    /** The continuous values are held at first too, since they may settle the integers that are left out. */
    private Optional<Solution> diveAroundWhatIsGiven(boolean guess, Deadline deadline) {
        int[] all = given(IntStream.range(0, start.length));
        Optional<Solution> found = !hasAllIntegers && all.length > givenIntegers.length
                ? dive(problem.fixing(all, rounded), 1, deadline)
                : Optional.empty();
        return found.or(
                () -> dive(problem.fixing(givenIntegers, rounded), guess || hasAllIntegers ? 1 : DIVES, deadline));
    }

    /** First changes only the integers that propagation refutes, and then lets the relaxation have its say. */
    private Optional<Solution> repair(Deadline deadline) {
        Optional<Solution> nearby = deadline.expired()
                ? Optional.empty()
                : new Dive(context, problem).roundAll(rounded, Dive.Rule.NEAREST, deadline);
        return Stream.concat(nearby.stream(), dive(problem, DIVES, deadline).stream())
                .min(Comparator.comparingDouble(Solution::objective));
    }

    private Optional<Solution> dive(Problem within, int attempts, Deadline deadline) {
        for (int attempt = 0; attempt < attempts && !deadline.expired(); attempt++) {
            Dive.Rule rule = attempt == 0 ? Dive.Rule.GUIDED : Dive.Rule.RANDOM;
            Optional<Solution> found = new Dive(context, within).from(rounded, rule, deadline);
            if (found.isPresent() || context.board().incumbent().isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    private int[] given(IntStream variables) {
        return variables.filter(j -> !Double.isNaN(start[j])).toArray();
    }

    private String objective(Solution solution) {
        return Numbers.format(context.model().flipIfMaximising(solution.objective()));
    }
}
