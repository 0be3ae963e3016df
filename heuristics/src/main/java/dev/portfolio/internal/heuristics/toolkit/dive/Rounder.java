package dev.portfolio.internal.heuristics.toolkit.dive;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.presolve.FixAndPropagate;
import java.util.Arrays;
import java.util.List;

/** Rounds the integers of an LP optimum with propagation, the surest first. The bounds stay in the propagator. */
public final class Rounder {
    private static final double INTEGRAL = 1e-5;

    /** A whole point has this many times as many roundings upwards as its fractional parts add up to. */
    private static final double GENEROSITY = 1.3;

    private final Context context;
    private final Propagator propagator;
    private List<Rounding> ranked = List.of();

    public Rounder(Context context, Propagator propagator) {
        this.context = context;
        this.propagator = propagator;
    }

    public int[] fractional(double[] point) {
        Work.charge(10L * context.structure().integers().length);
        return Arrays.stream(context.structure().integers())
                .filter(j -> Math.abs(point[j] - Math.rint(point[j])) > INTEGRAL)
                .toArray();
    }

    /**
     * Ranks the fractional integers, and returns how many of them are worth rounding that way. Even dives round upwards, since switching on or choosing settles the
     * most and seldom makes a plan infeasible. Odd ones round to the nearest, and all but the first two add noise.
     */
    public int rank(double[] point, int dive) {
        ranked = ranked(fractional(point), point, dive % 2 == 0, dive < 2 ? 0.01 : 0.3);
        return dive % 2 == 0 ? mass(point) : ranked.size();
    }

    /** Applies the first roundings, turning round those that conflict at once. Returns false if none could be applied. */
    public boolean round(int count) {
        boolean applied = false;
        for (Rounding rounding : ranked.subList(0, count)) {
            applied |= rounding.apply(propagator) || rounding.reversed().apply(propagator);
        }
        return applied;
    }

    public boolean reverseFirst() {
        return ranked.get(0).reversed().apply(propagator);
    }

    /**
     * Returns the point with all its integers rounded, through any conflicts, and the rest within the bounds that this implies.
     * Leaves the bounds as they were. At the deadline, the integers that are left go to the nearest value.
     */
    public double[] roundAll(double[] point, Deadline deadline) {
        int mark = propagator.mark();
        double[] rounded = context.problem().round(point);
        List<Rounding> upwards = ranked(fractional(point), point, true, 0);
        double wanted = GENEROSITY * mass(point);
        for (int k = 0; k < upwards.size() && !deadline.expired(); k++) {
            Rounding first = k > wanted ? upwards.get(k).reversed() : upwards.get(k);
            if (!first.apply(propagator)) {
                first.reversed().apply(propagator);
            }
        }
        FixAndPropagate fixing = new FixAndPropagate(propagator, context.random());
        for (int j : context.structure().integers()) {
            if (!deadline.expired()) {
                fixing.fix(j, rounded[j]);
            }
        }
        Arrays.setAll(rounded, j -> Math.max(propagator.lower(j), Math.min(propagator.upper(j), rounded[j])));
        propagator.undo(mark);
        return rounded;
    }

    /** Returns how many whole units the fractional parts add up to: many small values call for few roundings upwards. */
    private int mass(double[] point) {
        return (int) Math.ceil(Arrays.stream(fractional(point))
                .mapToDouble(j -> point[j] - Math.floor(point[j]))
                .sum());
    }

    private List<Rounding> ranked(int[] variables, double[] point, boolean upwards, double noise) {
        return Rounding.ranked(variables, j -> {
            double value = upwards ? Math.ceil(point[j]) : Math.rint(point[j]);
            double doubt = Math.abs(value - point[j]) + noise * context.random().nextDouble();
            return new Rounding(j, value, value > point[j], doubt);
        });
    }
}
