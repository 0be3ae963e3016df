package dev.portfolio.internal.heuristics.host;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.board.Board;
import dev.portfolio.internal.heuristics.board.ChangeLog;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.heuristics.settings.SearchSettings;
import dev.portfolio.internal.heuristics.toolkit.completion.Completer;
import dev.portfolio.internal.heuristics.toolkit.proofs.Proofs;
import dev.portfolio.internal.heuristics.toolkit.proofs.Unboundedness;
import dev.portfolio.internal.heuristics.toolkit.relaxation.Relaxation;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.util.MemoryShare;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import dev.portfolio.internal.solvers.dispatch.SolveListener;
import dev.portfolio.internal.solvers.dispatch.Solvers;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** One worker's state for one run. Only {@link #receive} may be called from another thread than the one that opened it. */
public final class Workspace implements AutoCloseable {
    /** After this, a merge takes only the changes that need no solve. */
    private static final double MERGING_SECONDS = 0.5;

    /**
     * A heuristic that pauses before it has done this much is waiting for another worker. Unless that costs it something, the scheduler
     * gives it the next turn too, and the clock of a repeatable run stands still, so that the other's news never comes.
     */
    private static final long HARDLY_ANY_TICKS = 1_000_000;

    private static final long WAITING_TICKS = 50_000_000;

    private final Model model;
    private final Reformulation reformulation;
    private final Structure structure;
    private final Settings settings;
    private final long seed;
    private final Board board;
    private final Solvers solvers;
    private final Completer completer;
    private final Relaxation relaxation;
    private final Proofs proofs;
    private final Unboundedness unboundedness;
    private final HeuristicCache cache;
    private final Merger merger;

    /** How often each heuristic has begun here. One that begins afresh does so with other random numbers. */
    private final Map<String, Integer> births = new HashMap<>();

    private Optional<UserStart> userStart = Optional.empty();

    private Workspace(
            Model model,
            Reformulation reformulation,
            Settings settings,
            long seed,
            Optional<double[]> start,
            Consumer<Note> outbox,
            Solvers solvers) {
        this.model = model;
        this.settings = settings;
        this.seed = seed;
        this.solvers = solvers;
        this.reformulation = reformulation;
        Problem problem = reformulation.problem();
        structure = new Structure(problem);
        cache = new HeuristicCache(problem, MemoryShare.heapBytes());
        board = new Board(model, reformulation, settings.get(RunSettings.POOL), seed, outbox);
        completer = new Completer(problem, solvers, board);
        double[] first = start.orElse(model.start());
        relaxation = new Relaxation(
                problem,
                reformulation.lift(first),
                Arrays.stream(first).anyMatch(value -> Math.abs(value) > 0),
                solvers,
                board,
                structure,
                new SplittableRandom(seed));
        proofs = new Proofs(context("proofs"));
        unboundedness = new Unboundedness(context("rays"));
        merger = new Merger(context("merger"));
    }

    /**
     * Opens a search of a model that has been presolved.
     *
     * @param start a point that guides the first solves, with NaN for what it leaves open
     * @param outbox is called on the thread that runs the slices
     */
    public static Workspace open(
            Model model,
            Reformulation reformulation,
            Settings settings,
            long seed,
            Optional<double[]> start,
            Consumer<Note> outbox,
            SolveListener listener) {
        NlpSolver nlp = NlpSolvers.create(settings.get(SearchSettings.NLP_ENGINE));
        return new Workspace(model, reformulation, settings, seed, start, outbox, new Solvers(nlp, listener));
    }

    /** Like the other {@code open}, with a presolve of its own and an NLP solver of the caller's. */
    public static Workspace open(
            Model model,
            Settings settings,
            long seed,
            Optional<double[]> start,
            Consumer<Note> outbox,
            SolveListener listener,
            NlpSolver nlp) {
        return new Workspace(model, Reformulation.of(model), settings, seed, start, outbox, new Solvers(nlp, listener));
    }

    public void receive(Note note) {
        board.receive(note);
    }

    /** Completes or repairs a start, which has NaN for what it leaves open, and remarks on how that went. */
    public void completeStart(double[] start, Deadline deadline) {
        if (reformulation.infeasibility().isEmpty()) {
            userStart = Optional.of(new UserStart(context("start"), reformulation.lift(start)));
            board.remark(userStart.get().complete(deadline));
        }
    }

    /** Goes on with a start that is not a solution yet, if it is owed the time. */
    public void continueStart(Deadline deadline) {
        userStart
                .filter(UserStart::isDue)
                .flatMap(start -> start.retry(deadline))
                .ifPresent(board::remark);
    }

    /** Runs a slice of a built-in heuristic. */
    public Outcome run(String heuristic, Slice slice) {
        return run(Registry.find(heuristic).orElseThrow(), slice);
    }

    public Outcome run(HeuristicType type, Slice slice) {
        Optional<String> proof = reformulation.infeasibility();
        if (proof.isPresent()) {
            return new Outcome.Infeasible(proof.get());
        }
        if (cache.isUnused()) {
            begin();
        }
        long begun = Work.ticks();
        Outcome outcome;
        try {
            outcome = runMerging(type, slice);
        } finally {
            board.endSlice();
        }
        if (outcome instanceof Outcome.Paused && Work.ticks() - begun < HARDLY_ANY_TICKS && !slice.over()) {
            Work.charge(WAITING_TICKS);
        }
        return unboundedness.isShown(slice.stop().extended()) ? new Outcome.Unbounded() : outcome;
    }

    /** The heuristic pauses whenever this worker's gains are about to be lost to another's, and goes on from the two merged. */
    private Outcome runMerging(HeuristicType type, Slice slice) {
        ChangeLog changeLog = board.changeLog();
        Slice yielding = new Slice(slice.pause().orWhen(changeLog::hasDiverged), slice.stop());
        while (true) {
            Outcome outcome = cache.run(
                    type.name(),
                    () -> type.factory().apply(context(type.name(), births.merge(type.name(), 1, Integer::sum) - 1)),
                    yielding);
            if (!changeLog.hasDiverged()) {
                return outcome;
            }
            merger.merge(slice.stop().extended().within(MERGING_SECONDS));
            if (slice.over() || !(outcome instanceof Outcome.Paused)) {
                return outcome;
            }
        }
    }

    /** Returns a context whose random generator depends on this worker's seed and on a name. */
    public Context context(String name) {
        return context(name, 0);
    }

    private Context context(String name, int birth) {
        SplittableRandom random = new SplittableRandom(seed * 1_000_003 + name.hashCode() + ((long) birth << 40));
        return new Context(model, reformulation, structure, settings, random, board, solvers, completer, relaxation);
    }

    /** Returns the heuristics whose state has made room for another's since the last call. */
    public List<String> takeEvicted() {
        return cache.takeEvicted();
    }

    /** Evicts every heuristic, for lack of memory. */
    public void shed() {
        cache.evictAll();
    }

    @Override
    public void close() {
        cache.close();
    }

    private void begin() {
        proofs.publish(proofs.byRanges());
    }
}
