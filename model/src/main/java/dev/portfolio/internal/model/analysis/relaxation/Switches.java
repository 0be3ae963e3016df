package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.Optional;

/** Finds on/off variables: those that a linear row pins to a bound when one of its binaries is switched off. */
final class Switches {
    private static final int NONE = -1;

    /**
     * A binary that pins a linear form.
     *
     * @param off the value of the binary that does so
     * @param pinned the value of the form then
     */
    record Switch(int binary, double off, double pinned) {
        /** Returns 1 if a point has it switched on, and 0 if off. */
        double on(double[] x) {
            return Math.abs(x[binary] - off);
        }

        /** Adds a multiple of the form that is 1 when it is off, and else 0. */
        FormulaBuilder addWhenOff(double weight, FormulaBuilder sum) {
            return off == 0 ? sum.constant(weight).linear(-weight, binary) : sum.linear(weight, binary);
        }
    }

    private final Problem problem;
    private final int[] binaryOf;
    private final double[] offOf;
    private final double[] pinnedAt;

    Switches(Problem problem) {
        this.problem = problem;
        binaryOf = new int[problem.variableCount()];
        offOf = new double[binaryOf.length];
        pinnedAt = new double[binaryOf.length];
        Arrays.fill(binaryOf, NONE);
        for (Row row : problem.rows()) {
            if (row.body().isLinear()) {
                examine(row.body(), 1, row.upper());
                examine(row.body(), -1, -row.lower());
            }
        }
    }

    /** Returns the switch that all the variables of a linear form share. */
    Optional<Switch> of(Formula form) {
        double pinned = form.constant();
        int first = form.size() == 0 ? NONE : form.variable(0);
        for (int k = 0; k < form.size(); k++) {
            int j = form.variable(k);
            if (j >= binaryOf.length
                    || binaryOf[j] == NONE
                    || binaryOf[j] != binaryOf[first]
                    || offOf[j] != offOf[first]) {
                return Optional.empty();
            }
            pinned += form.linear(k) * pinnedAt[j];
        }
        return first == NONE ? Optional.empty() : Optional.of(new Switch(binaryOf[first], offOf[first], pinned));
    }

    /** In {@code side * body <= limit}, a binary that can use up all the slack leaves the others only their best bounds. */
    private void examine(Formula body, int side, double limit) {
        Work.charge(20 + 15L * body.size());
        double slack = limit - side * body.constant();
        int heaviest = NONE;
        for (int k = 0; k < body.size(); k++) {
            slack -= side * body.linear(k) * bestBound(body, side, k);
            if (problem.isBinary(body.variable(k))
                    && (heaviest == NONE || Math.abs(body.linear(k)) > Math.abs(body.linear(heaviest)))) {
                heaviest = k;
            }
        }
        if (heaviest == NONE || !(Math.abs(body.linear(heaviest)) >= slack)) {
            return;
        }
        for (int k = 0; k < body.size(); k++) {
            int j = body.variable(k);
            if (binaryOf[j] == NONE && !problem.isBinary(j)) {
                binaryOf[j] = body.variable(heaviest);
                offOf[j] = 1 - bestBound(body, side, heaviest);
                pinnedAt[j] = bestBound(body, side, k);
            }
        }
    }

    private double bestBound(Formula body, int side, int k) {
        return side * body.linear(k) > 0 ? problem.lower(body.variable(k)) : problem.upper(body.variable(k));
    }
}
