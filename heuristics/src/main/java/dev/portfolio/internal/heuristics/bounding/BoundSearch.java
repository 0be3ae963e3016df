package dev.portfolio.internal.heuristics.bounding;

import dev.portfolio.internal.config.Preset;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.proofs.Proofs;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.bounds.GilmoreLawler;
import dev.portfolio.internal.solvers.bounds.Semidefinite;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works on the bound, with the methods that suit the model's structure. They take turns, each keeping its state, and one that has just
 * raised the bound gets most of the time. The trees wait for the root LP with its cuts, unless the model is so small that they may be
 * done before it. On a nonconvex model, sweeps of bound tightening and new roots follow each other while they gain. A method that fails,
 * or whose bound is refuted, drops out and leaves the work to the others.
 */
public final class BoundSearch implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
                    "bound",
                    "Proves a bound: the root LP with cuts, then whichever tree raises it fastest",
                    HeuristicType.Role.BOTH,
                    false,
                    List.of(),
                    BoundSearch::new)
            .unless(Structure::objectionToRelaxing);

    /** An objective with more products than this has bounds that are much cheaper than its LP. */
    private static final int MOST_PRODUCTS = 20_000;

    /** On a larger model SCIP takes a gigabyte, and minutes for its root. */
    private static final int LARGEST_FOR_SCIP = 60_000;

    /** The weight of a method that has just raised the bound. It halves with each turn in vain, down to the method's own. */
    private static final double LEADERS_WEIGHT = 12;

    /** The weight of a method whose work SCIP's tree does too. */
    private static final double SECOND_WEIGHT = 0.25;

    /** The dense tree has no bound to lead with until it ends, so it has this weight during its head start. */
    private static final double DENSE_WEIGHT = 16;

    /** A newcomer is this far behind whoever is next, so that the first method may finish before another is set up. */
    private static final double WAIT_SECONDS = 0.02;

    /** It proves most of the models that it will ever prove within this time. */
    private static final double DENSE_HEAD_START = 2.5;

    /** A turn lasts this long, or this part of all the work so far. */
    private static final double TURN_SECONDS = 0.25;

    private static final double TURN_PER_WORK = 0.05;

    /** Another sweep follows a root that has closed this part of the gap that the last one left. */
    private static final double WORTH_A_SWEEP = 0.02;

    /** A method, which is begun at its first turn. */
    private static final class Entrant {
        final Supplier<Heuristic> factory;
        double weight = 1;
        double lead;

        @Nullable
        Heuristic method;

        /** The work that it has had, for its weight. */
        double served;

        /** The incumbent's objective when it said that it needs another. */
        double idleAt = Double.NaN;

        Entrant(Supplier<Heuristic> factory, double served) {
            this.factory = factory;
            this.served = served;
        }

        void close() {
            Optional.ofNullable(method).ifPresent(Heuristic::close);
        }
    }

    private final Context context;
    private final DomainReduction reduction;
    private final List<Entrant> entrants = new ArrayList<>();

    private @Nullable Entrant dense;
    private @Nullable Entrant scip;
    private @Nullable Entrant outer;
    private boolean scipHasWhole;
    private boolean opened;
    private double workedSeconds;
    private double rootBound = Proofs.NOTHING;

    private BoundSearch(Context context) {
        this.context = context;
        reduction = new DomainReduction(context);
        Problem problem = context.problem();
        if (DenseTree.suits(context)) {
            dense = enter(() -> DenseTree.of(context));
            dense.weight = DenseTree.excelsOn(context) ? DENSE_WEIGHT : 1;
        }
        if (problem.size() <= Preset.TINY && ScipSearch.takesWhole(context, problem)) {
            scipHasWhole = true;
            scip = enter(() -> ScipSearch.proving(context, problem, List.of()));
        }
        if (GilmoreLawler.suits(problem)) {
            enter(() -> QuadraticBounds.gilmoreLawler(context)).weight = LEADERS_WEIGHT;
        }
        if (Semidefinite.suits(problem)) {
            enter(() -> QuadraticBounds.semidefinite(context)).weight = 2;
        }
        if (problem.objective().productCount() <= MOST_PRODUCTS
                || context.structure().convexity().objective().isConvex()
                || entrants.isEmpty()) {
            Entrant root = enter(() -> new RootBound(context, problem));
            // It is cheap wherever the dense tree is, and gives a bound meanwhile.
            root.served = dense == null ? root.served : Double.MIN_VALUE;
        }
    }

    @Override
    public Outcome run(Slice slice) {
        if (!context.reformulation().isExact()) {
            return new Outcome.Skipped("presolve only approximates the model");
        }
        // A false bound from elsewhere may have taken this one with it.
        new Proofs(context).publish(rootBound);
        boolean opening = !opened;
        opened = true;
        do {
            Optional<Entrant> next = isClosed() ? Optional.empty() : next();
            if (next.isEmpty()) {
                return entrants.isEmpty() ? new Outcome.Exhausted() : Outcome.IDLE;
            } else if (opening && !mayOpenOn()) {
                break;
            }
            double seconds = Math.max(TURN_SECONDS, TURN_PER_WORK * workedSeconds);
            Outcome outcome = turn(
                    next.get(),
                    new Slice(
                            slice.pause().within(seconds),
                            opening ? slice.stop().within(2 * seconds) : slice.stop()));
            if (outcome instanceof Outcome.Infeasible) {
                return outcome;
            } else if (!opening) {
                reduction.advance(slice.pause());
            }
        } while (!slice.over());
        return Outcome.PAUSED;
    }

    /**
     * On a tiny model the first slice comes before all other heuristics. It is given away unless a proof is likely: in the
     * dense tree, or at once on a tiny model.
     */
    private boolean mayOpenOn() {
        return entrants.contains(dense)
                || (workedSeconds < TURN_SECONDS
                        && (dense != null
                                || context.problem().size() <= Preset.TINY
                                || context.board().incumbent().isPresent()));
    }

    @Override
    public void close() {
        entrants.forEach(Entrant::close);
    }

    private boolean isClosed() {
        return Tolerance.isOptimal(context.board().best(), context.board().bound());
    }

    private Optional<Entrant> next() {
        double best = context.board().best();
        return entrants.stream()
                .filter(entrant -> entrant.idleAt != best)
                .min(Comparator.comparingDouble(entrant -> entrant.served));
    }

    private Outcome turn(Entrant entrant, Slice slice) {
        long begun = Work.ticks();
        double before = context.board().bound();
        Heuristic method = entrant.method == null ? entrant.factory.get() : entrant.method;
        entrant.method = method;
        Outcome outcome = method.run(
                entrant == outer && entrant.lead < 1 && entrants.size() > 1
                        ? new Slice(slice.pause(), slice.pause())
                        : slice);
        entrant.lead = context.board().bound() > before ? LEADERS_WEIGHT : entrant.lead / 2;
        workedSeconds += Work.secondsSince(begun);
        if (entrant == dense && workedSeconds > DENSE_HEAD_START) {
            entrant.weight = 1;
        }
        entrant.served += Work.secondsSince(begun) / Math.max(entrant.weight, entrant.lead);
        entrant.idleAt = outcome instanceof Outcome.Idle ? context.board().best() : Double.NaN;
        if (outcome instanceof Outcome.Exhausted || outcome instanceof Outcome.Skipped) {
            if (method instanceof RootBound root) {
                goOnFrom(root, root.proven() >= context.board().bound());
            } else if (method instanceof Tightening sweep) {
                sweep.conclude().ifPresent(box -> enter(() -> new RootBound(context, box)));
            }
            dismiss(entrant);
        }
        return outcome;
    }

    /** SCIP keeps its tree, unless the new root has overtaken it or its bounds have made the whole model well conditioned. */
    private void goOnFrom(RootBound root, boolean leads) {
        root.reducedCosts().ifPresent(reduction::learn);
        Problem box = root.box();
        boolean whole = scipHasWhole || ScipSearch.takesWhole(context, box);
        if (box.size() <= LARGEST_FOR_SCIP
                && (!entrants.contains(scip) || whole != scipHasWhole || (leads && box != context.problem()))) {
            List<double[]> touched = Stream.concat(
                            root.optimum().stream(), context.board().incumbent().map(Solution::point).stream())
                    .toList();
            dismiss(scip);
            scip = enter(() -> ScipSearch.proving(context, box, touched));
            scipHasWhole = whole;
        }
        double gap =
                Math.min(context.board().best() - rootBound, Math.max(Math.abs(rootBound), Math.abs(root.proven())));
        boolean gained = rootBound == Proofs.NOTHING
                ? box == context.problem() || root.proven() > rootBound
                : root.proven() - rootBound > WORTH_A_SWEEP * gap;
        if (gained && Tightening.wanted(context, box).length > 0) {
            enter(() -> new Tightening(context, root)).weight = whole ? SECOND_WEIGHT : 1;
        }
        rootBound = Math.max(rootBound, root.proven());
        dismiss(outer);
        outer = enter(() -> new OuterApproximation(context, box, root.relaxation(), root.bindingCuts()));
        outer.weight = scip != null && !context.structure().convexity().isConvex() ? SECOND_WEIGHT : 1;
    }

    private Entrant enter(Supplier<Heuristic> factory) {
        double served = next().map(other -> other.served + WAIT_SECONDS).orElse(0.0);
        boolean behindDense = entrants.stream().anyMatch(other -> other.weight == DENSE_WEIGHT);
        Entrant entrant =
                new Entrant(factory, behindDense ? Math.max(served, DENSE_HEAD_START / DENSE_WEIGHT) : served);
        entrants.add(entrant);
        return entrant;
    }

    private void dismiss(@Nullable Entrant entrant) {
        if (entrant != null && entrants.remove(entrant)) {
            entrant.close();
        }
    }
}
