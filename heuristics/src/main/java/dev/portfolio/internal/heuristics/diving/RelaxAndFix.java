package dev.portfolio.internal.heuristics.diving;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.repair.Repairer;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.LinearRelaxation;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.analysis.patch.Chain;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Relax-and-fix (Wolsey, "Integer programming", 1998) on the linear relaxation. A window moves along a {@link Chain} of
 * the integers. Those behind it are fixed, those in it are integral, and those ahead are relaxed. A window without a
 * solution takes back the one before it. What comes out at the end is completed, or else mended.
 */
public final class RelaxAndFix implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
                    "relax-fix",
                    "Relax-and-fix on the linear relaxation, over blocks found in the constraint graph",
                    HeuristicType.Role.CONSTRUCTS,
                    false,
                    List.of(),
                    RelaxAndFix::new)
            .unless(Structure::objectionToSearchingTheRelaxation);

    private static final int FIRST_WINDOWS = 8;
    private static final double GAP = 2e-3;

    /** A window's MILP ends after this many nodes without a better solution. */
    private static final int PATIENCE = 50;

    /** This part of a window is fixed, and the rest decided again with the next. */
    private static final double KEPT = 0.75;

    private final Context context;
    private final LinearRelaxation relaxation;
    private final Repairer repairer;
    private final List<Row> cuts = new ArrayList<>();
    private int[] line = {};
    private double[] point = {};
    private List<int[]> lines = List.of();
    private int turn;
    private double bestBeforePass;
    private int width;

    /** The window is {@code line[from .. to - 1]}. */
    private int from;

    private int to;
    private double seconds;

    private RelaxAndFix(Context context) {
        this.context = context;
        relaxation = LinearRelaxation.of(context.problem());
        repairer = new Repairer(context);
        width = Math.max(1, context.structure().integers().length / FIRST_WINDOWS);
        seconds = 1 + 10 * context.solvers().typicalSeconds(relaxation.problem());
    }

    @Override
    public Outcome run(Slice slice) {
        if (context.structure().integers().length == 0) {
            return new Outcome.Skipped("no integers");
        }
        while (!slice.over()) {
            if (repairer.isUnderWay()) {
                repairer.advance(slice.stop());
            } else if (from == line.length) {
                beginPass();
            } else {
                MipResult result = solveWindow(slice.stop());
                if (result.status() == MipResult.Status.UNBOUNDED || result.status() == MipResult.Status.FAILED) {
                    return new Outcome.Skipped("the linear relaxation is unbounded or ill-conditioned");
                } else if (result.best().isPresent()) {
                    moveOn(result.best().get(), slice.stop());
                } else if (result.isComplete() && from == 0) {
                    return new Outcome.Exhausted();
                } else {
                    retreat(result.isComplete());
                }
            }
        }
        return Outcome.PAUSED;
    }

    /** A line that has given a better solution is taken again. */
    private void beginPass() {
        if (lines.isEmpty()) {
            lines = Chain.linesOf(context.structure());
        } else if (!(context.board().best() < bestBeforePass)) {
            turn++;
        }
        bestBeforePass = context.board().best();
        line = lines.get(turn % lines.size());
        from = 0;
        to = Math.min(line.length, width);
        cuts.clear();
        Stream.concat(context.board().guides().stream(), context.board().incumbent().map(Solution::point).stream())
                .forEach(known -> cuts.addAll(relaxation.tangentsAt(known)));
    }

    private MipResult solveWindow(Deadline deadline) {
        Problem linear = relaxation.problem().withRows(cuts).fixing(Arrays.copyOf(line, from), point);
        boolean[] integral = new boolean[linear.variableCount()];
        Work.charge(20L * linear.size());
        Arrays.stream(line, 0, to).forEach(j -> integral[j] = true);
        Problem window =
                Problem.of(linear.lowerBounds(), linear.upperBounds(), integral, linear.rows(), linear.objective());
        MipOptions options = MipOptions.DEFAULT
                .withGap(GAP)
                .withPatience(PATIENCE)
                .withSeed(context.random().nextInt());
        return context.solvers().mip(window, options, deadline.toFinish(seconds).within(seconds));
    }

    private void moveOn(double[] solution, Deadline deadline) {
        point = solution;
        Arrays.stream(line, 0, to).forEach(j -> point[j] = Math.rint(point[j]));
        cuts.addAll(relaxation.separate(point));
        if (relaxation.problem().objective().value(point) >= context.board().best()) {
            endPass();
        } else if (to < line.length && context.problem().fractionality(point) > Tolerance.FEASIBILITY) {
            from = Math.max(from + 1, to - (int) ((1 - KEPT) * width));
            to = Math.min(line.length, from + width);
        } else {
            endPass();
            double[] rounded = context.problem().round(point);
            if (context.completer().isNew(rounded)
                    && context.completer()
                            .polish(rounded, context.solvers().withGrace(deadline, context.problem()))
                            .isEmpty()) {
                repairer.begin(rounded, rounded);
            }
        }
    }

    /** A pass that got through was cheap enough for wider windows, which see more. */
    private void endPass() {
        from = line.length;
        width = Math.min(line.length, width + 1 + width / 4);
    }

    /** An empty window takes back what came before it. One that runs out of time after that ends the pass; a fresh one gets narrower. */
    private void retreat(boolean empty) {
        if (empty) {
            from = Math.max(0, from - width);
        } else if (to - from > width) {
            seconds *= 1.2;
            from = line.length;
        } else {
            seconds *= 1.5;
            width = Math.max(1, width * 2 / 3);
            to = Math.min(line.length, from + width);
        }
    }
}
