package dev.portfolio.internal.heuristics.bounding;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.proofs.Proofs;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.LinearRelaxation;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Outer approximation (Duran and Grossmann, 1986): solve the MILP relaxation below the incumbent, complete its solutions,
 * and add tangents at what comes out. The relaxation is valid on any model, so its bound is too. On a convex model the
 * bound meets the optimum; on another the search ends when no tangent cuts the MILP's solution off.
 */
public final class OuterApproximation implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
                    "oa",
                    "Outer approximation, which proves a bound",
                    HeuristicType.Role.BOTH,
                    false,
                    List.of(),
                    context -> new OuterApproximation(
                            context, context.problem(), LinearRelaxation.of(context.problem()), List.of()))
            .unless(Structure::objectionToSearchingTheRelaxation);

    private static final int MOST_CUTS = 5000;

    /** More of the root's cuts would push one another off the board. */
    private static final int MOST_SHARED_AT_ONCE = 500;

    private static final int LP_ROUNDS = 4;

    // The MILP's time starts short, and doubles whenever it finds no point.
    private static final double FIRST_SECONDS = 0.3;
    private static final double MOST_SECONDS = 600;

    /** The LP rounds are only worth making where they are cheap. */
    private static final double LP_SECONDS = 0.1;

    private final Context context;
    private final LinearRelaxation relaxation;
    private final Proofs proofs;
    private final List<Row> cuts = new ArrayList<>();
    private double linearisedAt = Double.POSITIVE_INFINITY;
    private double seconds = FIRST_SECONDS;
    private boolean prepared;

    /** A cut holds for every solution only if it was made within the search problem's own bounds. */
    private final boolean sharing;

    /**
     * Begins with a relaxation and with cuts for it. Those that it has been given spare it the rounds at the root.
     *
     * @param box the search problem, within bounds that hold all that is as good as the incumbent
     */
    OuterApproximation(Context context, Problem box, LinearRelaxation relaxation, List<Row> known) {
        this.context = context;
        proofs = new Proofs(context);
        this.relaxation = relaxation;
        sharing = box == context.problem();
        int shared = Math.min(known.size(), MOST_SHARED_AT_ONCE);
        cuts.addAll(known.subList(shared, known.size()));
        add(known.subList(0, shared));
        prepared = !known.isEmpty();
    }

    @Override
    public Outcome run(Slice slice) {
        if (!prepared) {
            prepare(slice.stop());
        }
        while (!slice.over()) {
            context.board()
                    .incumbent()
                    .filter(best -> best.objective() < linearisedAt)
                    .ifPresent(best -> {
                        linearisedAt = best.objective();
                        add(relaxation.tangentsAt(best.point()));
                    });
            double best = context.board().best();
            double cutoff = context.structure().objectiveValues().cutoffFor(best);
            List<Row> fresh = new ArrayList<>();
            MipOptions options = MipOptions.DEFAULT
                    .withCutoff(cutoff)
                    .withGap(Tolerance.OPTIMAL_GAP / 4)
                    .withSeed(context.random().nextInt())
                    .withListener(point -> learnFrom(point, fresh, slice.stop()));
            Proofs.Judged judged = proofs.byRelaxation(
                    relaxation, master(), options, slice.stop().within(seconds));
            MipResult result = judged.result();
            Optional<Outcome> end = proofs.publish(judged.proven(), "the linear relaxation has no integer point");
            if (end.isPresent()) {
                return end.get();
            } else if (result.status() == MipResult.Status.UNBOUNDED || result.status() == MipResult.Status.FAILED) {
                return new Outcome.Skipped("the linear relaxation is unbounded or ill-conditioned");
            }
            if (result.isComplete() && fresh.isEmpty() && context.board().best() == best) {
                return proofs.ending(result);
            }
            add(fresh);
            seconds = result.points().isEmpty() ? Math.min(2 * seconds, MOST_SECONDS) : seconds;
        }
        return Outcome.PAUSED;
    }

    /** Tightens the relaxation where it is cheap: at the relaxed optimum, and at a few LP optima. */
    private void prepare(Deadline deadline) {
        prepared = true;
        Optional<Solution> relaxed = context.structure().convexity().isConvex()
                ? context.relaxation().optimum(deadline)
                : context.board().relaxedOptima().stream().findFirst();
        relaxed.ifPresent(optimum -> add(relaxation.tangentsAt(optimum.point())));
        Deadline brief = deadline.within(LP_SECONDS);
        for (int round = 0; round < LP_ROUNDS && !brief.expired(); round++) {
            context.solvers()
                    .mip(master().relaxed(), MipOptions.DEFAULT, brief)
                    .best()
                    .map(relaxation::separate)
                    .ifPresent(this::add);
        }
    }

    private Problem master() {
        return relaxation.problem().withRows(cuts).withRows(context.board().cuts());
    }

    private void learnFrom(double[] point, List<Row> fresh, Deadline deadline) {
        fresh.addAll(relaxation.separate(point));
        Optional<Solution> completed = context.completer().complete(point, deadline);
        completed.ifPresent(solution -> fresh.addAll(relaxation.tangentsAt(solution.point())));
    }

    /** Shares the cuts that need no auxiliary variable, and keeps the others. */
    private void add(List<Row> rows) {
        for (Row row : rows) {
            Formula body = row.body();
            boolean plain = body.size() > 0
                    && body.variable(body.size() - 1) < context.problem().variableCount();
            if (sharing && plain && row.lower() == Double.NEGATIVE_INFINITY) {
                context.board()
                        .shareCut(Formula.builder()
                                .add(1, body)
                                .constant(-row.upper())
                                .build());
            } else {
                cuts.add(row);
            }
        }
        if (cuts.size() > MOST_CUTS) {
            cuts.subList(0, cuts.size() - MOST_CUTS).clear();
        }
    }
}
