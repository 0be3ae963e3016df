package dev.portfolio.internal.heuristics;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.board.Board;
import dev.portfolio.internal.heuristics.settings.SearchSettings;
import dev.portfolio.internal.heuristics.toolkit.completion.Completer;
import dev.portfolio.internal.heuristics.toolkit.relaxation.Relaxation;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.analysis.patch.Patch;
import dev.portfolio.internal.solvers.dispatch.Solvers;
import dev.portfolio.internal.solvers.scip.Scip;
import java.util.Optional;
import java.util.SplittableRandom;

/** All that a heuristic works with. The random generator is its own; the rest it shares with its worker's others. */
public record Context(
        Model model,
        Reformulation reformulation,
        Structure structure,
        Settings settings,
        SplittableRandom random,
        Board board,
        Solvers solvers,
        Completer completer,
        Relaxation relaxation) {

    /** Returns the problem to search. Its first variables are the model's. */
    public Problem problem() {
        return structure.problem();
    }

    /** Returns a variable's branching priority. Those of a part have none, since they are numbered anew. */
    public double priority(int j) {
        return isWhole() && j < model.priorities().length ? model.priorities()[j] : 0;
    }

    /** Whether this is the context of the whole search problem, and not one {@link #apart} from it. */
    public boolean isWhole() {
        return problem() == reformulation.problem();
    }

    /** Returns this context with a completer that keeps to the bounds of a subproblem, continuous ones included. */
    public Context within(Problem part) {
        return new Context(
                model, reformulation, structure, settings, random, board, solvers, completer.within(part), relaxation);
    }

    /** Returns a context for a problem in variables of its own, such as a patch of this one. What is found there stays there. */
    public Context apart(Problem part, double[] start) {
        return apart(part, start, new Board(part));
    }

    /** Like {@link #apart}, for a patch that knows the newest cuts and the assignments that have been completed here. */
    public Context on(Patch patch) {
        return apart(patch.problem(), patch.centre(), board.on(patch));
    }

    /** Like {@link #on}, at a cost that depends on the patch alone. It knows only the pseudo-costs. */
    public Context onRegion(Patch patch) {
        return apart(patch.problem(), patch.centre(), board.onRegion(patch));
    }

    private Context apart(Problem part, double[] start, Board partBoard) {
        Structure partStructure = new Structure(part);
        return new Context(
                model,
                reformulation,
                partStructure,
                settings,
                random,
                partBoard,
                solvers,
                new Completer(part, solvers, partBoard),
                new Relaxation(part, start, true, solvers, partBoard, partStructure, random));
    }

    /** Whether this subproblem may go to {@link Solvers#mip} as it is. */
    public boolean canSolveGlobally(Problem subproblem) {
        return objectionToSolvingGlobally(subproblem).isEmpty();
    }

    /** Returns why this subproblem may not go to {@link Solvers#mip} as it is. */
    public Optional<String> objectionToSolvingGlobally(Problem subproblem) {
        if (!subproblem.isLinear() && !settings.get(SearchSettings.SCIP_NONLINEAR)) {
            return Optional.of("scip.nonlinear is off");
        }
        return Scip.supports(subproblem)
                ? Optional.empty()
                : Optional.of("SCIP lacks an operator of the model, or would choke on its nested products");
    }
}
