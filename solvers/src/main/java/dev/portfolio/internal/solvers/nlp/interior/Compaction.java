package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.nlp.Multipliers;
import dev.portfolio.internal.solvers.nlp.Screening;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A problem without its fixed variables, which have no interior, and without the rows that cannot bind. */
final class Compaction {
    /** Bounds that are closer than this share of their size leave no room to move. */
    private static final double NARROW = 1e-13;

    final Problem whole;

    private final double[] start;
    private final int[] keptRows;
    private final int[] kept;
    private final Problem compact;

    /** The start is within the bounds. */
    Compaction(Problem problem, double[] start) {
        whole = problem;
        Work.charge(1000 + 60L * problem.size());
        this.start = start;
        int[] renamed = new int[start.length];
        int[] free = new int[start.length];
        int count = 0;
        for (int j = 0; j < start.length; j++) {
            renamed[j] = -1;
            if (problem.upper(j) - problem.lower(j) > NARROW * Math.max(1e-3, Math.abs(start[j]))) {
                renamed[j] = count;
                free[count++] = j;
            }
        }
        kept = Arrays.copyOf(free, count);
        boolean all = count == start.length;
        List<Row> rows = new ArrayList<>();
        IntList numbers = new IntList();
        for (int i = 0; i < problem.rows().size(); i++) {
            Row row = problem.rows().get(i);
            if ((Double.isFinite(row.lower()) || Double.isFinite(row.upper())) && !Screening.isConstant(problem, row)) {
                numbers.add(i);
                rows.add(all ? row : new Row(row.body().substitute(renamed, start), row.lower(), row.upper()));
            }
        }
        keptRows = numbers.toArray();
        compact = Problem.of(
                select(problem.lowerBounds()),
                select(problem.upperBounds()),
                new boolean[count],
                rows,
                all ? problem.objective() : problem.objective().substitute(renamed, start));
    }

    Problem problem() {
        return compact;
    }

    double[] start() {
        return select(start);
    }

    double[] expand(double[] point) {
        double[] full = start.clone();
        expand(point, full);
        return full;
    }

    /** Writes the variables that were kept. */
    void expand(double[] point, double[] full) {
        for (int k = 0; k < kept.length; k++) {
            full[kept[k]] = point[k];
        }
    }

    Multipliers restrict(Multipliers full) {
        return new Multipliers(
                Arrays.stream(keptRows).mapToDouble(full::row).toArray(),
                Arrays.stream(kept).mapToDouble(full::bound).toArray());
    }

    /** A row that was dropped gets 0, and a variable that was dropped its reduced cost at the point, which is whole. */
    Multipliers expandMultipliers(double[] point, Multipliers compacted) {
        double[] rows = new double[whole.rows().size()];
        double[] bounds = new double[point.length];
        for (int k = 0; k < keptRows.length; k++) {
            rows[keptRows[k]] = compacted.row(k);
        }
        if (kept.length < point.length) {
            whole.objective().addGradient(point, 1, bounds);
            for (int i : keptRows) {
                whole.rows().get(i).body().addGradient(point, -rows[i], bounds);
            }
        }
        expand(compacted.bounds(), bounds);
        return new Multipliers(rows, bounds);
    }

    private double[] select(double[] full) {
        double[] selected = new double[kept.length];
        for (int k = 0; k < kept.length; k++) {
            selected[k] = full[kept[k]];
        }
        return selected;
    }
}
