package dev.portfolio.internal.heuristics.local;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Indicators;
import dev.portfolio.internal.model.analysis.structure.Choices;
import dev.portfolio.internal.model.analysis.structure.Dependents;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.choice.ChoiceSearch;
import dev.portfolio.internal.solvers.local.Annealing;
import dev.portfolio.internal.solvers.local.Jump;
import dev.portfolio.internal.solvers.local.LocalSolver;
import dev.portfolio.internal.solvers.local.VertexWalk;
import java.util.List;
import java.util.Optional;

/** Runs the {@link LocalSolver} that fits the model's structure, and shares what it finds. */
public final class LocalSearch implements Heuristic {
    public static final HeuristicType JUMP = new HeuristicType(
            "jump",
            "Local search with no relaxation: on single variables, choices or waived rows",
            HeuristicType.Role.BOTH,
            true,
            List.of(),
            LocalSearch::jump);

    public static final HeuristicType ANNEAL = new HeuristicType(
            "anneal",
            "Simulated annealing with flips, swaps and longer chains of moves",
            HeuristicType.Role.IMPROVES,
            true,
            List.of(),
            LocalSearch::anneal);

    /** A better point waits at least this long, so that a run of gains is completed and shared once. */
    private static final double REPORT_SECONDS = 0.02;

    /** Where sharing a point is costly, the search between two reports lasts this many times as long. */
    private static final double SEARCH_PER_REPORT = 4;

    private final Context context;
    private final LocalSolver solver;
    private final boolean needsIncumbent;
    private double reportSeconds = REPORT_SECONDS;

    private LocalSearch(Context context, LocalSolver solver, boolean needsIncumbent) {
        this.context = context;
        this.solver = solver;
        this.needsIncumbent = needsIncumbent;
    }

    private static Heuristic jump(Context context) {
        Problem problem = context.problem();
        if (context.structure().integers().length == 0) {
            return slice -> new Outcome.Skipped("no integers");
        }
        Optional<Choices> choices = ChoiceSearch.choicesOf(problem);
        if (choices.isPresent()) {
            return new LocalSearch(context, new ChoiceSearch(problem, choices.get(), context.random()), false);
        }
        Optional<Indicators> indicators = Indicators.of(context.structure());
        if (indicators.isPresent()) {
            return new LocalSearch(context, new VertexWalk(problem, indicators.get(), context.random()), false);
        }
        Dependents dependents = new Dependents(problem);
        if (!dependents.leaveLittleOpen() && context.board().incumbent().isPresent()) {
            return slice -> new Outcome.Exhausted();
        }
        return new LocalSearch(
                context, new Jump(problem, dependents, context.relaxation().modelStart(), context.random()), false);
    }

    /** Where there are side rows, chains of moves get their chance beside the table of choices. */
    private static Heuristic anneal(Context context) {
        Problem problem = context.problem();
        Optional<Choices> choices = ChoiceSearch.choicesOf(problem).filter(Choices::onlyCounts);
        if (choices.isPresent()) {
            return new LocalSearch(context, new ChoiceSearch(problem, choices.get(), context.random()), true);
        }
        Dependents dependents = new Dependents(problem);
        return dependents.leaveLittleOpen()
                ? new LocalSearch(context, new Annealing(problem, dependents, context.random()), true)
                : slice -> new Outcome.Skipped("the integers do not determine the continuous variables");
    }

    @Override
    public Outcome run(Slice slice) {
        while (!slice.over()) {
            if (needsIncumbent && context.board().incumbent().isEmpty()) {
                return Outcome.IDLE;
            }
            Optional<double[]> found =
                    solver.search(context.board().incumbent(), slice.pause().within(reportSeconds));
            if (found.isPresent()) {
                long begun = Work.ticks();
                context.completer().accept(found.get(), slice.stop());
                reportSeconds = Math.max(REPORT_SECONDS, SEARCH_PER_REPORT * Work.secondsSince(begun));
            }
            if (solver.isExhausted()) {
                return new Outcome.Exhausted();
            }
        }
        return Outcome.PAUSED;
    }
}
