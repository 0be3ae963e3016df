package dev.portfolio.internal.heuristics.host;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.board.ChangeLog;
import dev.portfolio.internal.heuristics.toolkit.subsolver.SubsolverType;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.patch.Change;
import dev.portfolio.internal.model.analysis.patch.Patch;
import dev.portfolio.internal.model.analysis.patch.WorkingPoint;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Makes this worker's {@link ChangeLog recent changes} again on the best solution of the others. A change costs what it touches: its new
 * values are tried as they are, then as differences, which keep every linear equation, then with its continuous
 * variables solved for. If its integers no longer fit, they are searched briefly, since they have just proved worth changing.
 */
final class Merger {
    /** A gain counts if it is this part of the objective of the variables that moved. */
    private static final double LEAST_GAIN = 1e-7;

    /** A search must cost far less than the step that found the change. */
    private static final int LARGEST_SEARCHED = 150;

    private static final double SEARCH_SECONDS = 0.02;

    private final Context context;
    private final WorkingPoint working;

    private boolean moved;

    Merger(Context context) {
        this.context = context;
        working = new WorkingPoint(context.structure());
    }

    void merge(Deadline deadline) {
        ChangeLog changeLog = context.board().changeLog();
        Solution rival = changeLog.rival().orElseThrow();

        moved = false;
        changeLog.rebase(rival, change -> {
            if (!moved) {
                working.moveTo(rival.point());
            }
            return replay(change, changeLog.decides(change), deadline);
        });
        if (moved) {
            // Else N workers would need N rounds of news to bring one change each together.
            changeLog.replayHeard(
                    rival.point(), change -> replay(change, false, deadline).isPresent());
            context.board().offerRecorded(working.point());
        }
    }

    private Optional<Change> replay(Change change, boolean solving, Deadline deadline) {
        Patch patch = working.cut(change.variables());
        Optional<double[]> better = Stream.of(change.after(), shifted(patch, change))
                .filter(inner -> helps(patch, inner))
                .findFirst();
        if (better.isEmpty() && solving && !deadline.expired()) {
            better = context.apart(patch.problem(), change.after())
                    .completer()
                    .polish(change.after(), deadline)
                    .map(Solution::point)
                    .filter(inner -> helps(patch, inner));
        }
        if (better.isEmpty() && solving && !deadline.expired() && change.variables().length <= LARGEST_SEARCHED) {
            double cutoff = patch.objective() - LEAST_GAIN * Math.abs(patch.objective());
            better = SubsolverType.BRANCH
                    .search(
                            context.apart(patch.problem(), patch.centre()),
                            patch.centre(),
                            cutoff,
                            deadline.within(SEARCH_SECONDS))
                    .best()
                    .filter(inner -> helps(patch, inner));
        }
        better.ifPresent(inner -> working.apply(patch, inner));
        moved |= better.isPresent();
        return better.map(patch::changeTo);
    }

    private boolean helps(Patch patch, double[] inner) {
        return patch.gain(inner) > LEAST_GAIN * Math.abs(patch.objective()) && working.admits(patch, inner);
    }

    private static double[] shifted(Patch patch, Change change) {
        Problem problem = patch.problem();
        double[] inner = new double[change.variables().length];
        Arrays.setAll(inner, k -> patch.centre()[k] + change.after()[k] - change.before()[k]);
        return problem.round(inner);
    }
}
