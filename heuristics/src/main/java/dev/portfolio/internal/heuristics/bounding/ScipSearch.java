package dev.portfolio.internal.heuristics.bounding;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.proofs.Proofs;
import dev.portfolio.internal.heuristics.toolkit.subsolver.Polisher;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.LinearRelaxation;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.presolve.ReliableRange;
import dev.portfolio.internal.solvers.scip.Conditioning;
import dev.portfolio.internal.solvers.scip.Effort;
import dev.portfolio.internal.solvers.scip.Scip;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * SCIP's spatial branch and bound on the whole model, in one tree. Incumbents pass both ways between nodes, and our NLP solver
 * completes its integral points. Its bound holds for nonconvex models too, if their numbers are well conditioned. Where the bound is what
 * counts, the parts that are not well conditioned are replaced by their linear relaxation.
 */
public final class ScipSearch implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
                    "scip",
                    "SCIP's branch and bound on the whole model, with our NLP polish",
                    HeuristicType.Role.BOTH,
                    false,
                    List.of(),
                    ScipSearch::asItStands)
            .unless(Structure::objectionToSearchingTheRelaxation);

    private final Context context;
    private final Problem searched;
    private final UnaryOperator<double[]> lift;
    private final boolean trusted;
    private final Effort effort;
    private final Polisher polisher;
    private final Proofs proofs;
    private final Scip scip;
    private @Nullable MipResult last;

    private ScipSearch(
            Context context, Problem searched, UnaryOperator<double[]> lift, boolean trusted, Effort effort) {
        this.context = context;
        this.searched = searched;
        this.lift = lift;
        this.trusted = trusted;
        this.effort = effort;
        proofs = new Proofs(context);
        polisher = new Polisher(context) {
            @Override
            public double cutoff() {
                return context.board().best();
            }

            @Override
            public Optional<double[]> incumbent() {
                return context.board().incumbent().map(Solution::point).map(lift);
            }
        };
        scip = new Scip(searched, polisher.options().withGap(0), effort);
    }

    private static Heuristic asItStands(Context context) {
        Problem problem = context.problem();
        return context.objectionToSolvingGlobally(problem)
                .map(ScipSearch::skipping)
                .orElseGet(() -> new ScipSearch(
                        context,
                        problem,
                        point -> point,
                        new Proofs(context).conditioning(problem).holds(),
                        Effort.THOROUGH));
    }

    /** Whether SCIP's verdicts on a problem count without any relaxing. */
    static boolean takesWhole(Context context, Problem box) {
        return context.canSolveGlobally(box)
                && new Proofs(context).conditioning(box).holds();
    }

    /**
     * Returns a search whose verdicts count.
     *
     * @param box the search problem, within bounds that hold all that is as good as the incumbent
     * @param touched points at which the relaxed parts should be tight
     */
    static Heuristic proving(Context context, Problem box, List<double[]> touched) {

        Conditioning conditioning = new Proofs(context).conditioning(box);
        Problem bounds = box.withOnlyRows(List.of());
        LinearRelaxation relaxation = LinearRelaxation.strongExcept(
                box, part -> conditioning.isWellConditioned(part) && context.canSolveGlobally(bounds.minimising(part)));
        List<Row> tangents = touched.stream()
                .flatMap(point -> relaxation.tangentsAt(point).stream())
                .toList();
        return ReliableRange.relax(relaxation.problem().withRows(tangents))
                .filter(reliable -> takesWhole(context, reliable))
                .<Heuristic>map(reliable -> new ScipSearch(context, reliable, relaxation::lift, true, Effort.PROVING))
                .orElseGet(() -> skipping("the model's numbers are beyond SCIP's range"));
    }

    private static Heuristic skipping(String reason) {
        return slice -> new Outcome.Skipped(reason);
    }

    @Override
    public Outcome run(Slice slice) {
        MipResult result = last;
        if (result == null || result.status() == MipResult.Status.STOPPED) {
            polisher.until(slice.stop());
            result = scip.solve(slice.pause(), slice.stop());
            last = result;
        }
        boolean ended = result.status() != MipResult.Status.STOPPED;
        if (ended) {
            result.points().forEach(context.board()::offer);
            close();
        }
        double proven = trusted ? proofs.bySearch(searched, lift, result, slice.stop()) : Proofs.NOTHING;
        return proofs.publish(proven, "SCIP's branch and bound found no feasible point in the whole tree")
                .orElse(
                        ended || (effort == Effort.PROVING && proofs.isRefuted())
                                ? proofs.ending(result)
                                : Outcome.PAUSED);
    }

    @Override
    public void close() {
        scip.close();
    }
}
