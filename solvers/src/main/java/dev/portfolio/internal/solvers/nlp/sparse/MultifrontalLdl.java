package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;

/**
 * Factorises with pivoting, after Duff and Reid, "The multifrontal solution of indefinite sparse symmetric linear
 * equations" (1983). Each chain of the elimination tree is assembled into a dense {@link Front}. What is left of it,
 * with any columns that made poor pivots, waits on a stack for its parent. Stable, and fast where the factor is dense.
 */
public final class MultifrontalLdl implements Ldl {
    /** More delayed columns than this would make the fronts above too large, so poor pivots are taken instead. */
    private static final int MOST_DELAYS = 150;

    private static final int WORK_BETWEEN_CHECKS = 1 << 20;

    // Where too many pivots would be delayed, the threshold is lowered in steps, until the matrix counts as singular.
    private static final double LAXER = 1e-3;
    private static final double LAXEST = 1e-30;

    private final Analysis analysis;
    private final Lines matrixColumns;

    /** The first position of each chain, and lastly the size of the matrix. */
    private final int[] chainStart;

    private final Front front = new Front();
    private final PivotedFactor factor;
    private final int[] local;
    private final double[] work;

    // The stack of blocks. A block has its indices, the delayed ones first, and its lower triangle by columns.
    private final int[] blockParent;
    private final int[] blockDelays;
    private final int[] indexStart;
    private final int[] valueStart;
    private int[] stackedIndices = new int[0];
    private double[] stackedValues = new double[0];
    private int blocks;
    private int nextChain;
    private int negatives;
    private double threshold;

    /** A pivot must be at least {@code threshold} times the largest entry in its column. */
    public MultifrontalLdl(Analysis analysis, double threshold) {
        this.analysis = analysis;
        this.threshold = threshold;
        int size = analysis.order.length;
        matrixColumns = analysis.matrixColumns;
        chainStart = analysis.chainStart;
        factor = new PivotedFactor(size, (int) analysis.factorSize());
        local = new int[size];
        work = new double[size];
        blockParent = new int[chainStart.length];
        blockDelays = new int[chainStart.length];
        indexStart = new int[chainStart.length];
        valueStart = new int[chainStart.length];
    }

    public void setThreshold(double newThreshold) {
        threshold = newThreshold;
    }

    @Override
    public int factor(double[] values, Deadline deadline) {
        int first = nextChain;
        nextChain = 0;
        if (first == 0) {
            factor.clear();
            blocks = 0;
            negatives = 0;
        }
        long effort = 0;
        for (int chain = first; chain + 1 < chainStart.length; chain++) {
            int last = chainStart[chain + 1] - 1;
            int complete = assemble(chainStart[chain], last, values);
            front.eliminate(threshold);
            boolean root = analysis.parent[last] < 0;
            for (double laxer = threshold; complete - front.eliminated > (root ? 0 : MOST_DELAYS); ) {
                laxer *= LAXER;
                if (laxer < LAXEST) {
                    return FAILED;
                }
                front.eliminate(laxer);
            }
            front.updateRest();
            negatives += front.negatives;
            factor.append(front);
            if (!root) {
                push(analysis.parent[last], complete - front.eliminated);
            }
            long ticks = 200L * complete + (long) front.size * front.size * (10 + complete) / 2;
            Work.charge(ticks);
            effort += ticks;
            if (effort > WORK_BETWEEN_CHECKS) {
                effort = 0;
                if (deadline.expired()) {
                    nextChain = chain + 1;
                    return PAUSED;
                }
            }
        }
        return negatives;
    }

    /** Sums a chain's columns and its children's blocks into the front, and returns how many columns are complete. */
    private int assemble(int first, int last, double[] values) {
        int firstChild = blocks;
        int complete = last - first + 1;
        while (firstChild > 0 && blockParent[firstChild - 1] <= last) {
            complete += blockDelays[--firstChild];
        }
        front.reset(complete + analysis.columnLength(last), complete);
        int[] indices = front.indices;
        int count = 0;
        for (int block = firstChild; block < blocks; block++) {
            for (int k = 0; k < blockDelays[block]; k++) {
                indices[count++] = stackedIndices[indexStart[block] + k];
            }
        }
        for (int j = first; j <= last; j++) {
            indices[count++] = j;
        }
        System.arraycopy(analysis.rows, analysis.rowStart[last], indices, count, analysis.columnLength(last));
        for (int k = 0; k < front.size; k++) {
            local[indices[k]] = k;
        }
        for (int j = first; j <= last; j++) {
            double[] column = front.columns[local[j]];
            for (int p = matrixColumns.start()[j]; p < matrixColumns.start()[j + 1]; p++) {
                column[local[matrixColumns.other()[p]]] += values[matrixColumns.source()[p]];
            }
        }
        while (blocks > firstChild) {
            addBlock(--blocks);
        }
        return complete;
    }

    /** A block's indices are in the same order as in the front, so its lower triangle lands in the front's. */
    private void addBlock(int block) {
        int end = indexStart[block + 1];
        for (int p = indexStart[block]; p < end; p++) {
            stackedIndices[p] = local[stackedIndices[p]];
        }
        int at = valueStart[block];
        for (int p = indexStart[block]; p < end; p++) {
            double[] column = front.columns[stackedIndices[p]];
            for (int q = p; q < end; q++) {
                column[stackedIndices[q]] += stackedValues[at++];
            }
        }
    }

    private void push(int parent, int delays) {
        int size = front.size - front.eliminated;
        int indexEnd = indexStart[blocks] + size;
        int valueEnd = valueStart[blocks] + size * (size + 1) / 2;
        if (indexEnd > stackedIndices.length) {
            stackedIndices = Arrays.copyOf(stackedIndices, 2 * indexEnd);
        }
        if (valueEnd > stackedValues.length) {
            stackedValues = Arrays.copyOf(stackedValues, valueEnd + valueEnd / 2);
        }
        System.arraycopy(front.indices, front.eliminated, stackedIndices, indexStart[blocks], size);
        int at = valueStart[blocks];
        for (int j = front.eliminated; j < front.size; j++) {
            System.arraycopy(front.columns[j], j, stackedValues, at, front.size - j);
            at += front.size - j;
        }
        blockParent[blocks] = parent;
        blockDelays[blocks++] = delays;
        indexStart[blocks] = indexEnd;
        valueStart[blocks] = valueEnd;
    }

    @Override
    public void solve(double[] vector) {
        int[] order = analysis.order;
        for (int k = 0; k < order.length; k++) {
            work[k] = vector[order[k]];
        }
        factor.solve(work);
        for (int k = 0; k < order.length; k++) {
            vector[order[k]] = work[k];
        }
    }
}
