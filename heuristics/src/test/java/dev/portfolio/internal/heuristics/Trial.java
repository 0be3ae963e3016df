package dev.portfolio.internal.heuristics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.heuristics.host.Workspace;
import dev.portfolio.internal.heuristics.toolkit.subproblem.PendingSolve;
import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import dev.portfolio.internal.solvers.dispatch.SolveListener;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;

/** A worker's state on one model, with a record of what it tells the blackboard and of the NLPs that it solves. */
public final class Trial implements AutoCloseable {
    /** Far more than any test needs: it only keeps a broken heuristic from hanging the build. */
    private static final double LONGEST_SECONDS = 60;

    private static final double SLICE_SECONDS = 0.005;

    private final Model model;
    private final List<Note> notes = new ArrayList<>();
    private final List<Problem> nlps = new ArrayList<>();
    private final Workspace workspace;
    private final Context context;

    public Trial(Model model) {
        this(model, Settings.DEFAULTS);
    }

    public Trial(Model model, Settings settings) {
        this(model, settings, NlpSolvers.create(NlpSolvers.Engine.AUTO));
    }

    public Trial(Model model, Settings settings, NlpSolver solver) {
        this.model = model;
        NlpSolver recording = (problem, start, options, deadline) -> {
            nlps.add(problem);
            return solver.solve(problem, start, options, deadline);
        };
        workspace = Workspace.open(model, settings, 1, Optional.empty(), notes::add, SolveListener.NONE, recording);
        context = workspace.context("test");
    }

    public static Deadline ample() {
        return Deadline.after(LONGEST_SECONDS);
    }

    public Context context() {
        return context;
    }

    /** Returns the notes of one kind that the worker has sent. */
    public <T extends Note> List<T> sent(Class<T> kind) {
        return notes.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    /** Returns the NLPs solved so far, after presolve. The list is live, and may be cleared. */
    public List<Problem> nlps() {
        return nlps;
    }

    /** Returns the incumbent's objective in the minimising sense, or infinity. */
    public double best() {
        return context.board().best();
    }

    /** Hands over a feasible point of the model as if another worker had found it. */
    public void receive(double... point) {
        Verdict verdict = new Checker(model).check(point);
        assertThat(verdict.isFeasible())
                .as("the point to hand over is feasible")
                .isTrue();
        workspace.receive(new Note.Found(new Solution(verdict.point(), verdict.objective())));
    }

    /** Runs a heuristic until the condition holds between two of its steps, or it has nothing more to do. */
    public Outcome runUntil(String heuristic, BooleanSupplier condition) {
        Deadline end = ample();
        Outcome outcome = Outcome.PAUSED;
        while (outcome instanceof Outcome.Paused && !condition.getAsBoolean()) {
            assertThat(end.expired())
                    .as("%s has run out of time at the objective %s", heuristic, best())
                    .isFalse();
            outcome = workspace.run(heuristic, new Slice(Deadline.after(SLICE_SECONDS, condition), end));
        }
        return outcome;
    }

    /** Runs a heuristic until it has a solution that is as good as this, to a relative 1e-5. */
    public void reach(String heuristic, double objective) {
        double enough = objective + 1e-5 * Math.max(1, Math.abs(objective));
        runUntil(heuristic, () -> best() <= enough);
        assertThat(best()).as("the best of %s", heuristic).isLessThanOrEqualTo(enough);
    }

    /** Works off what is put on an pending, and returns its result. */
    public <T> T await(BiConsumer<PendingSolve, PendingSolve.Then<T>> work) {
        List<T> results = new ArrayList<>();
        try (PendingSolve pending = new PendingSolve(context)) {
            work.accept(pending, (result, deadline) -> results.add(result));
            for (Deadline end = ample(); pending.isBusy() && !end.expired(); ) {
                pending.advance(end);
            }
        }
        assertThat(results).hasSize(1);
        return results.get(0);
    }

    /** Gives a heuristic one slice. */
    public Outcome runFor(String heuristic, double seconds) {
        return workspace.run(heuristic, Slice.of(seconds, Deadline.after(Slice.OVERRUN * seconds)));
    }

    /** Runs a heuristic until it has nothing more to do. */
    public Outcome runOut(String heuristic) {
        return runUntil(heuristic, () -> false);
    }

    @Override
    public void close() {
        workspace.close();
    }
}
