package dev.portfolio.internal.model.analysis.patch;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.BitSet;

/** Finds the continuous variables that lie near some integers in the constraint graph. A change often fades with that distance. */
public final class Surroundings {
    /** A row or a variable with more entries than this links everything, and is not walked through. */
    private static final int HUB = 60;

    private Surroundings() {}

    /** Walks outwards from the seeds until it has reached about that many free continuous variables, and returns those. */
    public static int[] of(Structure structure, int[] seeds, double wanted) {
        BitSet reached = new BitSet();
        BitSet rowReached = new BitSet();
        IntList queue = new IntList();
        Arrays.stream(seeds).forEach(queue::add);
        for (int next = 0; next < queue.size() && queue.size() < seeds.length + wanted; next++) {
            int[] rows = structure.rowsOf(queue.get(next));
            for (int k = 0; k < rows.length && (rows.length <= HUB || next < seeds.length); k++) {
                if (!rowReached.get(rows[k])) {
                    rowReached.set(rows[k]);
                    reach(structure, structure.problem().rows().get(rows[k]).body(), reached, queue);
                }
            }
        }
        return reached.stream().toArray();
    }

    /** Of a long row it takes only the variables that occur nowhere else, such as a total. */
    private static void reach(Structure structure, Formula row, BitSet reached, IntList queue) {
        Problem problem = structure.problem();
        Work.charge(30 + 15L * row.size());
        for (int k = 0; k < row.size(); k++) {
            int j = row.variable(k);
            boolean taken = row.size() <= HUB || structure.rowsOf(j).length == 1;
            if (taken && !reached.get(j) && !problem.isInteger(j) && !problem.isFixed(j)) {
                reached.set(j);
                queue.add(j);
            }
        }
    }
}
