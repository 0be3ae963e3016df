package dev.portfolio.internal.heuristics.region;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.neighbourhood.DivingSubsolver;
import dev.portfolio.internal.heuristics.neighbourhood.GlobalSubsolver;
import dev.portfolio.internal.heuristics.neighbourhood.LinearisedSubsolver;
import dev.portfolio.internal.heuristics.neighbourhood.MilpSubsolver;
import dev.portfolio.internal.heuristics.neighbourhood.RelaxedSubsolver;
import dev.portfolio.internal.heuristics.neighbourhood.Subsolver;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dense.SmallMilp;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A way to search a patch, with the size of patch that it can finish in the time allowed. */
final class PatchSolver {
    private static final int SMALLEST = 20;

    /** The size grows by this factor after a search that finished without a gain, and shrinks by its square after one that did not finish. */
    private static final double STEP = 1.15;

    /** While a plan is poor, many small searches gain several times as fast as a few thorough ones. */
    private static final double HURRIED = 0.08;

    private final Function<Context, Subsolver> subsolver;
    private final int largest;
    private final double pace;
    private double size;

    PatchSolver(Function<Context, Subsolver> subsolver, int size, int largest) {
        this(subsolver, size, largest, 1);
    }

    /** Its searches get the part {@code pace} of the time that they are offered. */
    private PatchSolver(Function<Context, Subsolver> subsolver, int size, int largest, double pace) {
        this.pace = pace;
        this.subsolver = subsolver;
        this.size = Math.min(size, largest);
        this.largest = largest;
    }

    /** Returns those that suit a model. A MILP on tangents is all that a convex one needs. */
    static List<PatchSolver> allFor(Context context) {
        int all = context.problem().variableCount();
        List<PatchSolver> solvers = new ArrayList<>();
        solvers.add(new PatchSolver(RelaxedSubsolver::new, 80, Math.min(all, SmallMilp.MOST_VARIABLES), HURRIED));
        solvers.add(new PatchSolver(MilpSubsolver::new, 800, all));
        if (!context.structure().convexity().isConvex()) {
            solvers.add(new PatchSolver(LinearisedSubsolver::new, 500, all));
            solvers.add(new PatchSolver(DivingSubsolver::new, 300, all));
            solvers.add(new PatchSolver(GlobalSubsolver::new, 100, all));
        }
        solvers.add(new PatchSolver(RelaxedSubsolver::new, 200, Math.min(all, SmallMilp.MOST_VARIABLES)));
        return solvers;
    }

    int size() {
        return (int) size;
    }

    /** Returns a solution of a problem that lies below the cutoff, and learns from how the search went. */
    Optional<double[]> search(Context whole, Problem problem, double[] centre, double cutoff, Deadline offered) {
        Deadline deadline = pace < 1 ? offered.extended().within(pace * offered.secondsLeft()) : offered;
        Context part = whole.apart(problem, centre);
        Subsolver solver = subsolver.apply(part);
        if (solver.objection().isPresent()) {
            return Optional.empty();
        }
        part.board().offer(centre);
        boolean finished = problem.freeIntegers().length == 0
                ? part.completer().polish(centre, deadline).isPresent()
                : solver.search(problem, centre, cutoff, deadline).finished();
        Optional<double[]> better = part.board()
                .incumbent()
                .filter(found -> found.objective() < cutoff)
                .map(Solution::point);
        double factor = !finished ? 1 / (STEP * STEP) : better.isPresent() ? Math.sqrt(STEP) : STEP;
        size = Math.min(largest, Math.max(SMALLEST, size * factor));
        return better;
    }
}
