package dev.portfolio.internal.heuristics.bounding;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.proofs.Proofs;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works on the bound, with the methods that suit the model's structure. The root LP with its cuts comes first, unless the model is so
 * small that a tree may be done before it. Then the trees take turns, each keeping its state, and the one that last raised the bound
 * gets most of the time. A method that fails, or whose bound is refuted, drops out and leaves the work to the others.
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

    /** In variables and rows. */
    private static final int LARGEST_WITHOUT_ROOT = 300;

    /** On a larger model SCIP takes a gigabyte, and minutes for its root. */
    private static final int LARGEST_FOR_SCIP = 60_000;

    private static final double LEADERS_WEIGHT = 8;

    /** A method, which is begun at its first turn. */
    private static final class Entrant {
        final Supplier<Heuristic> factory;

        @Nullable
        Heuristic method;

        double seconds;

        /** The incumbent's objective when it said that it needs another. */
        double idleAt = Double.NaN;

        Entrant(Supplier<Heuristic> factory) {
            this.factory = factory;
        }

        void close() {
            Optional.ofNullable(method).ifPresent(Heuristic::close);
        }
    }

    private final Context context;
    private final List<Entrant> entrants = new ArrayList<>();
    private @Nullable Entrant leader;

    private boolean scipEntered;
    private double rootBound = Proofs.NOTHING;

    private BoundSearch(Context context) {
        this.context = context;
        Problem problem = context.problem();
        if (problem.size() <= LARGEST_WITHOUT_ROOT && ScipSearch.takesWhole(context, problem)) {
            enterScip(problem, List.of());
        }
        entrants.add(new Entrant(() -> new RootBound(context, problem)));
    }

    @Override
    public Outcome run(Slice slice) {
        if (!context.reformulation().isExact()) {
            return new Outcome.Skipped("presolve only approximates the model");
        }
        // A false bound from elsewhere may have taken this one with it.
        new Proofs(context).publish(rootBound);
        do {
            Optional<Entrant> next = isClosed() ? Optional.empty() : next();
            if (next.isEmpty()) {
                return entrants.isEmpty() ? new Outcome.Exhausted() : Outcome.IDLE;
            }
            Outcome outcome = turn(next.get(), slice);
            if (outcome instanceof Outcome.Infeasible) {
                return outcome;
            }
        } while (!slice.over());
        return Outcome.PAUSED;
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
                .min(Comparator.comparingDouble(entrant -> entrant.seconds));
    }

    private Outcome turn(Entrant entrant, Slice slice) {
        long begun = Work.ticks();
        double before = context.board().bound();
        Heuristic method = entrant.method == null ? entrant.factory.get() : entrant.method;
        entrant.method = method;
        Outcome outcome = method.run(slice);
        if (context.board().bound() > before) {
            leader = entrant;
        }
        entrant.seconds += Work.secondsSince(begun) / (entrant == leader ? LEADERS_WEIGHT : 1);
        entrant.idleAt = outcome instanceof Outcome.Idle ? context.board().best() : Double.NaN;
        if (outcome instanceof Outcome.Exhausted || outcome instanceof Outcome.Skipped) {
            entrants.remove(entrant);
            entrant.close();
            if (method instanceof RootBound solved) {
                enterTrees(solved);
            }
        }
        return outcome;
    }

    private void enterTrees(RootBound solved) {
        rootBound = solved.proven();
        List<Row> cuts = solved.bindingCuts();
        if (!scipEntered && solved.box().size() <= LARGEST_FOR_SCIP) {
            enterScip(
                    solved.box(),
                    Stream.concat(solved.optimum().stream(), context.board().incumbent().map(Solution::point).stream())
                            .toList());
        }
        entrants.add(new Entrant(() -> new OuterApproximation(context, solved.box(), solved.relaxation(), cuts)));
    }

    private void enterScip(Problem box, List<double[]> touched) {
        scipEntered = true;
        entrants.add(new Entrant(() -> ScipSearch.proving(context, box, touched)));
    }
}
