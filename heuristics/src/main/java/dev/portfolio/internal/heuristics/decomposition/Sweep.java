package dev.portfolio.internal.heuristics.decomposition;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.board.Experience;
import dev.portfolio.internal.heuristics.toolkit.bandit.Bandit;
import dev.portfolio.internal.heuristics.toolkit.repair.Repairer;
import dev.portfolio.internal.heuristics.toolkit.subsolver.MilpSubsolver;
import dev.portfolio.internal.heuristics.toolkit.subsolver.Subsolver;
import dev.portfolio.internal.heuristics.toolkit.subsolver.SubsolverType;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.model.analysis.patch.Frontier;
import dev.portfolio.internal.model.analysis.patch.Patch;
import dev.portfolio.internal.model.analysis.patch.WindowProblem;
import dev.portfolio.internal.model.analysis.patch.WorkingPoint;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.presolve.Reduction;
import java.util.List;
import java.util.Optional;

/**
 * Builds a plan window by window along the constraint graph, as a rolling horizon does along time. Each window is a small MINLP
 * that overlaps the ones before it, so the whole costs in proportion to the model's size, and needs no solve of the whole. A window that
 * fails is tried again with more overlap. What still fails is left to a {@link Repairer} at the end.
 */
public final class Sweep implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
            "sweep",
            "Builds a large plan window by window, with no solve of the whole model",
            HeuristicType.Role.CONSTRUCTS,
            true,
            List.of(),
            Sweep::new);

    private static final int FIRST_SIZE = 250;

    /** A model with fewer windows than this is solved as easily as a whole. */
    private static final int FEWEST_WINDOWS = 5;

    /** Each sweep has windows twice as large as the last, and beyond this many they cost too much. */
    private static final int MOST_SWEEPS = 3;

    /** The time for a window's first try. Later ones are larger, and get more. */
    private static final double SECONDS = 0.25;

    /** A dive or a completion that has begun may take this many times as long. */
    private static final double FINISHING = 2;

    private static final int TRIES = 6;
    private static final double GROWTH_PER_TRY = 1.7;

    /** Windows are of use only if this part of the variables lies on short rows. */
    private static final double LEAST_TIED = 0.5;

    /** The first try reopens as many settled variables as have lately been needed, within these parts of the size. */
    private static final double LEAST_OVERLAP = 0.5;

    private static final double MOST_OVERLAP = 3;
    private static final double OVERLAP_AFTER_RETRY = 1.2;
    private static final double OVERLAP_AFTER_EASE = 0.97;

    /** A sweep is given up once the windows that it has failed on exceed a few, and this part of those that it has solved. */
    private static final double TOLERATED = 0.05;

    private static final int FEW = 2;

    private static final MipOptions HASTY = MipOptions.DEFAULT.withGap(0.05).withPatience(1);

    private final Context context;
    private final Problem problem;
    private final WorkingPoint working;
    private final Repairer repairer;
    private final Bandit<Subsolver> solvers;

    private Frontier frontier;
    private double[] start = {};
    private double workedSeconds;
    private int sweeps;
    private int tries;
    private double overlap = LEAST_OVERLAP;
    private int solved;
    private int failed;

    private Sweep(Context context) {
        this.context = context;
        problem = context.problem();
        working = new WorkingPoint(context.structure());
        repairer = new Repairer(context);
        solvers = new Bandit<>(
                new Experience(),
                "sweep",
                List.of(
                        new Bandit.Option<>(new MilpSubsolver(HASTY), "milp", 1, 0),
                        new Bandit.Option<>(SubsolverType.DIVE.solver(), "dive", 1, SECONDS / 20),
                        new Bandit.Option<>(SubsolverType.BRANCH.solver(), "branch", 1, SECONDS / 10)),
                context.random());
        frontier = begin();
    }

    @Override
    public Outcome run(Slice slice) {
        if (context.structure().integers().length == 0) {
            return new Outcome.Skipped("no integers");
        } else if (problem.variableCount() < FEWEST_WINDOWS * FIRST_SIZE) {
            return new Outcome.Skipped("the model is hardly larger than a window");
        } else if (workedSeconds == 0 && frontier.tiedShare() < LEAST_TIED) {
            return new Outcome.Skipped("most variables lie on long rows only");
        }
        Deadline grace = context.solvers().withGrace(slice.stop(), problem);
        while (!slice.over() || isOnCourse(grace)) {
            if (context.board().incumbent().isPresent() || (sweeps > MOST_SWEEPS && !repairer.isUnderWay())) {
                return new Outcome.Exhausted();
            } else if (repairer.isUnderWay()) {
                repairer.advance(slice.stop());
            } else if (failed > FEW + TOLERATED * solved) {
                frontier = begin();
            } else {
                step(grace);
            }
        }
        return Outcome.PAUSED;
    }

    /** Half a sweep is worth nothing, so one that will be through in time runs over its slice. */
    private boolean isOnCourse(Deadline deadline) {
        double progress = frontier.progress();
        return failed == 0 && solved > 0 && workedSeconds * (1 - progress) < progress * deadline.secondsLeft();
    }

    /** A relaxed point says best how the long rows are shared out. Without one, all parts of the model get alike. */
    private Frontier begin() {
        List<double[]> guides = context.board().guides();
        Optional<double[]> guide = context.board().relaxedOptima().stream()
                .map(Solution::point)
                .findFirst()
                .or(() -> guides.stream().findFirst());
        start = guide.orElseGet(
                () -> Starts.atRest(problem, context.relaxation().modelStart()));
        working.moveTo(guide.orElseGet(context.relaxation()::modelStart));
        workedSeconds = 0;
        solved = 0;
        failed = 0;
        tries = 0;
        return new Frontier(
                context.structure(), sweeps++ == 0 ? 0 : context.random().nextInt(problem.variableCount()));
    }

    private void step(Deadline deadline) {
        long begun = Work.ticks();
        int size = FIRST_SIZE << (sweeps - 1);
        Frontier.Window window = frontier.next(size, (int) (overlap * size * Math.pow(GROWTH_PER_TRY, tries++)));
        Patch patch = working.cut(window.all());
        Problem posed = WindowProblem.of(patch, window, frontier, context.structure());
        double[] centre = new double[posed.variableCount()];
        for (int k = 0; k < patch.variables().length; k++) {
            int j = patch.variables()[k];
            centre[k] = frontier.isSettled(j) ? patch.centre()[k] : start[j];
        }
        double seconds = SECONDS * tries * sweeps;
        Optional<double[]> found = Reduction.of(posed).isEmpty()
                ? Optional.empty()
                : solve(
                        posed,
                        centre,
                        Deadline.after(FINISHING * seconds, deadline::expired).within(seconds));
        workedSeconds += Work.secondsSince(begun);
        if (found.isPresent() || tries == TRIES) {
            working.apply(patch, found.orElseGet(() -> posed.round(centre)));
            frontier.settle(window);
            moveOn(found.isPresent(), deadline);
        }
    }

    private void moveOn(boolean success, Deadline deadline) {
        solved += success ? 1 : 0;
        failed += success ? 0 : 1;
        overlap = Math.max(
                LEAST_OVERLAP,
                Math.min(MOST_OVERLAP, overlap * (tries > 1 ? OVERLAP_AFTER_RETRY : OVERLAP_AFTER_EASE)));
        tries = 0;
        if (frontier.isDone()) {
            if (context.board().offer(working.point()).isEmpty()) {
                repairer.begin(working.point(), working.point());
                repairer.advance(deadline);
                frontier = begin();
            }
        }
    }

    /** The first solution ends the search. */
    private Optional<double[]> solve(Problem posed, double[] centre, Deadline deadline) {
        long begun = Work.ticks();
        Subsolver solver = solvers.choose();
        Context part = context.apart(posed, centre);

        if (posed.freeIntegers().length == 0) {
            part.completer().polish(centre, deadline);
        } else {
            solver.search(part, centre, Double.POSITIVE_INFINITY, deadline.orWhen(part.board()::hasFound));
        }
        boolean found = part.board().hasFound();
        // A failure that comes at once must cost something, or the same solver would be chosen again.
        solvers.record(solver, found ? 1 : 0, Math.max(found ? 0 : SECONDS / 2, Work.secondsSince(begun)), 1);
        return part.board().incumbent().map(Solution::point);
    }
}
