package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.solvers.Deadline;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Works out an {@link Analysis}, in short steps between which it can pause. It orders by minimum degree. Where the
 * factorisations would then cost much more than a search for a better order, it also tries minimum fill and nested
 * dissection, and keeps the order with the least work.
 */
public final class Analyser {
    private static final int SMALLEST_FOR_PEELING = 5000;

    // The multiplications of one factorisation, for each edge of the graph, from which another ordering is tried.
    private static final double WORK_FOR_FILL = 50;
    private static final double WORK_FOR_DISSECTION = 400;

    /** The vectors that a solve has yet to allocate. */
    private static final long BYTES_PER_COLUMN = 500;

    private final Pattern pattern;
    private @Nullable Runnable step;
    private @Nullable EliminationTree best;
    private @Nullable Analysis analysis;

    public Analyser(Pattern pattern) {
        this.pattern = pattern;
        step = this::peel;
    }

    Analyser(Analysis known) {
        pattern = known.pattern;
        analysis = fits(known.factorSize()) ? known : null;
    }

    /** Goes on until the deadline, and says whether the work is done. */
    public boolean run(Deadline deadline) {
        while (step != null) {
            step.run();
            if (deadline.expired()) {
                break;
            }
        }
        return step == null;
    }

    /** Empty until the work is done, and if the factor would not fit in memory. */
    public Optional<Analysis> result() {
        return Optional.ofNullable(analysis);
    }

    private void peel() {
        Peeling peeling = new Peeling(Graph.of(pattern));
        repeat(() -> pattern.size() < SMALLEST_FOR_PEELING || peeling.step(), () -> byDegree(peeling));
    }

    private void byDegree(Peeling peeling) {
        order(peeling, new int[peeling.core().size()], false, () -> byFill(peeling));
    }

    private void byFill(Peeling peeling) {
        if (isCostly(peeling, WORK_FOR_FILL)) {
            order(peeling, new int[peeling.core().size()], true, () -> byDissection(peeling));
        } else {
            conclude();
        }
    }

    private void byDissection(Peeling peeling) {
        if (isCostly(peeling, WORK_FOR_DISSECTION)) {
            Dissection dissection = new Dissection(peeling.core());
            repeat(dissection::step, () -> order(peeling, dissection.stages(), true, this::conclude));
        } else {
            conclude();
        }
    }

    private boolean isCostly(Peeling peeling, double workPerEdge) {
        return best != null
                && best.work > workPerEdge * (pattern.size() + peeling.core().neighbours().length / 2.0);
    }

    private void order(Peeling peeling, int[] stages, boolean byFill, Runnable then) {
        MinimumDegree ordering = new MinimumDegree(peeling.core(), stages, byFill);
        repeat(ordering::step, () -> {
            EliminationTree tree = new EliminationTree(pattern, peeling.complete(ordering.order()));
            if (best == null || tree.work < best.work) {
                best = tree;
            }
            step = then;
        });
    }

    private void conclude() {
        if (best != null && fits(best.entries)) {
            analysis = new Analysis(pattern, best);
        }
        step = null;
    }

    /** No array may have more entries than an int can count. */
    private boolean fits(long entries) {
        return entries < Integer.MAX_VALUE
                && Memory.hasRoomFor(entries * StaticLdl.BYTES_PER_ENTRY + pattern.size() * BYTES_PER_COLUMN);
    }

    /** Makes the next steps those of a task, which returns true after its last. */
    private void repeat(BooleanSupplier task, Runnable then) {
        step = () -> {
            if (task.getAsBoolean()) {
                step = then;
            }
        };
    }
}
