package dev.portfolio.internal.heuristics.explain;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.conflict.Conflict;
import dev.portfolio.internal.model.conflict.ElasticModel;
import dev.portfolio.internal.model.conflict.PropagationReasons;
import dev.portfolio.internal.model.conflict.Requirements;
import dev.portfolio.internal.model.conflict.Suspects;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Looks for a small set of rows and bounds that conflict. The first proven set comes from the cheapest source that has
 * one: the reasons of a failed propagation, the multipliers of an elastic relaxation, or ever wider surroundings of the
 * rows that the nearest known point misses. A deletion filter then takes out the rows that it can, and after them the
 * bounds. For one thread.
 */
public final class ConflictSearch {
    /** Hears what the search establishes, on its thread. */
    public interface Listener {
        /** A proven conflict, which replaces any earlier one. */
        void conflict(Conflict conflict);

        /** A point that satisfies every row and bound. */
        void feasible(double[] point);
    }

    /** The least time for one question at first, and the factor by which it grows for those that stay open. */
    private static final double FIRST_SECONDS = 0.5;

    private static final int GROWTH = 4;

    /** By then a question has had hours, so that what is still open is beyond the solvers. */
    private static final int MOST_PASSES = 8;

    /** A question about a part of a conflict gets this many times what the proof of the whole took. */
    private static final double TIMES_THE_PROOF = 2;

    /** The part of the time left that one source of suspects, and then their proof, may take. */
    private static final double SHARE = 0.25;

    private final Requirements requirements;
    private final NlpSolver nlp;
    private final Decider decider;
    private final Supplier<Optional<double[]>> nearest;
    private final Listener listener;
    private double proofSeconds;

    /** @param nearest gives the least violating point that is known by the time that it is asked */
    public ConflictSearch(Model model, NlpSolver nlp, Supplier<Optional<double[]>> nearest, Listener listener) {
        requirements = new Requirements(model);
        this.nlp = nlp;
        decider = new Decider(requirements, nlp);
        this.nearest = nearest;
        this.listener = listener;
    }

    /** Returns when a conflict is minimal, the model has a point, the time is up, or nothing is left to try. */
    public void run(Deadline deadline) {
        Model model = requirements.model();
        OptionalInt empty = IntStream.range(0, model.variableCount())
                .filter(j -> ElasticModel.isEmpty(model, j))
                .findFirst();
        if (empty.isPresent()) {
            int j = empty.getAsInt();
            BitSet bounds = new BitSet();
            bounds.set(requirements.bound(j, false), requirements.bound(j, true) + 1);
            listener.conflict(requirements.toConflict(bounds, model.lower()[j] <= model.upper()[j], true, true));
            return;
        }
        BitSet all = requirements.all();
        BitSet linear = requirements.withBounds(requirements.constraintsIn(all).filter(this::isLinearRow));
        PropagationReasons.find(requirements, all)
                .flatMap(suspects -> proven(suspects, deadline))
                .or(() -> byMultipliers(linear, deadline))
                .or(() -> linear.equals(all) ? Optional.empty() : byMultipliers(all, deadline))
                .or(() -> bySurroundings(all, deadline))
                .ifPresent(first -> shrink(first, deadline));
    }

    private boolean isLinearRow(int constraint) {
        return requirements.isRow(constraint)
                && requirements.isPlain(constraint)
                && requirements.plain().rows().get(constraint).body().isLinear();
    }

    private Optional<int[]> byMultipliers(BitSet part, Deadline deadline) {
        return ElasticFilter.find(requirements, part, nlp, shareOf(deadline))
                .flatMap(suspects -> proven(suspects, deadline));
    }

    /** Returns the suspects' constraints, from their centre outwards, if with all their bounds they conflict. */
    private Optional<int[]> proven(Suspects suspects, Deadline deadline) {
        int[] constraints = outwardsFrom(new int[] {suspects.centre()}, suspects.part());
        return Optional.of(constraints).filter(all -> decide(all, shareOf(deadline)) instanceof Finding.Conflicting);
    }

