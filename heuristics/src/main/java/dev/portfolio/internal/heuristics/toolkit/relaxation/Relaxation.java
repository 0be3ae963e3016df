package dev.portfolio.internal.heuristics.toolkit.relaxation;

import dev.portfolio.internal.heuristics.board.Board;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.OpenNlp;
import dev.portfolio.internal.solvers.dispatch.Solvers;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Solves the continuous relaxation once for all workers, and again from other starts on request. */
public final class Relaxation {
    /** The multipliers must be exact enough to close a gap of 1e-6. */
    private static final NlpOptions GLOBAL = NlpOptions.DEFAULT.withTolerance(1e-8);

    /** A local optimum proves nothing, so it need not be exact. */
    private static final NlpOptions LOCAL =
            NlpOptions.DEFAULT.withTolerance(1e-6).withIterations(300);

    private static final double NEARLY_FEASIBLE = 1e-4;

    private static final double QUICK_SECONDS = 0.2;

    /** In typical solves. */
    private static final double LONGEST_WAIT = 5;

    private static final double STANDING_BACK_SECONDS = 120;
    private static final String FIRST_START = "first start";

    private final long begun = Work.ticks();
    private final Problem problem;
    private final double[] modelStart;
    private final boolean startIsGiven;
    private final Solvers solvers;
    private final Board board;
    private final Structure structure;
    private final RandomGenerator random;
    private int attempts;

    /** Whether a solve of this worker has come to its end. */
    private boolean hasEnded;

    /** The solve that has been paused, and whether it is the one without the objective. */
    private @Nullable OpenNlp paused;

    private boolean withoutObjective;

    /** What the solve without the objective found, from which the next one starts. */
    private double @Nullable [] inside;

    private @Nullable NlpResult leastViolating;

    /** The claim under which the present solve was begun, if any. */
    private String claimed = "";

    public Relaxation(
            Problem problem,
            double[] modelStart,
            boolean startIsGiven,
            Solvers solvers,
            Board board,
            Structure structure,
            RandomGenerator random) {
        this.problem = problem;
        this.modelStart = problem.clamp(modelStart);
        this.startIsGiven = startIsGiven;
        this.solvers = solvers;
        this.board = board;
        this.structure = structure;
        this.random = random;
    }

    /**
     * Says whether there is a point to start from, after working for one until the deadline. A solve that is not through by then pauses, and
     * one that is another worker's is not waited for.
     */
    public boolean isReady(Deadline deadline) {
        if (board.relaxedOptima().isEmpty() && !hasEnded) {
            if (isWithItsOwner()) {
                return !board.guides().isEmpty();
            }
            another(deadline);
            return paused == null && !deadline.expired() && !isWithItsOwner();
        }
        return true;
    }

    /** Returns the best known local optimum. If there is none yet, makes one attempt, each time from another start. */
    public Optional<Solution> optimum(Deadline deadline) {
        return board.relaxedOptima().stream().findFirst().or(() -> another(deadline));
    }

    /** Returns a point to work from: the optimum if it can be had, else the least violating point met so far. */
    public double[] point(Deadline deadline) {
        if (board.relaxedOptima().isEmpty()
                && leastViolating != null
                && (leastViolating.violation() <= NEARLY_FEASIBLE || (attempts >= 3 && random.nextInt(attempts) > 1))) {
            return leastViolating.point();
        }
        return optimum(deadline)
                .map(Solution::point)
                .orElseGet(() -> leastViolating == null ? modelStart : leastViolating.point());
    }

    /** Solves from a start that has not been tried, and shares the result. */
    public Optional<Solution> another(Deadline deadline) {
        if (deadline.expired()) {
            return Optional.empty();
        }
        NlpResult result = solveNext(deadline);
        while (paused != null && board.claims().isLost(claimed) && !deadline.expired()) {
            paused = null;
            attempts = 0;
            result = solveNext(deadline);
        }
        if (leastViolating == null || result.violation() < leastViolating.violation()) {
            leastViolating = result;
        }
        if (!result.isFeasible() || paused != null) {
            return Optional.empty();
        }
        Solution optimum = new Solution(result.point(), result.objective());
        board.shareRelaxedOptimum(optimum);
        return Optional.of(optimum);
    }

