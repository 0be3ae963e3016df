package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.SpareCores;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Factorises in the order of the analysis, without pivoting. That is the fastest way, and exists for every quasi-definite matrix, but may
 * be inaccurate: the caller checks residuals. {@link SpareCores} share the {@link Schedule}, and change no bit of the result.
 */
public final class StaticLdl implements Ldl {
    /** A value, and a share of the indices. */
    static final int BYTES_PER_ENTRY = 13;

    private final StaticFactor factor;
    private final List<Schedule.Batch> batches;
    private final int positives;

    /** One for each thread that has helped. */
    private final @Nullable Eliminator[] eliminators = new Eliminator[SpareCores.MOST_THREADS];

    private final double[] work;
    private final double[] zeros;
    private final double[] scratch;
    private final double[] factors = new double[Analysis.WIDEST_CHAIN];
    private boolean guessed;
    private boolean singular;
    private int negatives;
    private int nextBatch;

    /** The first {@code positives} indices of the pattern are expected to have positive pivots, the rest negative. */
    public StaticLdl(Analysis analysis, int positives) {
        this.positives = positives;
        factor = new StaticFactor(analysis);
        batches = new Schedule(factor).batches;
        work = new double[factor.size];
        zeros = new double[factor.tallest];
        scratch = new double[factor.tallest];
    }

    /** Whether the last factorisation lost a pivot to rounding, which puts its count of eigenvalues in doubt. */
    public boolean hasGuessed() {
        return guessed;
    }

    @Override
    public int factor(double[] values, Deadline deadline) {
        if (nextBatch == 0) {
            guessed = false;
            singular = false;
            negatives = 0;
        }
        while (nextBatch < batches.size() && !singular) {
            run(batches.get(nextBatch++), values);
            if (nextBatch < batches.size() && !singular && deadline.expired()) {
                return PAUSED;
            }
        }
        nextBatch = 0;
        return singular ? FAILED : negatives;
    }

    private void run(Schedule.Batch batch, double[] values) {
        SpareCores.run(batch.tasks().size(), (task, thread) -> {
            Eliminator eliminator = eliminators[thread];
            if (eliminator == null) {
                eliminator = new Eliminator(factor, positives);
                eliminators[thread] = eliminator;
            }
            batch.tasks().get(task).accept(eliminator.on(values));
        });
        Work.charge(batch.ticks());
        for (Eliminator eliminator : eliminators) {
            if (eliminator != null) {
                guessed |= eliminator.guessed;
                singular |= eliminator.singular;
                negatives += eliminator.negatives;
                eliminator.guessed = false;
                eliminator.singular = false;
                eliminator.negatives = 0;
            }
        }
    }

    @Override
    public void solve(double[] vector) {
        int[] order = factor.analysis.order;
        int[] start = factor.start;
        int[] rows = factor.rows;
        double[] lower = factor.lower;
        Work.charge(22L * work.length + 3L * rows.length + 2 * factor.analysis.factorSize());
        for (int k = 0; k < order.length; k++) {
            work[k] = vector[order[k]];
        }
        for (int j = 0; j < order.length; j++) {
            double value = work[j];
            for (int p = start[j]; p < start[j + 1]; p++) {
                work[rows[p]] -= lower[p] * value;
            }
        }
        for (Panel panel : factor.panels) {
            panel.forward(work, factors, zeros);
        }
        for (int k = factor.panels.length - 1; k >= 0; k--) {
            factor.panels[k].backward(work, factor.pivots, scratch);
        }
        for (int j = order.length - 1; j >= 0; j--) {
            double value = factor.panelOf[j] < 0 ? work[j] / factor.pivots[j] : work[j];
            for (int p = start[j]; p < start[j + 1]; p++) {
                value -= lower[p] * work[rows[p]];
            }
            work[j] = value;
            vector[order[j]] = value;
        }
    }
}
