package dev.portfolio.internal.model.analysis.patch;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Shuffle;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Lines up the variables so that any stretch of the line is a few compact cells of the constraint graph. Cells grow along short rows, so
 * the blocks of a model stay whole. Changes to different stretches keep every linear equation and every bound when they are added up.
 */
public final class Partition {
    private static final int SHORT = 24;
    private static final int CELLS = 16;

    /** Each variable's place in the line, or -1 for one that lies on no short row and belongs to everybody. */
    private final int[] places;

    private int length;

    /** The same seed gives the same line. */
    public Partition(Structure structure, long seed) {
        Problem problem = structure.problem();
        places = new int[problem.variableCount()];
        Arrays.fill(places, -1);
        boolean[] rowReached = new boolean[problem.rows().size()];
        IntList cell = new IntList();
        for (int first : Shuffle.of(IntStream.range(0, places.length).toArray(), new SplittableRandom(seed))) {
            cell.clear();
            if (places[first] < 0 && !problem.isFixed(first)) {
                cell.add(first);
            }
            for (int next = 0; next < cell.size() && cell.size() * CELLS <= places.length; next++) {
                for (int i : structure.rowsOf(cell.get(next))) {
                    Formula body = problem.rows().get(i).body();
                    Work.charge(20);
                    for (int k = 0; !rowReached[i] && body.size() <= SHORT && k < body.size(); k++) {
                        int j = body.variable(k);
                        if (places[j] < 0 && !problem.isFixed(j)) {
                            places[j] = length++;
                            cell.add(j);
                        }
                    }
                    rowReached[i] = true;
                }
            }
        }
    }

    /** Returns the variables of one of that many equal parts, with those that belong to everybody. */
    public IntPredicate part(int index, int parts) {
        return j -> places[j] < 0 || (long) places[j] * parts / length == index;
    }
}
