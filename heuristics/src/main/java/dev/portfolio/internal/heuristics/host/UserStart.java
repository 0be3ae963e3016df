package dev.portfolio.internal.heuristics.host;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.dive.Dive;
import dev.portfolio.internal.heuristics.toolkit.repair.Repairer;
import dev.portfolio.internal.heuristics.toolkit.subsolver.SubsolverType;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.distance.Distance;
import dev.portfolio.internal.model.analysis.distance.Norm;
import dev.portfolio.internal.model.io.text.Numbers;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a partial or infeasible start into a solution, keeping as many of its integers as can be kept. The first attempt comes
 * before all slices. Its solve with the start's own integers may take all the time there is, since nothing else is as likely to pay.
 * If it fails, later attempts come between the slices, ever longer, until one succeeds.
 */
final class UserStart {
    /** What the first attempt has for dives. It is enough for a small model, in a worker whose code is still cold. */
    private static final double DIVING_SECONDS = 1;

    /** A start without integers is mostly a modeller's guess. It is completed only where a solve takes no longer than this. */
    private static final double LONGEST_SOLVE_FOR_A_GUESS = 0.06;

    /** Later attempts get this part of the worker's time at first, and in a long run its square root. */
    private static final double SHARE = 0.4;

    private static final double SHORTEST_ATTEMPT = 0.5;
    private static final double LONGEST_ATTEMPT = 30;

    /** A repair with a board of its own, so that its solution is known even if others have better ones. */
    private record Mending(Context own, Repairer repairer) {}

    private final Context context;
    private final Problem problem;
    private final double[] start;
    private final double[] rounded;
    private final int[] givenIntegers;
    private final boolean hasAllIntegers;
    private long begun;
    private double spent;
    private int attempts;
    private boolean pending;
    private @Nullable Mending mending;

    UserStart(Context context, double[] start) {
        this.context = context;
        this.start = start;
        problem = context.problem();
        rounded = problem.round(start);
        int[] integers = context.structure().integers();
        givenIntegers = given(Arrays.stream(integers));
        hasAllIntegers = givenIntegers.length == integers.length;
    }

    /** Makes the first attempt, and returns a sentence for the log on how it went. */
    String complete(Deadline deadline) {
        boolean guess = givenIntegers.length == 0 && !hasAllIntegers;
        if (guess && context.solvers().typicalSeconds(problem) > LONGEST_SOLVE_FOR_A_GUESS) {
            return "The start has no value for any integer, so it only guides the first solves.";
        }
        Optional<Solution> found = hasAllIntegers
                ? context.completer().polish(rounded, deadline)
                : fillIn(guess ? deadline.within(2 * DIVING_SECONDS) : deadline);
        if (found.isEmpty() && givenIntegers.length > 0) {
            // This changes only the integers that propagation refutes.
            found = new Dive(context, problem).roundAll(rounded, Dive.Rule.NEAREST, deadline.within(DIVING_SECONDS));
        }
        pending = found.isEmpty() && givenIntegers.length > 0;
        begun = Work.ticks();
        return found.map(this::describe)
                .orElse(
                        pending
                                ? "The start is not a solution yet. Its repair goes on beside the search."
                                : "The start could not be completed to a solution. It still guides the first solves.");
    }

    boolean isDue() {
        double since = Work.secondsSince(begun);
        return pending && spent <= Math.min(SHARE * since, 2 * Math.sqrt(since));
    }

    /** Makes a later attempt, and returns a sentence for the log if it succeeds. Mending regions takes turns with the sub-solvers. */
    Optional<String> retry(Deadline run) {
        long began = Work.ticks();
        Deadline deadline = run.within(Math.min(LONGEST_ATTEMPT, Math.max(SHORTEST_ATTEMPT, spent / 4)));
        int attempt = attempts++;
        Optional<Solution> found = attempt % 2 == 0 ? mend(deadline) : search(attempt / 2, deadline);
        spent += Math.max(SHORTEST_ATTEMPT / 4, Work.secondsSince(began));
        pending = found.isEmpty();
        return found.map(this::describe);
    }

    /** Integers that are left out are 0, as AMPL means it, unless propagation says otherwise. A dive may then find better ones. */
    private Optional<Solution> fillIn(Deadline deadline) {
        Problem kept = problem.fixing(givenIntegers, rounded);
        Optional<Solution> direct = new Dive(context, kept).roundAll(rounded, Dive.Rule.NEAREST, deadline);
        Deadline diving = deadline.within(DIVING_SECONDS);
        // The continuous values are held at first too, since they may settle the integers that are left out.
        int[] all = given(IntStream.range(0, start.length));
        Optional<Solution> dived =
                all.length > givenIntegers.length ? dive(problem.fixing(all, rounded), diving) : Optional.empty();
        return Stream.concat(direct.stream(), dived.or(() -> dive(kept, diving)).stream())
                .min(Comparator.comparingDouble(Solution::objective));
    }

    private Optional<Solution> dive(Problem within, Deadline deadline) {
        return deadline.expired()
                ? Optional.empty()
                : new Dive(context, within).from(rounded, Dive.Rule.GUIDED, deadline);
    }

    private Optional<Solution> mend(Deadline deadline) {
        if (mending == null) {
            Context own = context.apart(problem, rounded);
            mending = new Mending(own, new Repairer(own));
        }
        Repairer repairer = mending.repairer();
        if (!repairer.isUnderWay()) {
            repairer.begin(rounded, rounded);
        }
        while (repairer.isUnderWay() && !deadline.expired()) {
            repairer.advance(deadline);
        }
        return mending.own()
                .board()
                .incumbent()
                .flatMap(found -> context.completer().accept(found.point(), deadline.extended()));
    }

    /** A sub-solver looks for the integers that are left out or, in every other round, for the solution nearest to the start. */
    private Optional<Solution> search(int round, Deadline deadline) {
        List<SubsolverType> solvers = SubsolverType.ALL.stream()
                .filter(solver -> solver.suits(context) && solver.largestRegion() == SubsolverType.ANY)
                .toList();
        if (solvers.isEmpty()) {
            return mend(deadline);
        }
        boolean keeps = !hasAllIntegers && round % 2 == 0;
        Problem part = keeps
                ? problem.fixing(givenIntegers, rounded)
                : new Distance(Norm.L1, givenIntegers, rounded).minimisedOver(problem);
        double[] centre = Arrays.copyOf(rounded, part.variableCount());
        return solvers.get((hasAllIntegers ? round : round / 2) % solvers.size())
                .search(context.apart(part, centre), centre, Double.POSITIVE_INFINITY, deadline)
                .best()
                .flatMap(
                        point -> context.completer().accept(Arrays.copyOf(point, rounded.length), deadline.extended()));
    }

    private int[] given(IntStream variables) {
        return variables.filter(j -> !Double.isNaN(start[j])).toArray();
    }

    private String describe(Solution solution) {
        String objective = Numbers.format(context.model().flipIfMaximising(solution.objective()));
        return Arrays.stream(givenIntegers).allMatch(j -> solution.point()[j] == rounded[j])
                ? "The start was completed to a solution with objective " + objective + "."
                : "The start could not be completed with its own integers. Changing some gave a solution with objective "
                        + objective + ".";
    }
}
