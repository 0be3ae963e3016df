package dev.portfolio.internal.heuristics.bounding;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.proofs.Proofs;
import dev.portfolio.internal.heuristics.toolkit.subsolver.Polisher;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.scip.Effort;
import dev.portfolio.internal.solvers.scip.Scip;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * SCIP's spatial branch and bound on the whole model. Incumbents pass both ways between nodes, and our NLP solver
 * completes its integral points. Its bound holds for nonconvex models too, if their numbers are tame.
 */
public final class ScipSearch implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
                    "scip",
                    "SCIP's branch and bound on the whole model, with our NLP polish",
                    HeuristicType.Role.BOTH,
                    false,
                    List.of(),
                    ScipSearch::new)
            .relaxingTheWhole();

    private final Context context;
    private final Polisher polisher;
    private final Proofs proofs;
    private @Nullable Scip scip;
    private @Nullable MipResult last;
    private boolean trusted;

    private ScipSearch(Context context) {
        this.context = context;
        proofs = new Proofs(context);
        polisher = new Polisher(context) {
            @Override
            public double cutoff() {
                return context.board().best();
            }

            @Override
            public Optional<double[]> incumbent() {
                return context.board().incumbent().map(Solution::point);
            }
        };
    }

    @Override
    public Outcome run(Slice slice) {
        if (scip == null) {
            Optional<String> objection = context.objectionToSolvingGlobally(context.problem());
            if (objection.isPresent()) {
                return new Outcome.Skipped(objection.get());
            }
            scip = new Scip(context.problem(), polisher.options().withGap(0), Effort.THOROUGH);
            trusted = proofs.trustsGlobalSearch();
        }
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
        double proven =
                trusted ? proofs.bySearch(context.problem(), point -> point, result, slice.stop()) : Proofs.NOTHING;
        return proofs.publish(proven, "SCIP's branch and bound found no feasible point in the whole tree")
                .orElse(ended ? proofs.ending(result) : Outcome.PAUSED);
    }

    @Override
    public void close() {
        if (scip != null) {
            scip.close();
        }
    }
}