    /** Returns the start that the user or the model gives, within the bounds. */
    public double[] modelStart() {
        return modelStart.clone();
    }

    /** Workers take different starts. A start of zeros is nobody's choice, and products are degenerate there. */
    private NlpResult solveNext(Deadline deadline) {
        if (isLeftToOthers() || isWithItsOwner()) {
            paused = null;
            return NlpResult.infeasible(guide());
        } else if (paused != null) {
            return resume(paused, deadline);
        } else if (inside != null) {
            return solveFrom(inside, deadline);
        }
        claimed = "";
        boolean convex = structure.convexity().isConvex();
        double[] central = Starts.central(problem);
        boolean first = claim(FIRST_START);
        if (!first && convex && attempts == 0) {
            board.claims().repeat(FIRST_START);
        }
        if ((attempts++ == 0 && convex) || first) {
            return solveFrom(startIsGiven || convex ? modelStart : central, deadline);
        } else if (!convex && board.relaxedOptima().isEmpty() && claim("no objective")) {
            withoutObjective = true;
            return solve(problem.minimising(Formula.ZERO), central, NlpOptions.DEFAULT, deadline);
        } else if (claim("second start")) {
            return solveFrom(startIsGiven || convex ? central : modelStart, deadline);
        }
        double[] centre = board.incumbent()
                .filter(unused -> random.nextBoolean())
                .map(Solution::point)
                .orElse(random.nextInt(3) == 0 ? modelStart : central);
        return solveFrom(
                Starts.towardsRandom(problem, centre, Math.pow(10, -2 * random.nextDouble()), random), deadline);
    }

    /**
     * Once there is a solution, a relaxation that nobody has solved yet is worth two workers and no more. They may have given up or
     * be gone, so the others stand back only for a while.
     */
    private boolean isLeftToOthers() {
        return board.hasSolution()
                && board.relaxedOptima().isEmpty()
                && Work.secondsSince(begun) < STANDING_BACK_SECONDS
                && board.claims().isLost(FIRST_START)
                && !board.claims().holds("second worker");
    }

    private double[] guide() {
        return board.guides().stream().findFirst().orElse(modelStart);
    }

    private boolean claim(String work) {
        boolean first = board.claims().claim(work);
        claimed = first ? work : claimed;
        return first;
    }

    /** A convex relaxation has one optimum, so it is left to its owner, unless it is quick or the owner takes so long that it may be gone. */
    private boolean isWithItsOwner() {
        double typical = solvers.typicalSeconds(problem);
        return attempts == 0
                && typical > QUICK_SECONDS
                && Work.secondsSince(begun) < LONGEST_WAIT * typical
                && board.relaxedOptima().isEmpty()
                && board.claims().isLost(FIRST_START)
                && structure.convexity().isConvex();
    }

    private NlpResult solveFrom(double[] start, Deadline deadline) {
        inside = null;
        withoutObjective = false;
        return solve(problem, start, structure.convexity().isConvex() ? GLOBAL : LOCAL, deadline);
    }

    private NlpResult solve(Problem posed, double[] start, NlpOptions options, Deadline deadline) {
        return solvers.beginNlp(posed, start, options)
                .map(solve -> resume(solve, deadline))
                .orElseGet(() -> NlpResult.infeasible(start));
    }

    private NlpResult resume(OpenNlp solve, Deadline deadline) {
        String work = claimed;
        NlpResult result = solve.resume(deadline.orWhen(() -> board.claims().isLost(work)));
        paused = solve.isFinished() ? null : solve;
        hasEnded |= solve.isFinished();
        if (withoutObjective) {
            inside = solve.isFinished() && result.isFeasible() ? result.point() : null;
            return NlpResult.of(NlpResult.Status.STOPPED, problem, result.point(), result.iterations());
        } else if (solve.isFinished() && structure.convexity().isConvex()) {
            board.shareBound(solve.bound());
        }
        return result;
    }
}
