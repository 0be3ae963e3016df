package dev.portfolio.internal.solvers.nlp.ipopt;

import com.sun.jna.Pointer;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.nlp.NlpResult.Status;
import dev.portfolio.internal.solvers.nlp.Patience;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One call of Ipopt. */
final class IpoptRun {
    /** MUMPS crashes when two threads of a process use it at once. The lock also guards {@link #current}. */
    private static final Object LOCK = new Object();

    /** For larger matrices MUMPS would choose Scotch's ordering, which differs from run to run. */
    private static final int LARGEST_FOR_ANY_ORDER = 2500;

    private static final int QUASI_DENSE_MINIMUM_DEGREE = 6;

    // JNA gives each callback object native memory that only a garbage collection frees, so all runs share these.
    private static final IpoptApi.Vector OBJECTIVE =
            (n, x, isNew, value, user) -> answer(run -> run.evaluations.objective(x, value));
    private static final IpoptApi.Vector GRADIENT =
            (n, x, isNew, values, user) -> answer(run -> run.evaluations.gradient(x, values));
    private static final IpoptApi.Rows ROWS =
            (n, x, isNew, m, values, user) -> answer(run -> run.evaluations.rows(x, values));
    private static final IpoptApi.Jacobian JACOBIAN = (n, x, isNew, m, size, rows, columns, values, user) ->
            answer(run -> size == 0 || run.evaluations.jacobian(x, rows, columns, values));
    private static final IpoptApi.LagrangianHessian HESSIAN =
            (n, x, isNew, weight, m, multipliers, areNew, size, rows, columns, values, user) ->
                    answer(run -> values == null
                            ? run.evaluations.hessianPattern(rows, columns)
                            : run.evaluations.hessian(x, weight, multipliers, values));
    private static final IpoptApi.Iteration ITERATION =
            (mode, iteration, objective, primal, dual, barrier, step, shift, dualLength, length, trials, user) ->
                    answer(run -> run.goesOn(iteration, primal, dual, mode == 1));

    private static @Nullable IpoptRun current;

    private final Problem problem;
    private final Evaluations evaluations;
    private final NlpOptions options;
    private final Deadline deadline;
    private final Patience patience;
    private Status interruption = Status.STOPPED;
    private double @Nullable [] exitPoint;
    private @Nullable Throwable thrown;
    private int iterations;

    IpoptRun(Problem problem, NlpOptions options, Deadline deadline) {
        this.problem = problem;
        this.options = options;
        this.deadline = deadline;
        evaluations = new Evaluations(problem);
        patience = new Patience(options.feasibility());
    }

    /** A cautious run is slower, and differs enough to succeed often where the usual one fails. */
    NlpResult solve(double[] start, boolean cautious) {
        double[] x = start.clone();
        Status status;
        synchronized (LOCK) {
            Pointer handle = create();
            if (handle == null) {
                return NlpResult.of(Status.FAILED, problem, x, 0);
            }
            // A callback of another run may have led here.
            IpoptRun outer = current;
            current = this;
            Work.charge(2_000_000 + 2 * ticksPerIteration());
            try {
                configure(handle, cautious);
                status = statusOf(IpoptApi.IpoptSolve(handle, x, null, new double[1], null, null, null, null));
            } finally {
                current = outer;
                IpoptApi.FreeIpoptProblem(handle);
            }
        }
        if (thrown instanceof Error error) {
            throw error;
        } else if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
        return NlpResult.of(status, problem, problem.clamp(exitPoint == null ? x : exitPoint), iterations);
    }

    private @Nullable Pointer create() {
        // The C interface refuses rows with an empty Jacobian; the solver drops constant rows beforehand.
        return IpoptApi.CreateIpoptProblem(
                problem.variableCount(),
                problem.lowerBounds(),
                problem.upperBounds(),
                problem.rows().size(),
                problem.rows().stream().mapToDouble(Row::lower).toArray(),
                problem.rows().stream().mapToDouble(Row::upper).toArray(),
                evaluations.jacobianSize(),
                evaluations.hessianSize(),
                0,
                OBJECTIVE,
                ROWS,
                GRADIENT,
                JACOBIAN,
                HESSIAN);
    }

