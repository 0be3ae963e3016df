package dev.portfolio.internal.heuristics.toolkit.subsolver;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.cpsat.CpSat;
import java.util.Optional;

/** Gives the sub-model to CP-SAT, with its products and small tables stated exactly. */
record CpSatSubsolver(CpSat.Style style) implements Subsolver {
    @Override
    public Optional<String> objection(Context whole) {
        return CpSat.objection(whole.problem());
    }

    @Override
    public boolean search(Context part, double[] centre, double cutoff, Deadline deadline) {
        CpSat.Result result = CpSat.improve(
                part.problem(), centre, cutoff, style, part.random().nextInt(), deadline);
        result.point().ifPresent(point -> part.completer().accept(point, deadline.extended()));
        return result.finished();
    }
}
