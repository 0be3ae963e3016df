package dev.portfolio.internal.heuristics.explain;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.heuristics.bounding.Branching;
import dev.portfolio.internal.heuristics.bounding.OuterApproximation;
import dev.portfolio.internal.heuristics.bounding.ScipSearch;
import dev.portfolio.internal.heuristics.diving.Diving;
import dev.portfolio.internal.heuristics.host.Workspace;
import dev.portfolio.internal.heuristics.toolkit.proofs.Proofs;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.LinearRelaxation;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.model.conflict.Requirements;
import dev.portfolio.internal.model.conflict.Submodel;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.SolveListener;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/**
 * Decides whether some requirements can hold together, by a short search of their {@link Submodel}. A conflict is thus
 * proven only where a run would call that model infeasible, and a point counts only once it has passed the check.
 */
final class Decider {
    /** What goes on where the linear relaxation settles nothing: three that can prove, and one that only finds. */
    private static final List<HeuristicType> SEARCHES =
            List.of(ScipSearch.TYPE, OuterApproximation.TYPE, Diving.TYPE, Branching.TYPE);

    private static final double SLICES = 8;

    private final Requirements requirements;
    private final NlpSolver nlp;

    /** The last point that was found. The next question is usually about nearly the same requirements. */
    private double[] known;

    private long questions;

    Decider(Requirements requirements, NlpSolver nlp) {
        this.requirements = requirements;
        this.nlp = nlp;
        known = requirements.model().start();
    }

    Finding decide(BitSet part, Deadline deadline) {
        return decide(new Submodel(requirements, part, true), deadline);
    }

    Finding decideWithoutIntegrality(BitSet part, Deadline deadline) {
        return decide(new Submodel(requirements, part, false), deadline);
    }

    private Finding decide(Submodel submodel, Deadline deadline) {
        AtomicReference<double[]> witness = new AtomicReference<>();
        Consumer<Note> notes = note -> {
            if (note instanceof Note.Found found) {
                witness.set(found.solution().point());
            }
        };
        boolean proven;
        try (Workspace workspace = Workspace.open(
                submodel.model(), Settings.DEFAULTS, questions++, Optional.empty(), notes, SolveListener.NONE, nlp)) {
            Deadline untilFound = deadline.firm().orWhen(() -> witness.get() != null);
            proven = proves(workspace, submodel.restrict(known), untilFound);
        }
        double[] point = witness.get();
        if (point == null) {
            return proven ? Finding.CONFLICTING : Finding.UNDECIDED;
        }
        known = submodel.expand(point);
        return new Finding.Satisfied(known.clone());
    }

    private static boolean proves(Workspace workspace, double[] guess, Deadline deadline) {
        Context context = workspace.context("explain");
        if (context.reformulation().infeasibility().isPresent()) {
            return true;
        }
        Problem problem = context.problem();
        context.board().offer(context.reformulation().lift(guess));
        if (deadline.expired()) {
            return false;
        }
        LinearRelaxation relaxation = context.structure().rowRelaxation();
        double share = problem.isLinear() ? 1 : 0.25;
        if (refutes(
                        context,
                        relaxation,
                        relaxation.problem().relaxed(),
                        deadline.within(share * deadline.secondsLeft()))
                || (problem.freeIntegers().length > 0
                        && refutes(
                                context,
                                relaxation,
                                relaxation.problem(),
                                deadline.within(share * deadline.secondsLeft())))) {
            return true;
        } else if (!deadline.expired()) {
            context.completer().polish(Starts.central(problem), deadline.within(share * deadline.secondsLeft()));
        }
        return searchesRefute(workspace, deadline);
    }

    private static boolean refutes(Context context, LinearRelaxation relaxation, Problem linear, Deadline deadline) {
        if (deadline.expired()) {
            return false;
        }
        Proofs.Judged judged = new Proofs(context).byRelaxation(relaxation, linear, MipOptions.DEFAULT, deadline);
        judged.result().best().ifPresent(point -> {
            if (context.board().offer(point).isEmpty() && context.problem().fractionality(point) < 0.01) {
                context.completer().polish(point, deadline);
            }
        });
        return new Proofs(context).publish(judged.proven(), "").isPresent();
    }

    private static boolean searchesRefute(Workspace workspace, Deadline deadline) {
        double slice = deadline.secondsLeft() / SLICES;
        Deque<HeuristicType> waiting = new ArrayDeque<>(SEARCHES);
        while (!waiting.isEmpty() && !deadline.expired()) {
            HeuristicType search = waiting.remove();
            Outcome outcome = workspace.run(search, Slice.of(slice, deadline));
            if (outcome instanceof Outcome.Infeasible) {
                return true;
            } else if (outcome instanceof Outcome.Paused) {
                waiting.add(search);
            }
        }
        return false;
    }
}
