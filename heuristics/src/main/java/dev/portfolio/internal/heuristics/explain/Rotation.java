package dev.portfolio.internal.heuristics.explain;

import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.conflict.ElasticModel;
import dev.portfolio.internal.model.conflict.Requirements;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Shows many requirements of a conflict to be needed for the price of one solve. A point that misses only one of them
 * shows that one to be needed. Moving a single variable to satisfy it often gives a point that misses only another
 * (Belov and Marques-Silva, "Accelerating MUS extraction with recursive model rotation", 2011).
 */
final class Rotation {
    private static final int DEEPEST = 300;

    private final Requirements requirements;
    private final BitSet conflict;
    private final BitSet needed;
    private final double[] point;
    private final Deadline deadline;

    /** Adds to {@code needed}, starting from a point that satisfies all of the conflict but one requirement. */
    static void spread(
            Requirements requirements, BitSet conflict, BitSet needed, int missed, double[] point, Deadline deadline) {
        if (requirements.isPlain(missed)) {
            new Rotation(requirements, conflict, needed, point.clone(), deadline).satisfy(missed, 0);
        }
    }

    private Rotation(Requirements requirements, BitSet conflict, BitSet needed, double[] point, Deadline deadline) {
        this.requirements = requirements;
        this.conflict = conflict;
        this.needed = needed;
        this.point = point;
        this.deadline = deadline;
    }

    private void satisfy(int missed, int depth) {
        if (requirements.isBound(missed)) {
            int j = requirements.variableOf(missed);
            move(j, ElasticModel.within(requirements.model(), j, requirements.valueOf(missed)), missed, depth);
            return;
        }
        Row row = requirements.plain().rows().get(missed);
        Formula body = row.body();
        double value = body.value(point);
        double gap = value < row.lower() ? row.lower() - value : row.upper() - value;
        for (int k = 0; k < body.size() && !deadline.expired(); k++) {
            int j = body.variable(k);
            double step = gap / body.linear(k);
            if (Double.isFinite(step)) {
                boolean whole = requirements.model().integer()[j];
                move(j, point[j] + (whole ? Math.copySign(Math.ceil(Math.abs(step)), step) : step), missed, depth);
            }
        }
    }

    private void move(int j, double value, int missed, int depth) {
        int[] touched = IntStream.concat(
                        IntStream.of(requirements.bound(j, false), requirements.bound(j, true)),
                        Arrays.stream(requirements.constraintsOf(j)))
                .filter(conflict::get)
                .toArray();
        if (Arrays.stream(touched).allMatch(needed::get)
                || !Arrays.stream(touched).allMatch(requirements::isPlain)) {
            return;
        }
        double before = point[j];
        point[j] = value;
        int[] broken = Arrays.stream(touched)
                .filter(r -> requirements.isMissed(r, point))
                .limit(2)
                .toArray();
        if (broken.length == 1 && broken[0] != missed && !needed.get(broken[0])) {
            needed.set(broken[0]);
            if (depth < DEEPEST) {
                satisfy(broken[0], depth + 1);
            }
        }
        point[j] = before;
    }
}
