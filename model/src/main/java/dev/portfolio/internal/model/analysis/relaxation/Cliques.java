package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.List;

/** The sets of binaries of which a linear row allows at most one to be 1. */
public final class Cliques {
    private final IntList[] cliquesOf;
    private final List<int[]> members = new ArrayList<>();

    public Cliques(Problem problem) {
        cliquesOf = new IntList[problem.variableCount()];
        for (Row row : problem.rows()) {
            if (row.body().isLinear()) {
                examine(problem, row.body(), 1, row.upper());
                examine(problem, row.body(), -1, -row.lower());
            }
        }
    }

    public List<int[]> all() {
        return members;
    }

    /** Whether the product of two variables is 0 in every solution. */
    public boolean conflict(int i, int j) {
        if (i == j || i >= cliquesOf.length || j >= cliquesOf.length || cliquesOf[i] == null || cliquesOf[j] == null) {
            return false;
        }
        IntList a = cliquesOf[i];
        IntList b = cliquesOf[j];
        Work.charge(10 + 3L * (a.size() + b.size()));
        for (int p = 0, q = 0; p < a.size() && q < b.size(); ) {
            if (a.get(p) == b.get(q)) {
                return true;
            } else if (a.get(p) < b.get(q)) {
                p++;
            } else {
                q++;
            }
        }
        return false;
    }

    /** Binaries conflict if each takes clearly more than half of the row's slack. */
    private void examine(Problem problem, Formula body, int side, double limit) {
        Work.charge(20 + 15L * body.size());
        double slack = limit - side * body.constant() + Tolerance.FEASIBILITY * Math.max(1, Math.abs(limit));
        for (int k = 0; k < body.size(); k++) {
            double a = side * body.linear(k);
            slack -= a * (a > 0 ? problem.lower(body.variable(k)) : problem.upper(body.variable(k)));
        }
        IntList heavy = new IntList();
        for (int k = 0; k < body.size(); k++) {
            if (problem.isBinary(body.variable(k)) && 2 * side * body.linear(k) > Math.max(0, slack)) {
                heavy.add(body.variable(k));
            }
        }
        if (heavy.size() > 1) {
            for (int j : heavy.toArray()) {
                if (cliquesOf[j] == null) {
                    cliquesOf[j] = new IntList();
                }
                cliquesOf[j].add(members.size());
            }
            members.add(heavy.toArray());
        }
    }
}
