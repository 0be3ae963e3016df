package dev.portfolio.internal.solvers.cpsat;

import com.google.ortools.sat.CpSolverResponse;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.SatParameters;
import com.google.protobuf.CodedInputStream;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.structure.Dependents;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * OR-Tools' CP-SAT, on one thread, for problems that are all or nearly all integer. It sees rounded numbers and bounded ranges, so it proves
 * nothing, and its points need a check.
 */
public final class CpSat {
    private static final double LARGEST_TABLE = 2000;

    /** Its presolve cannot be stopped, and takes about this long for each byte of the model beside the time that it counts itself. */
    private static final long TICKS_PER_BYTE = 1500;

    private static final long BYTES_PER_ENTRY = 3;
    private static final long BYTES_PER_LINE = 10;
    private static final long BYTES_PER_PRODUCT = 45;
    private static final long TICKS_PER_SOLVE = 1_000_000;

    /** The work in one unit of its deterministic time. */
    private static final double SECONDS_PER_UNIT = 2.5;

    /** That time leaves out the reasons that a row with weights gives, so a unit grows by as much again with every so many entries. */
    private static final double ENTRIES_PER_UNIT = 40;

    /** How it searches. */
    public enum Style {
        /** Clause learning alone, with quick restarts among its branching rules. */
        LEARNING,
        /** With an LP at each node. */
        RELAXING
    }

    /**
     * The end of a solve.
     *
     * @param finished whether it ended before its time was up
     */
    public record Result(Optional<double[]> point, boolean finished) {}

    private static final Result NOTHING = new Result(Optional.empty(), false);

    private CpSat() {}

    /** Returns why a problem is none for CP-SAT. */
    public static Optional<String> objection(Problem problem) {
        Dependents dependents = new Dependents(problem);
        if (!dependents.leaveLittleOpen()) {
            return Optional.of("the integers do not determine the continuous variables");
        }
        return canState(problem, new Grid(problem, dependents))
                ? Optional.empty()
                : Optional.of("a nonlinear term has too many values for a table");
    }

    /** Returns about how long a solve takes before it begins to search. Tables are not counted. */
    public static double setUpSeconds(Problem problem) {
        long bytes = problem.rows().stream()
                .map(Row::body)
                .mapToLong(body ->
                        BYTES_PER_ENTRY * body.size() + BYTES_PER_PRODUCT * (body.productCount() + body.termCount()))
                .sum();
        return 1e-9 * TICKS_PER_BYTE * (bytes + BYTES_PER_LINE * problem.size());
    }

    /** Looks for any feasible point. */
    public static Result satisfy(Problem problem, Style style, int seed, Deadline deadline) {
        Problem aimless = problem.minimising(Formula.ZERO);
        Grid grid = new Grid(problem, new Dependents(problem));
        return canState(aimless, grid)
                ? solve(new IntegerModel(aimless, grid, new double[problem.variableCount()]), style, seed, deadline)
                : NOTHING;
    }

    /** Looks for the best point below a cutoff, starting near a hint. */
    public static Result improve(
            Problem problem, double[] hint, double cutoff, Style style, int seed, Deadline deadline) {
        Grid grid = new Grid(problem, new Dependents(problem));
        return canState(problem, grid)
                ? solve(
                        new IntegerModel(problem, grid, problem.round(hint))
                                .minimising(cutoff)
                                .hinted(),
                        style,
                        seed,
                        deadline)
                : NOTHING;
    }

    private static boolean canState(Problem problem, Grid grid) {
        return Stream.concat(problem.rows().stream().map(Row::body), Stream.of(problem.objective()))
                .flatMap(body -> body.terms().stream())
                .allMatch(term -> term.isMonomial() || tableSize(term, grid) <= LARGEST_TABLE);
    }

    private static double tableSize(Term term, Grid grid) {
        return Arrays.stream(term.variables()).mapToDouble(grid::valueCount).reduce(1, (a, b) -> a * b);
    }

    private static Result solve(IntegerModel model, Style style, int seed, Deadline deadline) {
        byte[] bytes = model.toBytes();
        long setUp = TICKS_PER_SOLVE + TICKS_PER_BYTE * bytes.length;
        double seconds = deadline.secondsLeft() - setUp * 1e-9;
        if (seconds <= 0) {
            Work.charge(50L * bytes.length);
            return NOTHING;
        }
        Work.charge(setUp);
        double unit = SECONDS_PER_UNIT * (1 + model.longestWeightedRow() / ENTRIES_PER_UNIT);
        Message parameters = new Message()
                .add(SatParameters.NUM_WORKERS_FIELD_NUMBER, 1)
                .add(SatParameters.CATCH_SIGINT_SIGNAL_FIELD_NUMBER, 0)
                .add(SatParameters.RANDOM_SEED_FIELD_NUMBER, seed & Integer.MAX_VALUE)
                .addDouble(SatParameters.MAX_DETERMINISTIC_TIME_FIELD_NUMBER, seconds / unit)
                // The costly steps of presolve serve proofs, and would take all of a short solve.
                .add(SatParameters.MAX_PRESOLVE_ITERATIONS_FIELD_NUMBER, 1)
                .add(SatParameters.CP_MODEL_PROBING_LEVEL_FIELD_NUMBER, 0)
                .add(SatParameters.SYMMETRY_LEVEL_FIELD_NUMBER, 0)
                .add(SatParameters.FIND_BIG_LINEAR_OVERLAP_FIELD_NUMBER, 0)
                .add(SatParameters.PRESOLVE_INCLUSION_WORK_LIMIT_FIELD_NUMBER, 0)
                .add(SatParameters.LINEARIZATION_LEVEL_FIELD_NUMBER, style == Style.RELAXING ? 1 : 0);
        if (style == Style.LEARNING) {
            parameters.add(
                    SatParameters.SEARCH_BRANCHING_FIELD_NUMBER,
                    SatParameters.SearchBranching.PORTFOLIO_WITH_QUICK_RESTART_SEARCH_VALUE);
        }
        try {
            return read(
                    CodedInputStream.newInstance(CpSatLibrary.solve(bytes, parameters.toBytes(), deadline)),
                    model,
                    unit);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Result read(CodedInputStream response, IntegerModel model, double unit) throws IOException {
        int status = CpSolverStatus.UNKNOWN_VALUE;
        LongStream.Builder solution = LongStream.builder();
        for (int tag = response.readTag(); tag != 0; tag = response.readTag()) {
            switch (tag >>> 3) {
                case CpSolverResponse.STATUS_FIELD_NUMBER -> status = response.readEnum();
                case CpSolverResponse.DETERMINISTIC_TIME_FIELD_NUMBER ->
                    Work.charge((long) (1e9 * unit * response.readDouble()));
                case CpSolverResponse.SOLUTION_FIELD_NUMBER -> {
                    int outer = response.pushLimit(response.readRawVarint32());
                    while (!response.isAtEnd()) {
                        solution.add(response.readInt64());
                    }
                    response.popLimit(outer);
                }
                default -> response.skipField(tag);
            }
        }
        boolean found = status == CpSolverStatus.OPTIMAL_VALUE || status == CpSolverStatus.FEASIBLE_VALUE;
        return new Result(
                found ? Optional.of(model.toPoint(solution.build().toArray())) : Optional.empty(),
                status == CpSolverStatus.OPTIMAL_VALUE || status == CpSolverStatus.INFEASIBLE_VALUE);
    }
}
