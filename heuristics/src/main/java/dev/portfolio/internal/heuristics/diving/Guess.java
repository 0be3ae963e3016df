package dev.portfolio.internal.heuristics.diving;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.Indicators;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.model.analysis.structure.Greedy;
import dev.portfolio.internal.model.util.Shuffle;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.local.VertexWalk;
import dev.portfolio.internal.solvers.presolve.FixAndPropagate;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Fix and propagate: sets one integer after another to a bound, and completes what comes out. It needs no relaxation, which on a
 * large model takes seconds. Switching everything on often suits a design problem, and any order gives an assignment. Trivial
 * points come first, and then the greedy one.
 */
public final class Guess implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
            "guess",
            "Fixes the integers to their bounds, with propagation but no relaxation",
            HeuristicType.Role.CONSTRUCTS,
            true,
            List.of(),
            Guess::new);

    private enum Order {
        FORWARDS,
        BACKWARDS,
        RANDOM
    }

    /** An order of the integers, and the chance that each tries its upper bound first. */
    private record Rule(Order order, double upwards) {}

    private static final List<Rule> FIRST_RULES = List.of(
            new Rule(Order.RANDOM, 1),
            new Rule(Order.RANDOM, 0),
            new Rule(Order.BACKWARDS, 1),
            new Rule(Order.FORWARDS, 1),
            new Rule(Order.FORWARDS, 0),
            new Rule(Order.BACKWARDS, 0));

    /** So many of the first rules are completed from a start at rest, and the others from the centre of the box. */
    private static final int RULES_AT_REST = 2;

    private static final double WALK_SECONDS = 0.5;

    private final Context context;
    private final Problem problem;
    private final int[] integers;
    private final Propagator propagator;
    private final boolean consistent;
    private final Set<Integer> firstGuesses = new HashSet<>();

    /** How many of the first rules have been used. */
    private int guesses;

    /** The objective of a trivial point, which is no reason to leave the first rule untried. */
    private double trivial = Double.NaN;

    private boolean begun;

    private Guess(Context context) {
        this.context = context;
        problem = context.problem();
        integers = context.structure().integers();
        offerTrivialPoints();
        propagator = new Propagator(problem);
        consistent = propagator.propagate();
    }

    /** The first slice lasts as long as the first rules take: on a small model, others have better use for the rest of it. */
    @Override
    public Outcome run(Slice slice) {
        if (integers.length == 0) {
            return new Outcome.Skipped("no integers");
        }
        boolean first = guesses == 0;
        boolean opening = consistent && !begun;
        begun = true;
        if (opening && (context.board().incumbent().isEmpty() || context.board().best() == trivial)) {
            Indicators.of(context.structure()).ifPresent(indicators -> walk(indicators, slice.stop()));
        }
        if (opening && Greedy.suits(problem)) {
            fillGreedily(context.solvers().withGrace(slice.stop(), problem));
        }
        while (consistent
                && (context.board().incumbent().isEmpty()
                        || (guesses == 0 && context.board().best() == trivial))) {
            if (first ? guesses == FIRST_RULES.size() || slice.stop().expired() : slice.over()) {
                return Outcome.PAUSED;
            }
            guess(context.solvers().withGrace(slice.stop(), problem));
        }
        return new Outcome.Exhausted();
    }

    /** Doing nothing is a plan in many models, and costs one look at the rows. */
    private void offerTrivialPoints() {
        for (double[] point :
                List.of(context.relaxation().modelStart(), problem.lowerBounds(), problem.upperBounds())) {
            if (integers.length > 0
                    && context.board().incumbent().isEmpty()
                    && Arrays.stream(point).allMatch(Double::isFinite)
                    && problem.rows().stream().allMatch(row -> row.violation(point) <= Tolerance.FEASIBILITY)) {
                context.board().offer(point).ifPresent(solution -> trivial = solution.objective());
            }
        }
    }

    /** Where binaries only waive rows, guessing the shared variables beats guessing the binaries by far. */
    private void walk(Indicators indicators, Deadline deadline) {
        new VertexWalk(problem, indicators, context.random())
                .search(
                        context.board().incumbent(),
                        deadline.within(Math.min(WALK_SECONDS, deadline.secondsLeft() / 2)))
                .ifPresent(point ->
                        context.completer().accept(point, context.solvers().withGrace(deadline, problem)));
    }

    private void fillGreedily(Deadline deadline) {
        int root = propagator.mark();
        Greedy greedy = Greedy.of(problem);
        if (new FixAndPropagate(propagator, context.random()).fixAll(greedy.order(), greedy.point(), deadline)) {
            context.completer().attempt(greedy.point(), Double.MAX_VALUE, deadline);
        }
        propagator.undo(root);
    }

    private void guess(Deadline deadline) {
        Work.charge(60L * problem.variableCount());
        int root = propagator.mark();
        boolean early = guesses < FIRST_RULES.size();
        Rule rule = early ? FIRST_RULES.get(guesses++) : randomRule();
        double share =
                early || context.random().nextBoolean() ? 0 : context.random().nextDouble();
        double[] centre = (early ? guesses <= RULES_AT_REST : context.random().nextBoolean())
                ? Starts.atRest(problem, context.relaxation().modelStart())
                : Starts.central(problem);
        double[] point = Starts.towardsRandom(problem, centre, share, context.random());
        if (fixAll(rule, point, deadline) && (!early || firstGuesses.add(Arrays.hashCode(point)))) {
            // With a cutoff the assignment is not struck off: others may complete it from a better start.
            context.completer().attempt(point, Double.MAX_VALUE, deadline);
        }
        propagator.undo(root);
    }

    private Rule randomRule() {
        double[] chances = {0, 1, context.random().nextDouble()};
        return new Rule(Order.RANDOM, chances[context.random().nextInt(chances.length)]);
    }

    /** Writes the integers into the point, and returns false at a dead end. */
    private boolean fixAll(Rule rule, double[] point, Deadline deadline) {
        if (rule.upwards() == 0 || rule.upwards() == 1) {
            fixAtOnce(rule.upwards() == 1);
        }
        for (int j : integers) {
            point[j] = context.random().nextDouble() < rule.upwards() ? most(j) : least(j);
        }
        return new FixAndPropagate(propagator, context.random()).fixAll(ordered(rule.order()), point, deadline);
    }

    /** One propagation is far cheaper than one for each integer. After a conflict the bounds are as they were. */
    private void fixAtOnce(boolean upwards) {
        int mark = propagator.mark();
        for (int j : integers) {
            double value = upwards ? most(j) : least(j);
            propagator.tighten(j, value, value);
        }
        if (!propagator.propagate()) {
            propagator.undo(mark);
        }
    }

    private double least(int j) {
        return Math.min(propagator.upper(j), Math.max(propagator.lower(j), Math.ceil(Starts.least(problem, j))));
    }

    private double most(int j) {
        return Math.max(least(j), Math.min(propagator.upper(j), Math.floor(Starts.most(problem, j))));
    }

    private int[] ordered(Order order) {
        return switch (order) {
            case FORWARDS -> integers;
            case BACKWARDS ->
                IntStream.range(0, integers.length)
                        .map(k -> integers[integers.length - 1 - k])
                        .toArray();
            case RANDOM -> Shuffle.of(integers, context.random());
        };
    }
}
