package dev.portfolio.internal.heuristics.region;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.board.Change;
import dev.portfolio.internal.heuristics.board.ChangeLog;
import dev.portfolio.internal.heuristics.neighbourhood.RelaxedSubsolver;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Makes this worker's {@link ChangeLog recent changes} again on the best solution of the others. A change costs what it touches: its new
 * values are tried as they are, then as differences, which keep every linear equation, then with its continuous
 * variables solved for. If its integers no longer fit, they are searched briefly, since they have just proved worth changing.
 */
public final class Merger {
    /** A gain counts if it is this part of the objective of the variables that moved. */
    private static final double LEAST_GAIN = 1e-7;

    /** A search must cost far less than the step that found the change. */
    private static final int LARGEST_SEARCHED = 150;

    private static final double SEARCH_SECONDS = 0.02;

    private final PatchSolver searcher = new PatchSolver(RelaxedSubsolver::new, LARGEST_SEARCHED, LARGEST_SEARCHED);
    private final Context context;
    private final Plan plan;

    /** Whether the plan stands on the rival of this merge. That costs a pass over the model, and often no change is missing. */
    private boolean begun;

    private boolean moved;

    public Merger(Context context) {
        this.context = context;
        plan = new Plan(context.structure());
    }

    public void merge(Deadline deadline) {
        ChangeLog changeLog = context.board().changeLog();
        Solution rival = changeLog.rival().orElseThrow();
        begun = false;
        moved = false;
        changeLog.rebase(rival, change -> {
            if (!begun) {
                begun = true;
                plan.reset(rival.point());
            }
            return replay(change, changeLog.decides(change), deadline);
        });
        if (moved) {
            context.board().offerRecorded(plan.point());
        }
    }

    private Optional<Change> replay(Change change, boolean decides, Deadline deadline) {
        Patch patch = plan.cut(change.variables());
        Optional<double[]> better = Stream.of(change.after(), shifted(patch, change))
                .filter(inner -> helps(patch, inner))
                .findFirst();
        if (better.isEmpty() && decides && !deadline.expired()) {
            better = context.apart(patch.problem(), change.after())
                    .completer()
                    .polish(change.after(), deadline)
                    .map(Solution::point)
                    .filter(inner -> helps(patch, inner));
        }
        if (better.isEmpty() && decides && !deadline.expired() && change.variables().length <= LARGEST_SEARCHED) {
            double cutoff = patch.objective() - LEAST_GAIN * Math.abs(patch.objective());
            better = searcher.search(context, patch.problem(), patch.centre(), cutoff, deadline.within(SEARCH_SECONDS))
                    .filter(inner -> helps(patch, inner));
        }
        better.ifPresent(inner -> plan.apply(patch, inner));
        moved |= better.isPresent();
        return better.map(patch::changeTo);
    }

    private boolean helps(Patch patch, double[] inner) {
        return patch.gain(inner) > LEAST_GAIN * Math.abs(patch.objective()) && plan.admits(patch, inner);
    }

    private static double[] shifted(Patch patch, Change change) {
        Problem problem = patch.problem();
        double[] inner = new double[change.variables().length];
        Arrays.setAll(inner, k -> patch.centre()[k] + change.after()[k] - change.before()[k]);
        return problem.round(inner);
    }
}
