package dev.portfolio.internal.heuristics.integerize;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.tableau.Tableau;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Stage 1: makes the integers of a relaxed point integral, one by one, by exchanges in a tableau. Nonlinear rows drift,
 * so after a batch an NLP restores feasibility with those integers fixed, and the rows are linearised again. A batch that
 * cannot be restored is halved, and a single integer that cannot goes to its other side.
 */
final class BasisSearch {
    private static final double INTEGRAL = 1e-4;
    private static final NlpOptions RESTORATION =
            NlpOptions.DEFAULT.withTolerance(1e-7).withIterations(200).impatiently();

    private final Context context;
    private final double boldness;
    private final int mostExchanges;

    /** The search problem with the integers fixed that have been made integral. */
    private Problem remaining;

    private double[] point;
    private int batch;

    /** The boldness is the chance that an integer aims at a random side of its value rather than at the nearer. */
    BasisSearch(Context context, double[] relaxed, double boldness, int mostExchanges) {
        this.context = context;
        this.boldness = boldness;
        this.mostExchanges = mostExchanges;
        remaining = context.problem();
        point = relaxed;
        batch = remaining.hasLinearRows()
                ? Integer.MAX_VALUE
                : 1 + (int) fractional(relaxed).count() / 2;
    }

    /** Returns the point reached. It is integral unless the search came to a dead end. */
    double[] point() {
        return point;
    }

    /** Makes a batch integral, and returns whether there is more to do. */
    boolean advance(Deadline deadline) {
        if (fractional(point).findAny().isEmpty()) {
            return false;
        }
        Tableau tableau = new Tableau(remaining, point, deadline);
        int[] done = integerizeBatch(tableau, deadline);
        if (done.length == 0) {
            // The linearisation may forbid what the rows allow.
            int j = closest(point, Set.of()).orElseThrow();
            return fixAtEitherSide(j, Math.rint(point[j]), deadline);
        } else if (done.length == 1) {
            return fixAtEitherSide(done[0], tableau.value(done[0]), deadline);
        }
        boolean restored = restore(done, tableau.point(), deadline);
        batch = restored ? batch : done.length / 2;
        return true;
    }

    /** Returns the variables that have become integral and are fixed in the tableau. */
    int[] integerizeBatch(Tableau tableau, Deadline deadline) {
        IntList done = new IntList();
        Set<Integer> tried = new HashSet<>();
        while (done.size() < batch && tableau.hasRoom() && !deadline.expired()) {
            Optional<Integer> next = closest(tableau.point(), tried);
            if (next.isEmpty()) {
                break;
            }
            int j = next.get();
            tried.add(j);
            double floor = Math.floor(tableau.value(j));
            double threshold =
                    context.random().nextDouble() < boldness ? context.random().nextDouble() : 0.5;
            double side = tableau.value(j) - floor > threshold ? 1 : 0;
            if (push(tableau, j, floor + side) || push(tableau, j, floor + 1 - side)) {
                done.add(j);
            }
        }
        return done.toArray();
    }

    /** Moves a superbasic variable itself, and a basic one by releasing other columns, until it is at the target. */
    private boolean push(Tableau tableau, int j, double target) {
        for (int exchanges = 0; Math.abs(target - tableau.value(j)) > INTEGRAL; exchanges++) {
            double direction = Math.signum(target - tableau.value(j));
            Optional<Tableau.Release> release = tableau.isBasic(j)
                    ? tableau.price(j, direction, context.random())
                    : Optional.of(new Tableau.Release(j, direction));
            if (release.isEmpty() || exchanges == mostExchanges || !tableau.hasRoom()) {
                return false;
            }
            tableau.move(release.get(), j, target);
        }
        if (Double.isNaN(tableau.value(j))) {
            return false;
        }
        tableau.fix(j, target);
        return true;
    }

    private boolean fixAtEitherSide(int j, double first, Deadline deadline) {
        double second = first + (first > point[j] ? -1 : 1);
        for (double value : new double[] {first, second}) {
            double[] moved = point.clone();
            moved[j] = value;
            if (value >= remaining.lower(j) && value <= remaining.upper(j) && restore(new int[] {j}, moved, deadline)) {
                batch = Math.max(batch, 2);
                return true;
            }
        }
        return false;
    }

    private boolean restore(int[] integral, double[] drifted, Deadline deadline) {
        Problem narrower = remaining.fixing(integral, drifted);
        NlpResult result = context.solvers().nlp(narrower, drifted, RESTORATION, deadline);
        if (result.isFeasible()) {
            remaining = narrower;
            point = result.point();
        }
        return result.isFeasible();
    }

    /** Step 1: the fractional integer that is closest to an integer. */
    private Optional<Integer> closest(double[] x, Set<Integer> except) {
        return fractional(x)
                .boxed()
                .filter(j -> !except.contains(j))
                .min(Comparator.comparingDouble(j -> Math.abs(x[j] - Math.rint(x[j]))));
    }

    private IntStream fractional(double[] x) {
        return Arrays.stream(context.structure().integers()).filter(j -> Math.abs(x[j] - Math.rint(x[j])) > INTEGRAL);
    }
}
