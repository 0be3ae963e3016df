package dev.portfolio.internal.solvers.duals;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.analysis.reformulation.Draft;
import dev.portfolio.internal.model.analysis.reformulation.Rewritten;
import dev.portfolio.internal.model.plan.PricedPlan;
import dev.portfolio.internal.model.plan.Prices;
import dev.portfolio.internal.model.plan.Snapper;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.Multipliers;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Prices a plan: fixes its integers, and with them the branches of its kinks, ordered sets and complements, and solves
 * the LP or NLP that is left, starting from the plan.
 */
public final class Pricer {
    /** A plan that leans on the tolerance may beat the exact minimum beside it by this part. */
    private static final double SAME_MINIMUM = 1e-4;

    /** An interior-point method leaves a multiplier of about this size where there is none. */
    private static final double NOISE = 1e-9;

    private static final double SECONDS_PER_LINE = 4e-5;
    private static final double LEAST_PATIENCE = 10;
    private static final double PATIENCE = 30;

    private Pricer() {}

    /** Returns about how long it takes for so many variables and rows. */
    public static double usualSeconds(int size) {
        return SECONDS_PER_LINE * size;
    }

    /** Returns the seconds of work after which it is not worth waiting for. */
    public static double mostWork(int size) {
        return LEAST_PATIENCE + PATIENCE * usualSeconds(size);
    }

    /** Returns empty if the time is up, or if no solve ends at a minimum that is as good as the plan. */
    public static Optional<PricedPlan> price(Model model, double[] plan, NlpSolver nlp, Deadline deadline) {
        Rewritten smooth =
                Draft.rowForRow(model, Reformulation.asProblem(model)).finish();
        Problem problem = smooth.problem();
        double[] start = Arrays.copyOf(plan, problem.variableCount());
        smooth.lift(start);
        Problem fixed = problem.fixing(problem.freeIntegers(), start);
        UnaryOperator<double[]> project = point -> {
            double[] x = point.clone();
            smooth.project(x);
            return Arrays.copyOf(x, plan.length);
        };
        Checker checker = new Checker(model);
        double objective = checker.check(plan).objective();
        double ceiling = objective + SAME_MINIMUM * Math.max(1, Math.abs(objective));
        return new DualSolver(nlp)
                .solve(fixed, start, x -> isWithin(checker.check(project.apply(x)), ceiling), deadline)
                .map(result -> new PricedPlan(project.apply(result.point()), prices(model, result)));
    }

    private static boolean isWithin(Verdict verdict, double ceiling) {
        return verdict.isFeasible() && verdict.objective() <= ceiling;
    }

    private static Prices prices(Model model, NlpResult result) {
        Multipliers multipliers = result.multipliers().orElseThrow();
        double largest = IntStream.range(0, model.constraints().size())
                .mapToDouble(i -> Math.abs(multipliers.row(i)))
                .max()
                .orElse(0);
        double noise = NOISE * Math.min(1, Math.max(largest, Math.abs(result.objective())));
        return new Prices(
                inUsersSense(model, model.constraints().size(), multipliers::row, noise),
                inUsersSense(model, model.variableCount(), multipliers::bound, noise));
    }

    private static double[] inUsersSense(Model model, int count, IntToDoubleFunction multiplier, double noise) {
        return IntStream.range(0, count)
                .mapToDouble(multiplier)
                .map(value -> Math.abs(value) <= noise ? 0 : Snapper.shortened(model.flipIfMaximising(value)))
                .toArray();
    }
}
