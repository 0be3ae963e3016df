package dev.portfolio.internal.solvers.dispatch;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dense.SmallMilp;
import dev.portfolio.internal.solvers.dense.SmallSearch;
import dev.portfolio.internal.solvers.dispatch.SolveListener.Kind;
import dev.portfolio.internal.solvers.highs.HighsMilp;
import dev.portfolio.internal.solvers.highs.WarmLp;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.mip.MipSearch;
import dev.portfolio.internal.solvers.mip.Partner;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import dev.portfolio.internal.solvers.presolve.Reduction;
import dev.portfolio.internal.solvers.scip.Effort;
import dev.portfolio.internal.solvers.scip.Scip;
import dev.portfolio.internal.solvers.scip.Simplex;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Where heuristics pose subproblems. Each is presolved, sent to the solver that suits it, and timed. For one thread. */
public final class Solvers {
    /**
     * An interior-point method that is cut short has nothing to show, so one that has begun gets this long in any case, and more for each
     * variable and row: about what a hundred iterations take.
     */
    private static final double GRACE_SECONDS = 4;

    private static final double GRACE_SECONDS_PER_LINE = 2e-4;

    /** From this many rows and variables, HiGHS solves a linear problem sooner than SCIP and SoPlex, despite its set-up. */
    private static final int SMALLEST_FOR_HIGHS = 1500;

    /** Up to this many variables, the dense simplex solves many nodes in the time of one of SCIP's. */
    private static final int LARGEST_FOR_DENSE = 500;

    private final NlpSolver nlpSolver;
    private final SolveListener listener;

    public Solvers(NlpSolver nlpSolver, SolveListener listener) {
        this.nlpSolver = nlpSolver;
        this.listener = listener;
    }

    /**
     * Finds a local minimum without integrality. Presolve does round the bounds of integers, so pass {@link
     * Problem#relaxed()} for the plain relaxation. Entries that the start lacks, or that are NaN, count as 0.
     */
    public NlpResult nlp(Problem problem, double[] start, NlpOptions options, Deadline deadline) {
        Optional<Reduction> presolved = Reduction.of(problem);
        if (presolved.isEmpty()) {
            return NlpResult.infeasible(problem.clamp(start));
        }
        return nlp(problem, presolved.get(), start, options, deadline);
    }

    /** Like the other {@code nlp}, for a caller that has reduced the problem already. */
    public NlpResult nlp(Problem problem, Reduction reduction, double[] start, NlpOptions options, Deadline deadline) {
        Problem reduced = reduction.problem();
        if (reduced.variableCount() == 0) {
            return NlpResult.of(NlpResult.Status.OPTIMAL, problem, reduction.expand(new double[0]), 0);
        }
        NlpResult result = presolvedNlp(reduced, reduction.restrict(start), restrict(options, reduction), deadline);

        return NlpResult.of(result.status(), problem, reduction.expand(result.point()), result.iterations());
    }

    /** Like {@code nlp}, for a solve that is to be resumed or to give a bound. Empty if presolve finds it infeasible. */
    public Optional<OpenNlp> beginNlp(Problem problem, double[] start, NlpOptions options) {
        return Reduction.of(problem)
                .map(reduction -> new OpenNlp(
                        problem,
                        reduction,
                        nlpSolver.begin(
                                reduction.problem(),
                                reduction.problem().clamp(reduction.restrict(start)),
                                restrict(options, reduction)),
                        listener));
    }

    /** Solves an LP, MILP, MIQP or MINLP globally, as far as time allows. */
    public MipResult mip(Problem problem, MipOptions options, Deadline deadline) {
        Optional<Reduction> presolved = Reduction.of(problem);
        if (presolved.isEmpty()) {
            return MipResult.INFEASIBLE;
        }
        Reduction reduction = presolved.get();
        MipResult result = presolvedMip(reduction.problem(), restrict(options, reduction), deadline);
        return new MipResult(
                result.status(), result.points().stream().map(reduction::expand).toList(), result.bound());
    }

    /** Like {@link #mip}, for a search that is to be resumed. Empty if presolve finds it infeasible. */
    public Optional<OpenMip> beginMip(Problem problem, MipOptions options) {
        return Reduction.of(problem)
                .map(reduction ->
                        new OpenMip(reduction, searchesFor(reduction.problem(), restrict(options, reduction))));
    }

    /** Returns the deadline for a solve that should not be cut short. The end of the run still holds. */
    public Deadline withGrace(Deadline deadline, Problem problem) {
        return deadline.toFinish(GRACE_SECONDS + GRACE_SECONDS_PER_LINE * problem.size());
    }

