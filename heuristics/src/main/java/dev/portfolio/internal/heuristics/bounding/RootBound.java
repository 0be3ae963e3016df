package dev.portfolio.internal.heuristics.bounding;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.proofs.Proofs;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.LinearRelaxation;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.OpenNlp;
import dev.portfolio.internal.solvers.highs.WarmLp;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.presolve.ReducedCosts;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The LP of the strong linear relaxation, with rounds of cuts until they tail off. If it has cones, an interior-point method solves those first. Multipliers prove each bound. */
final class RootBound implements Heuristic {
    /** A round makes progress if it closes this part of the gap, together with those since the last that did. */
    private static final double PROGRESS = 0.01;

    /** Without an incumbent, the gap is taken to be this part of the objective. */
    private static final double ASSUMED_GAP = 0.05;

    // An LP with many like variables can stay flat for long, as it turns from one to the next, so cheap rounds get more
    // patience.
    private static final int LEAST_PATIENCE = 3;
    private static final int MOST_PATIENCE = 30;
    private static final double PATIENT_SECONDS = 0.5;

    /** A core that still grows after so many rounds is made the whole LP, unless that has more variables and rows than this. */
    private static final int MOST_GROWTHS = 10;

    private static final int LARGEST_SHOWN = 60_000;

    private static final double CONIC_TOLERANCE = 1e-7;

    private final Context context;
    private final Problem box;
    private final LinearRelaxation relaxation;
    private final WarmLp lp;
    private final List<Row> cuts = new ArrayList<>();
    private Optional<ReducedCosts> reducedCosts = Optional.empty();
    private int growths;
    private double objectiveAtProgress = Double.NEGATIVE_INFINITY;
    private int flatRounds;
    private double flatSeconds;
    private @Nullable OpenNlp conic;
    private boolean begun;
    private boolean presolved;
    private double proven = Proofs.NOTHING;

    /** The box is the search problem, within bounds that hold all that is as good as the incumbent. */
    RootBound(Context context, Problem box) {
        this.context = context;
        this.box = box;
        relaxation = LinearRelaxation.strong(box);
        lp = new WarmLp(relaxation.problem());
        context.board().incumbent().ifPresent(best -> add(relaxation.tangentsAt(best.point())));
    }

    @Override
    public Outcome run(Slice slice) {
        if (!begun) {
            begin(slice.stop());
        }
        if (!resumeConic(slice.pause())) {
            return Outcome.PAUSED;
        }
        // The first solve is presolved, and would lose its work in a pause.
        Deadline first = presolved ? slice.pause() : slice.stop();
        presolved = true;
        do {
            long began = Work.ticks();
            MipResult.Status status = context.solvers().lp(lp, first);
            if (status != MipResult.Status.OPTIMAL) {
                return status == MipResult.Status.STOPPED ? Outcome.PAUSED : new Outcome.Exhausted();
            }
            ReducedCosts costs = lp.reducedCosts();
            reducedCosts = Optional.of(costs);
            publish(new Proofs(context).byMultipliers(costs));
            List<Row> fresh = relaxation.separate(lp.point());
            flatSeconds += Work.secondsSince(began);
            boolean grown = lp.growCore();
            if (grown && ++growths == MOST_GROWTHS && relaxation.problem().size() <= LARGEST_SHOWN) {
                lp.showAll();
            }
            if (!grown && (fresh.isEmpty() || hasTailedOff())) {
                return new Outcome.Exhausted();
            }
            add(fresh);
        } while (!slice.over());
        return Outcome.PAUSED;
    }

    Problem box() {
        return box;
    }

    LinearRelaxation relaxation() {
        return relaxation;
    }

    double proven() {
        return proven;
    }

    /** Returns the cuts that bind at the last optimum. */
    List<Row> bindingCuts() {
        return optimum().stream()
                .flatMap(point -> cuts.stream()
                        .filter(cut -> cut.body().value(point)
                                >= cut.upper() - Tolerance.FEASIBILITY * Math.max(1, Math.abs(cut.upper()))))
                .toList();
    }

    /** Returns the last optimum, in the variables of the relaxation. */
    Optional<double[]> optimum() {
        return reducedCosts.map(unused -> lp.point());
    }

    /** Returns those of the last optimum. */
    Optional<ReducedCosts> reducedCosts() {
        return reducedCosts;
    }

    @Override
    public void close() {
        lp.close();
    }

    private void begin(Deadline deadline) {
        begun = true;
        boolean convex = context.structure().convexity().isConvex();
        Optional<Solution> relaxed = convex && !box.isLinear()
                ? context.relaxation().optimum(deadline)
                : context.board().relaxedOptima().stream().findFirst();
        relaxed.ifPresent(optimum -> add(relaxation.tangentsAt(optimum.point())));
        conic = relaxation
                .conic()
                .flatMap(problem -> context.solvers()
                        .beginNlp(
                                problem,
                                relaxation.lift(Starts.central(box)),
                                NlpOptions.DEFAULT.withTolerance(CONIC_TOLERANCE)))
                .orElse(null);
    }

    /** Returns whether the interior-point solve, if there is one, has ended. */
    private boolean resumeConic(Deadline deadline) {
        OpenNlp solve = conic;
        if (solve != null) {
            NlpResult result = solve.resume(deadline);
            publish(new Proofs(context).byMultipliers(solve));
            if (solve.isFinished()) {
                add(relaxation.tangentsAt(result.point()));
                conic = null;
            }
        }
        return conic == null;
    }

    private void publish(double bound) {
        proven = Math.max(proven, bound);
        new Proofs(context).publish(proven);
    }

    private void add(List<Row> rows) {
        cuts.addAll(rows);
        lp.addRows(rows);
    }

    private boolean hasTailedOff() {
        double now = lp.objective();
        double gap = Double.isFinite(context.board().best())
                ? context.board().best() - now
                : ASSUMED_GAP * Tolerance.sizeOf(now);
        flatRounds++;
        if (now - objectiveAtProgress > PROGRESS * gap) {
            objectiveAtProgress = now;
            flatRounds = 0;
            flatSeconds = 0;
        }
        return Tolerance.isOptimal(context.board().best(), now)
                || flatRounds >= (flatSeconds < PATIENT_SECONDS ? MOST_PATIENCE : LEAST_PATIENCE);
    }
}
