package dev.portfolio.internal.heuristics.neighbourhood;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.subsolver.RelaxedSearch;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dense.SmallMilp;
import java.util.Optional;
import java.util.stream.IntStream;

/** Gives the sub-MINLP to our own branch and cut, which is many times as fast as SCIP on a small one. */
public record RelaxedSubsolver(Context context) implements Subsolver {
    @Override
    public Optional<String> objection() {
        Problem problem = context.problem();
        long continuous = IntStream.range(0, problem.variableCount())
                .filter(j -> !problem.isInteger(j) && !problem.isFixed(j))
                .count();
        return continuous > 2 * SmallMilp.MOST_VARIABLES
                ? Optional.of("too many continuous variables")
                : Optional.empty();
    }

    @Override
    public double pace() {
        return 0.25;
    }

    @Override
    public Attempt search(Problem subproblem, double[] centre, double cutoff, Deadline deadline) {
        RelaxedSearch search = new RelaxedSearch(context, subproblem, centre);
        search.guideBy(centre);
        boolean finished = search.search(cutoff, Long.MAX_VALUE, deadline);
        return new Attempt(search.best(), finished);
    }
}
