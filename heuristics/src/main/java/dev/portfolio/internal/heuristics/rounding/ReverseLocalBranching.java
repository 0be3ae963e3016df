package dev.portfolio.internal.heuristics.rounding;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.distance.Flips;
import java.util.ArrayList;
import java.util.List;

/** The cut (4) of the local branching paper: at least one binary must flip. */
final class ReverseLocalBranching implements NoGoods {
    private final Problem problem;
    private final int[] binaries;
    private final List<Row> rows = new ArrayList<>();

    ReverseLocalBranching(Problem problem) {
        this.problem = problem;
        binaries = Flips.binaries(problem);
    }

    @Override
    public void exclude(double[] point) {
        rows.add(Flips.from(point, binaries, problem).atLeast(1));
    }

    @Override
    public List<Row> rows() {
        return rows;
    }
}