    /** Returns about how long a local solve of a problem takes, before any has been timed. */
    public double typicalSeconds(Problem problem) {
        return GRACE_SECONDS_PER_LINE / 10 * problem.size();
    }

    /** Runs and times {@link WarmLp#solveCore}. */
    public MipResult.Status lp(WarmLp lp, Deadline deadline) {
        return timed(Kind.LP, () -> lp.solveCore(deadline));
    }

    /** Runs and times {@link SmallMilp#search}. */
    public boolean smallMilp(SmallMilp milp, double cutoff, long nodes, Deadline deadline) {
        return timed(Kind.MILP, () -> milp.search(cutoff, nodes, deadline));
    }

    NlpResult presolvedNlp(Problem problem, double[] start, NlpOptions options, Deadline deadline) {
        return timed(
                Kind.NLP, () -> nlpSolver.solve(problem, problem.clamp(start), options, withGrace(deadline, problem)));
    }

    MipResult presolvedMip(Problem problem, MipOptions options, Deadline deadline) {
        if (problem.variableCount() == 0 || (problem.isLinear() && problem.freeIntegers().length == 0)) {
            MipResult result = problem.variableCount() == 0
                    ? new MipResult(
                            MipResult.Status.OPTIMAL,
                            List.of(new double[0]),
                            problem.objective().constant())
                    : timed(
                            Kind.LP,
                            () -> !suitsHighs(problem)
                                    ? Simplex.solve(problem, deadline)
                                    : WarmLp.solveOnce(problem, deadline));
            if (result.bound() >= options.cutoff()) {
                return new MipResult(MipResult.Status.INFEASIBLE, List.of(), options.cutoff());
            }
            result.best().ifPresent(options.listener());
            return result;
        }
        if (problem.isLinear() && suitsHighs(problem)) {
            return timed(Kind.MILP, () -> HighsMilp.solve(problem, options, deadline));
        } else if (!Scip.supports(problem)) {
            return MipResult.FAILED;
        }
        return timed(kindOf(problem), () -> {
            try (Scip scip = new Scip(problem, options, Effort.BRIEF)) {
                return scip.solve(deadline, deadline);
            }
        });
    }

    private List<Function<Problem, MipSearch>> searchesFor(Problem problem, MipOptions options) {
        boolean scipSuits = problem.isLinear()
                ? problem.freeIntegers().length > 0 && !suitsHighs(problem) && Scip.loads()
                : Scip.supports(problem);
        if (!scipSuits) {
            return List.of(posed -> new RestartingSearch(this, posed, options));
        }
        Function<Problem, MipSearch> scip =
                posed -> new TimedSearch(new Scip(posed, options, Effort.BRIEF), kindOf(posed), listener);
        return problem.isLinear() && problem.variableCount() <= LARGEST_FOR_DENSE
                ? List.of(posed -> new TimedSearch(new SmallSearch(posed, options), Kind.MILP, listener), scip)
                : List.of(scip);
    }

    /** Where one of HiGHS and SCIP does not load, the other stands in. */
    private static boolean suitsHighs(Problem linear) {
        return (linear.size() >= SMALLEST_FOR_HIGHS || !Scip.loads()) && WarmLp.loads();
    }

    private static Kind kindOf(Problem problem) {
        return problem.hasLinearRows() && problem.objective().termCount() == 0 ? Kind.MILP : Kind.MINLP;
    }

    private static NlpOptions restrict(NlpOptions options, Reduction reduction) {
        return options.earlyExit().equals(NlpOptions.DEFAULT.earlyExit())
                ? options
                : options.withEarlyExit(x -> options.earlyExit().test(reduction.expand(x)));
    }

    private static MipOptions restrict(MipOptions options, Reduction reduction) {
        Partner outer = options.partner();
        MipOptions inner = options.withListener(x -> options.listener().accept(reduction.expand(x)))
                .withPartner(new Partner() {
                    @Override
                    public boolean wantsIntegralPoint() {
                        return outer.wantsIntegralPoint();
                    }

                    @Override
                    public void integralPoint(double[] point) {
                        outer.integralPoint(reduction.expand(point));
                    }

                    @Override
                    public List<Row> cutsFor(double[] point) {
                        return reduction.restrict(outer.cutsFor(reduction.expand(point)));
                    }

                    @Override
                    public double cutoff() {
                        return outer.cutoff();
                    }
                });
        return options.hint()
                .map(hint -> inner.withHint(reduction.restrict(hint)))
                .orElse(inner);
    }

    private <T> T timed(Kind kind, Supplier<T> solve) {
        long begun = System.nanoTime();
        T result = solve.get();
        listener.solved(kind, System.nanoTime() - begun);
        return result;
    }
}
