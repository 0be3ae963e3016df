package dev.portfolio.internal.solvers.presolve;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.analysis.patch.Neighbourhood;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * Fixes integers to their values in a solution, in batches. One that conflicts is left to {@link FixAndPropagate}.
 */
public final class Fixer {
    /** More conflicts than this in one go mean that the solution is too far away to be worth following. */
    private static final int MOST_CONFLICTS = 60;

    /** Random picks before a change is given up, since in a tight model most are refused. */
    private static final int PICKS = 200;

    /** The last picks take any integer, in case few or none are in use. */
    private static final int PICKS_IN_USE = 150;

    /** One change in so many may be longer than 1, which lets a general integer travel. */
    private static final int LONG_STEP_ODDS = 4;

    /** A batch grows at most by this factor, since one that fixes too much cannot be taken back in part. */
    private static final int MOST_BATCH_GROWTH = 8;

    /** An integer that takes no value near the solution's is a bad sign: the fourth ends the attempt. */
    private static final int CONFLICTS_OF_A_DEAD_END = MOST_CONFLICTS / 3;

    private final Problem problem;
    private final Propagator propagator;
    private final int[] integers;
    private final int root;
    private final RandomGenerator random;
    private int conflicts;

    public Fixer(Problem problem, RandomGenerator random) {
        this.random = random;
        this.problem = problem;
        propagator = new Propagator(problem);
        propagator.propagate();
        root = propagator.mark();
        integers = problem.freeIntegers();
    }

    /** Forces a random integer away from its value, as often one that is in use as any other. */
    private Optional<Neighbourhood.Bound> forceChange(double[] centre) {
        boolean inUse = random.nextBoolean();
        for (int tries = 0; tries < PICKS; tries++) {
            int j = integers[random.nextInt(integers.length)];
            if (inUse && tries < PICKS_IN_USE && centre[j] == problem.lower(j)) {
                continue;
            }
            boolean up = centre[j] <= propagator.lower(j) || (centre[j] < propagator.upper(j) && random.nextBoolean());
            double step = random.nextInt(LONG_STEP_ODDS) > 0
                    ? 1
                    : Math.ceil(random.nextDouble() * Math.max(2, Math.abs(centre[j]) / 2));
            step = Math.min(step, up ? propagator.upper(j) - centre[j] : centre[j] - propagator.lower(j));
            Neighbourhood.Bound away = up
                    ? new Neighbourhood.Bound(j, centre[j] + step, Double.POSITIVE_INFINITY)
                    : new Neighbourhood.Bound(j, Double.NEGATIVE_INFINITY, centre[j] - step);
            Work.charge(60);
            if (step >= 1 && attempt(away)) {
                return Optional.of(away);
            }
        }
        return Optional.empty();
    }

    /** Returns up to that many random changes to a point, which propagation allows together. */
    public List<Neighbourhood.Bound> changes(int count, double[] centre) {
        List<Neighbourhood.Bound> changes = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            forceChange(centre).ifPresent(changes::add);
        }
        propagator.undo(root);
        return changes;
    }

    /** Fixes integers from the back of a ranking until at most {@code free} are left, and returns the bounds of those that are free or have moved. */
    public List<Neighbourhood.Bound> leaving(
            int free, int[] ranking, double[] centre, List<Neighbourhood.Bound> forced) {
        forced.forEach(this::attempt);
        conflicts = 0;
        int end = ranking.length;
        int left = countFree();
        int batch = 1;
        while (left > free && end > 0 && conflicts <= MOST_CONFLICTS) {
            int from = end;
            int taken = 0;
            while (from > 0 && taken < batch) {
                taken += isFree(ranking[--from]) ? 1 : 0;
            }
            fix(ranking, from, end, centre);
            end = from;
            int now = countFree();
            // Each fixing implies others, so aim at half of what is still to do at the rate last seen.
            batch = Math.max(
                    1, Math.min(MOST_BATCH_GROWTH * batch, (now - free) * taken / Math.max(1, left - now) / 2));
            left = now;
        }
        List<Neighbourhood.Bound> open = new ArrayList<>();
        for (int j : integers) {
            if (isFree(j) || propagator.lower(j) != centre[j]) {
                open.add(new Neighbourhood.Bound(j, propagator.lower(j), propagator.upper(j)));
            }
        }
        propagator.undo(root);
        return open;
    }

    /** Returns the centre with the forced changes and what they imply; those at the ranking's front give way first. */
    public Optional<double[]> repaired(int[] ranking, double[] centre, List<Neighbourhood.Bound> forced) {
        forced.forEach(this::attempt);
        conflicts = 0;
        fix(ranking, 0, ranking.length, centre);
        double[] point = centre.clone();
        for (int j : integers) {
            point[j] = propagator.lower(j);
        }
        boolean whole = countFree() == 0;
        propagator.undo(root);
        return whole ? Optional.of(point) : Optional.empty();
    }

    /** Has the effect of fixing one by one from the back, but by bisection, since conflicts are rare. */
    private void fix(int[] ranking, int from, int end, double[] centre) {
        if (conflicts > MOST_CONFLICTS) {
            return;
        }
        int mark = propagator.mark();
        for (int k = from; k < end; k++) {
            int j = ranking[k];
            double value = Math.max(propagator.lower(j), Math.min(propagator.upper(j), centre[j]));
            propagator.tighten(j, value, value);
        }
        if (propagator.propagate()) {
            return;
        }
        propagator.undo(mark);
        if (end - from > 1) {
            fix(ranking, (from + end) / 2, end, centre);
            fix(ranking, from, (from + end) / 2, centre);
        } else {
            boolean beside = new FixAndPropagate(propagator, random).fix(ranking[from], centre[ranking[from]]);
            conflicts += beside ? 1 : 1 + CONFLICTS_OF_A_DEAD_END;
        }
    }

    private boolean isFree(int j) {
        return propagator.lower(j) < propagator.upper(j);
    }

    private int countFree() {
        Work.charge(10L * integers.length);
        return (int) Arrays.stream(integers).filter(this::isFree).count();
    }

    private boolean attempt(Neighbourhood.Bound bound) {
        return propagator.attempt(bound.variable(), bound.lower(), bound.upper());
    }
}
