package dev.portfolio.internal.heuristics.toolkit.completion;

import dev.portfolio.internal.heuristics.board.Board;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.Completion;
import dev.portfolio.internal.solvers.dispatch.Solvers;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** Completes assignments of the integers, offers the results, and sees to it that no worker repeats one. */
public final class Completer {

    private final Solvers solvers;
    private final Board board;
    private final Completion completion;

    /** For a part of the problem, the assignments that have been completed there. Others need not hear of them. */
    private final Optional<Set<Long>> completedInPart;

    public Completer(Problem problem, Solvers solvers, Board board) {
        this(problem, solvers, board, Optional.empty());
    }

    private Completer(Problem problem, Solvers solvers, Board board, Optional<Set<Long>> completedInPart) {

        this.solvers = solvers;
        this.board = board;
        this.completedInPart = completedInPart;
        completion = new Completion(problem, solvers, board.verifier()::violation);
    }

    /** Returns a completer that keeps to the tighter bounds of a part of the problem. */
    public Completer within(Problem part) {
        return new Completer(part, solvers, board, Optional.of(new HashSet<>()));
    }

    /** Whether no worker has yet completed the rounding of this point. */
    public boolean isNew(double[] point) {
        long assignment = hash(point);
        return !board.completed().contains(assignment)
                && completedInPart.filter(done -> done.contains(assignment)).isEmpty();
    }

    /**
     * Rounds a point, which may have further entries, and completes it unless that has been done. Returns the solution,
     * better than the incumbent or not; empty if there is none or the assignment is not new.
     */
    public Optional<Solution> complete(double[] point, Deadline deadline) {
        return isNew(point) ? polish(point, deadline) : Optional.empty();
    }

    /** Like {@link #complete}, new or not: on a nonconvex model another start can give another optimum. */
    public Optional<Solution> polish(double[] point, Deadline deadline) {
        NlpResult result = attempt(point, Double.POSITIVE_INFINITY, deadline);
        return result.isFeasible() ? Optional.of(new Solution(result.point(), result.objective())) : Optional.empty();
    }

    /** Like {@link #polish}, but says how it ended, and gives up if the objective cannot get below the cutoff. */
    public NlpResult attempt(double[] point, double cutoff, Deadline deadline) {
        long assignment = hash(point);
        boolean known = board.completed().contains(assignment);
        NlpResult result = completion.complete(point, cutoff, deadline);
        if (!known && !deadline.expired() && cutoff == Double.POSITIVE_INFINITY) {
            completedInPart.ifPresentOrElse(
                    done -> done.add(assignment), () -> board.completed().add(assignment));
        }
        if (result.isFeasible() || board.incumbent().isEmpty()) {
            board.offer(result.point());
        }
        if (result.isFeasible() && result.status() == NlpResult.Status.UNBOUNDED) {
            board.verifier().suspectUnbounded(result.point());
        }
        return result;
    }

    /** Offers a point that a solver holds to be feasible, and then polishes it. Returns the better of the two. */
    public Optional<Solution> accept(double[] point, Deadline deadline) {
        Optional<Solution> direct = board.offer(point);
        boolean polishedBefore = direct.isPresent()
                && direct.get().objective() > board.best() + Tolerance.FEASIBILITY * Math.abs(board.best())
                && !isNew(point);
        Optional<Solution> polished = polishedBefore ? Optional.empty() : polish(point, deadline);
        return polished.isPresent()
                        && (direct.isEmpty()
                                || polished.get().objective() < direct.get().objective())
                ? polished
                : direct;
    }

    /** Returns a hash of the rounded integers. */
    public long hash(double[] point) {
        return board.completed().hash(point);
    }
}
