package dev.portfolio.internal.solvers.dense;

import java.util.BitSet;

/** Why an LP has no point below the cutoff: how much of the excess each variable's bound accounts for. */
final class Proof {
    /** Allows for the perturbed costs, unless the proof is certified. */
    private static final double NOISE = 1e-6;

    /** The rest of the excess is kept, so that the shortened proof still holds after rounding. */
    private static final double SPENDABLE = 0.999;

    /** Positive where the lower bound counts and negative where the upper does, for each unit that it moves. */
    final double[] weights;

    /** How much the bounds may give, by their weights, before the proof fails. */
    double excess;

    Proof(int variables) {
        weights = new double[variables];
    }

    /** Returns the places of the changes that the proof needs. It does without the deepest ones first. */
    BitSet conflict(Trail trail, boolean certified) {
        BitSet conflict = new BitSet();
        BitSet needed = new BitSet();
        double spare = SPENDABLE * excess + (certified ? 0 : NOISE);
        for (int place = trail.size() - 1; place >= 0 && trail.get(place).level() > 0; place--) {
            Trail.Change change = trail.get(place);
            int j = change.side() >> 1;
            double loss = ((change.side() & 1) == 0 ? weights[j] : -weights[j]) * (change.value() - change.old());
            if (loss > 0 && !needed.get(j)) {
                if (loss < spare) {
                    spare -= loss;
                } else {
                    needed.set(j);
                    conflict.set(place);
                }
            }
        }
        return conflict;
    }
}