    private void configure(Pointer handle, boolean cautious) {
        IpoptApi.SetIntermediateCallback(handle, ITERATION);
        // Without this, an ipopt.opt in the current folder would be read.
        IpoptApi.AddIpoptStrOption(handle, "option_file_name", "");
        IpoptApi.AddIpoptStrOption(handle, "sb", "yes");
        IpoptApi.AddIpoptIntOption(handle, "print_level", 0);
        IpoptApi.AddIpoptIntOption(handle, "max_iter", options.iterations());
        IpoptApi.AddIpoptIntOption(handle, "min_refinement_steps", cautious ? 1 : 0);
        IpoptApi.AddIpoptNumOption(handle, "tol", options.tolerance());
        IpoptApi.AddIpoptNumOption(handle, "constr_viol_tol", 0.9 * options.feasibility());
        IpoptApi.AddIpoptNumOption(handle, "acceptable_constr_viol_tol", 0.9 * options.feasibility());
        IpoptApi.AddIpoptNumOption(handle, "bound_relax_factor", cautious ? 0 : 1e-3 * options.feasibility());
        if (problem.size() > LARGEST_FOR_ANY_ORDER) {
            IpoptApi.AddIpoptIntOption(handle, "mumps_pivot_order", QUASI_DENSE_MINIMUM_DEGREE);
            // With its matching, an iteration on a large power network takes ten times as long.
            IpoptApi.AddIpoptIntOption(handle, "mumps_permuting_scaling", 0);
        }
        if (!evaluations.hasHessian()) {
            IpoptApi.AddIpoptStrOption(handle, "hessian_approximation", "limited-memory");
        }
        if (options.barrierFloor() > 0) {
            IpoptApi.AddIpoptNumOption(handle, "mu_target", options.barrierFloor());
            IpoptApi.AddIpoptNumOption(handle, "mu_init", Math.max(0.1, options.barrierFloor()));
        } else if (!cautious && options.warm()) {
            IpoptApi.AddIpoptNumOption(handle, "mu_init", 1e-4);
            IpoptApi.AddIpoptNumOption(handle, "bound_push", 1e-6);
            IpoptApi.AddIpoptNumOption(handle, "bound_frac", 1e-6);
            IpoptApi.AddIpoptStrOption(handle, "bound_mult_init_method", "mu-based");
        } else if (!cautious) {
            IpoptApi.AddIpoptStrOption(handle, "mu_strategy", "adaptive");
        }
        if (!cautious && options.impatient()) {
            IpoptApi.AddIpoptStrOption(handle, "expect_infeasible_problem", "yes");
        }
    }

    /** What Ipopt and MUMPS take, without our evaluations. */
    private long ticksPerIteration() {
        return 1_000_000 + 5000L * problem.size() + 500L * (evaluations.jacobianSize() + evaluations.hessianSize());
    }

    private boolean goesOn(int iteration, double primal, double dual, boolean restoring) {
        iterations = iteration;
        Work.charge(ticksPerIteration());
        if (options.impatient() && patience.isExhausted(primal, dual, restoring)) {
            interruption = Status.ABANDONED;
            return false;
        }
        double[] iterate = problem.clamp(evaluations.iterate());
        if (problem.violation(iterate) <= options.feasibility()
                && options.earlyExit().test(iterate)) {
            exitPoint = iterate;
            return false;
        }
        return !deadline.expired();
    }

    /** Translates an {@code ApplicationReturnStatus}. */
    private Status statusOf(int code) {
        return switch (code) {
            case 0, 1, 6 -> Status.OPTIMAL;
            case 2 -> Status.INFEASIBLE;
            case 4 -> Status.UNBOUNDED;
            case 5 -> interruption;
            case -1 -> Status.STOPPED;
            default -> deadline.expired() ? Status.STOPPED : Status.FAILED;
        };
    }

    /** Nothing can be thrown through native frames, so it is kept until Ipopt has returned. */
    private static int answer(Predicate<IpoptRun> request) {
        IpoptRun run = current;
        if (run == null || run.thrown != null) {
            return 0;
        }
        try {
            return request.test(run) ? 1 : 0;
        } catch (RuntimeException | Error e) {
            run.thrown = e;
            return 0;
        }
    }
}