    private Optional<int[]> bySurroundings(BitSet all, Deadline deadline) {
        for (int round = 0; round < 2 * MOST_PASSES && !deadline.expired(); round++) {
            double seconds = FIRST_SECONDS * (1 << round);
            int[] missed = nearest.get().stream()
                    .flatMapToInt(point -> requirements.constraintsIn(all).filter(c -> requirements.isMissed(c, point)))
                    .toArray();
            int[] order = outwardsFrom(missed, all);
            for (int size = missed.length == 0 ? order.length : missed.length; !deadline.expired(); size *= GROWTH) {
                int[] inner = Arrays.copyOf(order, Math.min(size, order.length));
                Finding finding = decide(inner, deadline.within(seconds));
                if (finding instanceof Finding.Conflicting) {
                    return Optional.of(inner);
                } else if (size >= order.length && finding instanceof Finding.Satisfied satisfied) {
                    listener.feasible(satisfied.point());
                    return Optional.empty();
                } else if (size >= order.length) {
                    break;
                }
            }
        }
        return Optional.empty();
    }

    private Finding decide(int[] constraints, Deadline deadline) {
        long begun = Work.ticks();
        Finding finding = decider.decide(requirements.withBounds(Arrays.stream(constraints)), deadline);
        proofSeconds = Work.secondsSince(begun);
        return finding;
    }

    private void shrink(int[] constraints, Deadline deadline) {
        DeletionFilter filter = new DeletionFilter(
                requirements,
                decider,
                requirements.withBounds(Arrays.stream(constraints)),
                part -> report(part, true, false));
        report(filter.conflict(), true, false);
        int[] everything = IntStream.concat(
                        Arrays.stream(constraints), filter.conflict().stream().filter(requirements::isBound))
                .toArray();
        double seconds = Math.max(FIRST_SECONDS, TIMES_THE_PROOF * proofSeconds);
        for (int pass = 0; pass < MOST_PASSES && !filter.hasSettled(everything) && !deadline.expired(); pass++) {
            filter.pass(constraints, seconds, deadline);
            dropUnsuspectedBounds(filter, seconds, deadline);
            filter.pass(filter.conflict().stream().filter(requirements::isBound).toArray(), seconds, deadline);
            seconds *= GROWTH;
        }
        BitSet conflict = filter.conflict();
        boolean minimal = filter.hasSettled(everything);
        report(conflict, true, minimal);
        if (decider.decideWithoutIntegrality(conflict, deadline.within(seconds)) instanceof Finding.Conflicting) {
            report(conflict, false, minimal);
        }
    }

    /** Most bounds of a conflict's variables point the wrong way, and one question can drop them all. */
    private void dropUnsuspectedBounds(DeletionFilter filter, double seconds, Deadline deadline) {
        List<Supplier<Optional<Suspects>>> sources = List.of(
                () -> PropagationReasons.find(requirements, filter.conflict()),
                () -> ElasticFilter.find(requirements, filter.conflict(), nlp, deadline.within(seconds)));
        for (Supplier<Optional<Suspects>> source : sources) {
            int[] others = source.get().stream()
                    .flatMapToInt(suspects -> filter.conflict().stream()
                            .filter(r ->
                                    requirements.isBound(r) && !suspects.part().get(r)))
                    .toArray();
            if (deadline.expired() || (others.length > 0 && filter.tryWithout(others, seconds, deadline))) {
                return;
            }
        }
    }

    private void report(BitSet conflict, boolean needsIntegrality, boolean minimal) {
        listener.conflict(requirements.toConflict(conflict, needsIntegrality, true, minimal));
    }

    /** Lists a part's constraints by their distance, in shared variables, from some of them. Those out of reach come last. */
    private int[] outwardsFrom(int[] centre, BitSet part) {
        IntList order = new IntList();
        BitSet left = (BitSet) part.clone();
        BitSet visited = new BitSet();
        Arrays.stream(centre).forEach(c -> take(c, left, order));
        for (int next = 0; next < order.size() || takeAny(left, order); next++) {
            for (int j : requirements.variablesOf(order.get(next))) {
                if (!visited.get(j)) {
                    visited.set(j);
                    Arrays.stream(requirements.constraintsOf(j)).forEach(c -> take(c, left, order));
                }
            }
        }
        return order.toArray();
    }

    private boolean takeAny(BitSet left, IntList order) {
        int first = left.nextSetBit(0);
        return first >= 0 && !requirements.isBound(first) && take(first, left, order);
    }

    private static boolean take(int constraint, BitSet left, IntList order) {
        boolean taken = left.get(constraint);
        if (taken) {
            left.clear(constraint);
            order.add(constraint);
        }
        return taken;
    }

    private static Deadline shareOf(Deadline deadline) {
        return deadline.within(SHARE * deadline.secondsLeft());
    }
}
