package dev.portfolio.internal.heuristics.toolkit.proofs;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.LinearRelaxation;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.OpenNlp;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.presolve.ReducedCosts;
import dev.portfolio.internal.solvers.presolve.ReliableRange;
import dev.portfolio.internal.solvers.scip.Conditioning;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The one place that decides what counts as proven. A sub-solver's verdict is about the problem that it saw, within its tolerances,
 * so it becomes a bound or a status only if it is checked here. Whatever stays doubtful may guide a search, and proves nothing.
 *
 * <p>Every verdict is a lower bound: infinity says that there is no point, and minus infinity says nothing. A search keeps
 * one instance, which remembers how its solver has fared in the {@link Audit}.
 */
public final class Proofs {
    public static final double NOTHING = Double.NEGATIVE_INFINITY;

    /** An unfinished search is audited with each new incumbent, as long as that takes no more than this part of its work. */
    private static final double AUDIT_SHARE = 0.05;

    private final Context context;
    private final Problem problem;
    private final Audit audit;
    private Audit.Finding finding = Audit.Finding.UNDECIDED;
    private boolean withheld;
    private double highestClaim = NOTHING;
    private double auditedObjective = Double.NaN;
    private long nextAuditTicks;

    public Proofs(Context context) {
        this.context = context;
        problem = context.problem();
        audit = new Audit(context.solvers());
    }

    /**
     * The end of a search of a relaxation.
     *
     * @param proven what it proves about the search problem
     */
    public record Judged(MipResult result, double proven) {}

    /**
     * Makes a verdict of this class on the whole search problem known. Returns how the search ends if it says that there is no point.
     *
     * @param reason why there is none, for the user
     */
    public Optional<Outcome> publish(double proven, String reason) {
        if (proven < Double.POSITIVE_INFINITY) {
            publish(proven);
        } else if (context.reformulation().isExact()
                && context.board().incumbent().isEmpty()) {
            return Optional.of(new Outcome.Infeasible(reason));
        }
        return Optional.empty();
    }

    /** Makes a finite verdict on the whole search problem known. */
    public void publish(double proven) {
        context.board().shareBound(context.structure().objectiveValues().raise(proven));
    }

    /** Returns what interval arithmetic proves. */
    public double byRanges() {
        return new Propagator(problem).least(problem.objective());
    }

    /** Returns what an NLP solve proves about its own problem: nothing by its status, only by its multipliers. */
    public double byMultipliers(OpenNlp solve) {
        return solve.bound();
    }

    /** Returns what the multipliers of an LP relaxation of the search problem prove. */
    public double byMultipliers(ReducedCosts lp) {
        return lp.bound();
    }

    /** Returns what the tangents at a point prove about a subproblem that an NLP solver has called infeasible there. */
    public double byTangents(Problem subproblem, double[] point, Deadline deadline) {
        LinearRelaxation relaxation = LinearRelaxation.ofRows(subproblem);
        return ReliableRange.relax(relaxation
                        .problem()
                        .withRows(relaxation.tangentsAt(point))
                        .relaxed())
                .map(lp ->
                        context.solvers().mip(lp, MipOptions.DEFAULT, deadline).bound())
                .filter(bound -> bound == Double.POSITIVE_INFINITY)
                .orElse(NOTHING);
    }

    /** Searches a linear relaxation of the whole search problem, after bringing it into the range of the solver. */
    public Judged byRelaxation(LinearRelaxation relaxation, Problem withCuts, MipOptions options, Deadline deadline) {
        Optional<Problem> safe = ReliableRange.relax(withCuts);
        MipResult result = context.solvers().mip(safe.orElse(withCuts), options, deadline);
        withheld = false;
        return new Judged(
                result,
                safe.map(searched -> bySearch(searched, relaxation::lift, result, deadline.extended()))
                        .orElse(NOTHING));
    }

    /** Returns the judge of what SCIP can be trusted with, in the search problem or in one with tighter bounds. */
    public Conditioning conditioning(Problem box) {
        return new Conditioning(box, context.structure().convexity().isConvex());
    }

    /**
     * Returns what a branch-and-bound search proves, finished or not. A finite bound has to wait for an incumbent to audit it with.
     *
     * @param searched the search problem or a relaxation of it, whose numbers are known to suit the solver
     * @param lift gives the point of {@code searched} for one of the search problem
     */
    public double bySearch(Problem searched, UnaryOperator<double[]> lift, MipResult result, Deadline deadline) {
        withheld = false;
        if (!result.isComplete() && result.status() != MipResult.Status.STOPPED) {
            return NOTHING;
        }
        double best = context.board().best();
        highestClaim =
                Math.max(highestClaim, context.structure().objectiveValues().raise(result.bound()));
        if (Tolerance.refutes(best, highestClaim)) {
            finding = Audit.Finding.REFUTED;
        }
        if (isRefuted() || !(result.bound() > context.board().bound())) {
            return NOTHING;
        } else if (finding == Audit.Finding.UNDECIDED
                || result.isComplete()
                || (best != auditedObjective && Work.ticks() >= nextAuditTicks)) {
            long begun = Work.ticks();
            finding = audit(searched, lift, result, deadline);
            auditedObjective = best;
            nextAuditTicks = begun + (long) ((Work.ticks() - begun) / AUDIT_SHARE);
        }
        withheld = finding == Audit.Finding.UNDECIDED;
        return finding == Audit.Finding.PASSED ? result.bound() : NOTHING;
    }

    /** Returns how a search ends after its last result. If the verdict on that is still open, it must be brought again. */
    public Outcome ending(MipResult last) {
        if (!withheld) {
            return new Outcome.Exhausted();
        }
        return Double.isFinite(last.bound()) && context.board().incumbent().isEmpty() ? Outcome.IDLE : Outcome.PAUSED;
    }

    /** Whether the solver has been shown wrong, so that no verdict of this search will count. */
    public boolean isRefuted() {
        return finding == Audit.Finding.REFUTED;
    }

    private Audit.Finding audit(Problem searched, UnaryOperator<double[]> lift, MipResult result, Deadline deadline) {
        Optional<Solution> incumbent = context.board().incumbent();
        boolean empty = result.isComplete() && result.bound() == Double.POSITIVE_INFINITY;
        if (incumbent.isEmpty() && !empty) {
            return Audit.Finding.UNDECIDED;
        }
        Audit.Finding slopes = searched.isLinear() && ReliableRange.hasGentleSlopes(searched)
                ? audit.seesSlopes(searched, deadline)
                : Audit.Finding.PASSED;
        if (slopes != Audit.Finding.PASSED) {
            return slopes;
        }
        return incumbent
                .map(known -> audit.accepts(searched, lift.apply(known.point()), known.objective(), deadline))
                .orElseGet(() -> audit.staysEmpty(searched, deadline));
    }
}
