package dev.portfolio.internal.solvers.choice;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.structure.Choices;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.local.LocalSolver;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Local search for one choice a group with pairwise costs: cuts, colourings, assignments, layouts, selections. Rounds of {@link Tabu} search,
 * {@link Cooling} and {@link Breakout} take turns on one {@link MoveTable}: they are best on dense costs, on sparse ones and on conflicts.
 * Each starts from a random point or from the incumbent, and ends with a {@link Crossover} with the incumbent.
 */
public final class ChoiceSearch implements LocalSolver {
    /** With more side rows for each variable, pricing them outweighs the table, and chains of moves do better. */
    private static final int MOST_SIDE_ENTRIES = 5;

    /** A tabu step looks at every option, so with more of them it takes too few. */
    private static final int MOST_OPTIONS_TO_SCAN = 20_000;

    private static final long FIRST_TICKS_PER_OPTION = 10_000;

    /** The lengths of the rounds follow this power of their number, times a random factor, so that short ones keep coming. */
    private static final double GROWTH = 0.8;

    private final Options options;
    private final MoveTable table;
    private final SplittableRandom random;
    private final Phase[] phases;
    private Phase phase;
    private Phase favourite;
    private double favouriteObjective = Double.POSITIVE_INFINITY;
    private boolean fromRandom;
    private int rounds;
    private long roundTicks;
    private long spentTicks;
    private double reported = Double.POSITIVE_INFINITY;

    public ChoiceSearch(Problem problem, Choices choices, SplittableRandom random) {
        this.random = random;
        options = new Options(problem, choices);
        table = new MoveTable(options, new SideRows(options, choices.sideRows()));
        List<Phase> suitable = new ArrayList<>();
        if (options.count <= MOST_OPTIONS_TO_SCAN) {
            suitable.add(new Tabu(table, random));
        }
        suitable.add(new Cooling(table, random));
        if (Breakout.suits(options)) {
            suitable.add(new Breakout(table, random));
        }
        phases = suitable.toArray(Phase[]::new);
        phase = phases[0];
        favourite = phase;
    }

    /**
     * Returns a problem's choices, if its objective is at most quadratic and its side rows can be kept by changes and swaps. With linear
     * costs, that pays only where groups compete for a few resources.
     */
    public static Optional<Choices> choicesOf(Problem problem) {
        if (problem.objective().termCount() > 0) {
            return Optional.empty();
        }
        return Choices.of(problem)
                .filter(choices -> !choices.groups().isEmpty() && hasLooseSideRows(choices, problem))
                .filter(choices -> !problem.objective().isLinear()
                        || (2 * choices.groups().size() <= problem.variableCount()
                                && 2 * choices.sideRows().size()
                                        <= choices.groups().size()));
    }

    /** A variable in two more equations, as in a flow or a partition, moves only with a chain of others. */
    private static boolean hasLooseSideRows(Choices choices, Problem problem) {
        BitSet inEquation = new BitSet();
        long entries = 0;
        for (Row row : choices.sideRows()) {
            entries += row.body().size();
            for (int k = 0; row.isEquation() && k < row.body().size(); k++) {
                if (inEquation.get(row.body().variable(k))) {
                    return false;
                }
                inEquation.set(row.body().variable(k));
            }
        }
        return entries <= (long) MOST_SIDE_ENTRIES * problem.variableCount();
    }

    @Override
    public Optional<double[]> search(Optional<Solution> incumbent, Deadline deadline) {
        double toBeat = Math.min(reported, incumbent.map(Solution::objective).orElse(Double.POSITIVE_INFINITY));
        if (spentTicks >= roundTicks) {
            beginRound(incumbent);
        }
        do {
            long before = Work.ticks();
            phase.step(spentTicks / (double) roundTicks);
            spentTicks += Work.ticks() - before;
            if (spentTicks >= roundTicks) {
                endRound(incumbent);
                if (!(table.bestObjective < toBeat)) {
                    beginRound(incumbent);
                }
            }
        } while (spentTicks < roundTicks
                && !(incumbent.isEmpty() && table.bestObjective < toBeat)
                && !deadline.expired());
        if (!(table.bestObjective < toBeat)) {
            return Optional.empty();
        }
        reported = table.bestObjective;
        return Optional.of(options.toPoint(table.best));
    }

    private void endRound(Optional<Solution> incumbent) {
        if (fromRandom && table.bestObjective < favouriteObjective) {
            favourite = phase;
            favouriteObjective = table.bestObjective;
        }
        if (incumbent.isPresent() && Double.isFinite(table.bestObjective)) {
            table.reset(table.best.clone());
            Crossover.apply(table, options.toChoices(incumbent.get().point()));
        }
    }

    /** Every other round of the later ones goes to the phase that has done best from a random point. */
    private void beginRound(Optional<Solution> incumbent) {
        boolean first = rounds < phases.length;
        phase = first ? phases[rounds] : random.nextBoolean() ? favourite : phases[random.nextInt(phases.length)];
        rounds++;
        fromRandom = first || incumbent.isEmpty() || random.nextBoolean();
        spentTicks = 0;
        roundTicks =
                (long) (FIRST_TICKS_PER_OPTION * options.count * Math.pow(rounds, 2 * GROWTH * random.nextDouble()));
        table.reset(
                fromRandom
                        ? randomChoices()
                        : options.toChoices(incumbent.orElseThrow().point()));
        phase.begin(fromRandom);
    }

    private int[] randomChoices() {
        return IntStream.range(0, options.groupCount)
                .map(g -> random.nextInt(options.first[g], options.first[g + 1]))
                .toArray();
    }
}
