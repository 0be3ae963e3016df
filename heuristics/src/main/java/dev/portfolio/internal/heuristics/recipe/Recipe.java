package dev.portfolio.internal.heuristics.recipe;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Stepwise;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.solvers.Deadline;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The variable neighbourhood search of Liberti, Mladenović and Nannicini, "A recipe for finding good solutions to
 * MINLPs" (2011). For {@code k = 1 .. kmax} it draws samples from the {@code k}-th neighbourhood of the centre, and runs
 * a local search from each. A new incumbent of any worker tightens the search under way, then becomes the centre and sets {@code k} back to 1.
 */
public final class Recipe extends Stepwise {
    static final Setting<Integer> NEIGHBOURHOODS =
            Setting.integer("recipe.neighbourhoods", 10, 1, 10_000, "The number of neighbourhoods (kmax).");
    static final Setting<Integer> SAMPLES =
            Setting.integer("recipe.samples", 1, 1, 10_000, "The samples that are drawn from each neighbourhood (L).");
    static final Setting<Integer> FLIPS = Setting.integer(
            "recipe.flips",
            20,
            1,
            1_000_000,
            "How many binaries may flip in the largest neighbourhood. It doubles after a sweep that was searched to the end.");
    static final Setting<Double> SECONDS = Setting.number(
            "recipe.seconds",
            0.4,
            0.01,
            3600,
            "The time for a sub-MINLP search. It doubles after a sweep that ran out of time.");

    public static final HeuristicType TYPE = new HeuristicType(
            "recipe",
            "Variable neighbourhood search with local branching and sub-MINLP searches",
            HeuristicType.Role.BOTH,
            true,
            List.of(NEIGHBOURHOODS, SAMPLES, FLIPS, SECONDS),
            Recipe::new);

    private static final double MOST_SECONDS = 3600;

    private final int kmax;
    private final int samples;
    private int flips;
    private double seconds;

    /** The incumbent around which the present sweep searches. */
    private Optional<Solution> centre = Optional.empty();

    /** The local searches of the present sweep that have ended. */
    private int searches;

    private int sweeps;
    private boolean sweepComplete = true;
    private @Nullable LocalSearch search;

    private Recipe(Context context) {
        super(context);
        kmax = context.settings().get(NEIGHBOURHOODS);
        samples = context.settings().get(SAMPLES);
        flips = context.settings().get(FLIPS);
        seconds = context.settings().get(SECONDS);
    }

    @Override
    public boolean hasStalled() {
        return searches > kmax * samples / 2 || sweeps > 0;
    }

    @Override
    public void close() {
        super.close();
        if (search != null) {
            search.close();
        }
    }

    @Override
    protected Outcome step(Deadline deadline) {
        // The first solution ends a search that had no neighbourhood to keep to.
        if (search == null || centre.isEmpty()) {
            recentre();
        }
        LocalSearch current = search == null ? nextSearch() : search;
        search = current;
        if (!current.advance(deadline)) {
            ended(current);
        }
        return Outcome.PAUSED;
    }

    private void recentre() {
        Optional<Solution> newest = context.board().incumbent();
        if (!assignment(newest).equals(assignment(centre))) {
            close();
            search = null;
            searches = 0;
            sweeps = 0;
            sweepComplete = true;
        }
        centre = newest;
    }

    private Optional<Long> assignment(Optional<Solution> solution) {
        return solution.map(known -> context.completer().hash(known.point()));
    }

    private LocalSearch nextSearch() {
        double[] point = centre.map(Solution::point).orElseGet(() -> Starts.middle(problem));
        Neighbourhood neighbourhood = new Neighbourhood(problem, point, 1 + searches / samples, kmax);
        Problem subproblem = centre.isPresent() ? neighbourhood.subproblem(flips) : problem;
        // Without a solution nothing narrows the search, so each one gets longer than the last.
        double limit = centre.isPresent() ? seconds : seconds * (1 + searches);
        return new LocalSearch(context, subproblem, neighbourhood.sample(context.random()), limit);
    }

    private void ended(LocalSearch finished) {
        finished.close();
        search = null;
        sweepComplete &= finished.isComplete();
        if (++searches < kmax * samples) {
            return;
        }
        sweeps++;
        if (sweepComplete) {
            flips = Math.max(flips, Math.min(integers.length, 2 * flips));
        } else {
            seconds = Math.min(MOST_SECONDS, 2 * seconds);
        }
        searches = 0;
        sweepComplete = true;
    }
}
