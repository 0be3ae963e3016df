package dev.portfolio.internal.model.plan;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Term;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Takes the solvers' noise out of a feasible point. Every value that is nearly a bound, 0 or a short decimal is moved
 * there at once. Then the moves that break a row or harm the objective are taken back, until the check passes.
 */
public final class Snapper {
    /** How far inside its bound an interior-point method may leave a variable. */
    private static final double BARRIER_NOISE = 1e-5;

    /** The relative noise of any value. */
    private static final double RELATIVE_NOISE = 1e-8;

    /** A variable moves by at most this part of the room between its bounds. */
    private static final double PART_OF_RANGE = 1e-3;

    private static final int SHORT_DIGITS = 6;

    /** The largest exponent for which a power of ten is exact. */
    private static final int EXACT_TENS = 22;

    /** Taking a move back can break the next row, and each round costs a check. */
    private static final int MOST_ROUNDS = 8;

    private final Model model;
    private final Checker checker;
    private final double[] noisy;
    private final double[] clean;

    private Snapper(Model model, Checker checker, double[] noisy) {
        this.model = model;
        this.checker = checker;
        this.noisy = noisy;
        clean = new double[noisy.length];
        Arrays.setAll(clean, this::target);
    }

    /**
     * Returns a feasible point near a feasible one, or that one itself.
     *
     * @param ceiling the worst objective to accept, in the minimising sense
     */
    public static Verdict snap(Model model, Checker checker, Verdict feasible, double ceiling) {
        Snapper snapper = new Snapper(model, checker, feasible.point());
        for (int round = 0; round < MOST_ROUNDS && !Arrays.equals(snapper.clean, snapper.noisy); round++) {
            Verdict verdict = checker.check(snapper.clean);
            if (verdict.isFeasible() && verdict.objective() <= ceiling) {
                return verdict;
            } else if (!snapper.mendRows() && !snapper.mendObjective(verdict.objective() - ceiling)) {
                break;
            }
        }
        return feasible;
    }

    /** Returns the whole number or the decimal of six digits from which a value differs only by noise, or the value. */
    public static double shortened(double value) {
        if (value == 0 || !Double.isFinite(value)) {
            return value + 0.0;
        }
        int decimals = Math.max(0, SHORT_DIGITS - 1 - (int) Math.floor(Math.log10(Math.abs(value))));
        double scale = Math.pow(10, decimals);
        double rounded = Math.rint(value * scale) / scale;
        double noise = Math.min(RELATIVE_NOISE * Math.abs(value), BARRIER_NOISE);
        return decimals <= EXACT_TENS && Math.abs(rounded - value) <= noise ? rounded : value;
    }

    private double target(int j) {
        double value = noisy[j];
        double lower = model.lower()[j];
        double upper = model.upper()[j];
        if (model.integer()[j]) {
            return value;
        } else if (value <= lower || value >= upper) {
            return (value <= lower ? lower : upper) + 0.0;
        }
        double reach = Math.min(BARRIER_NOISE + RELATIVE_NOISE * Math.abs(value), PART_OF_RANGE * (upper - lower));
        double bound = value - lower <= upper - value ? lower : upper;
        double whole = Math.rint(value) + 0.0;
        if (Math.abs(bound - value) <= reach) {
            return bound + 0.0;
        }
        double reachOfWhole = Math.min(reach, whole == 0 ? BARRIER_NOISE : Tolerance.FEASIBILITY);
        return Math.abs(whole - value) <= reachOfWhole ? whole : shortened(value);
    }

    /** Takes back moves in the rows that are broken: in each the larger ones, so that mere rounding stays. */
    private boolean mendRows() {
        double[] activities = checker.activities(clean);
        BitSet back = new BitSet();
        for (int i = 0; i < activities.length; i++) {
            Model.Constraint row = model.constraints().get(i);
            if (Tolerance.violation(activities[i], row.lower(), row.upper()) > Verdict.ACCEPTED) {
                int[] variables = Term.of(row.body()).variables();
                double largest =
                        Arrays.stream(variables).mapToDouble(this::move).max().orElse(0);
                Arrays.stream(variables)
                        .filter(j -> move(j) > 0 && move(j) >= PART_OF_RANGE * largest)
                        .forEach(back::set);
            }
        }
        back.stream().forEach(j -> clean[j] = noisy[j]);
        return !back.isEmpty();
    }

    /** Takes back the moves that harm the objective most, by at least an excess. NaN says that it is undefined. */
    private boolean mendObjective(double excess) {
        Formula objective = Formula.of(model.objective());
        double[] harm = new double[clean.length];
        objective.addGradient(noisy, model.flipIfMaximising(1), harm);
        Arrays.setAll(harm, j -> move(j) == 0 ? 0 : harm[j] * (clean[j] - noisy[j]));
        if (Double.isNaN(excess)) {
            objective.terms().stream()
                    .filter(term -> !Double.isFinite(term.value(clean)))
                    .flatMapToInt(term -> Arrays.stream(term.variables()))
                    .forEach(j -> harm[j] = move(j) > 0 ? Double.POSITIVE_INFINITY : 0);
        }
        double[] sorted = Arrays.stream(harm).filter(each -> each > 0).sorted().toArray();
        if (sorted.length == 0) {
            return false;
        }
        int first = sorted.length - 1;
        double undone = sorted[first];
        while (first > 0 && undone < excess) {
            undone += sorted[--first];
        }
        double least = sorted[first];
        Arrays.setAll(clean, j -> harm[j] >= least ? noisy[j] : clean[j]);
        return true;
    }

    private double move(int j) {
        return Math.abs(clean[j] - noisy[j]);
    }
}
