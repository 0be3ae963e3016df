package dev.portfolio.internal.model.analysis.patch;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Shuffle;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Lists the free variables of a problem in the order in which a walk of the constraint graph reaches them. */
public final class GraphOrder {
    private final Structure structure;
    private final Problem problem;
    private final RandomGenerator random;
    private final boolean[] reached;
    private final boolean[] rowReached;
    private final IntList variables = new IntList();
    private final IntList integers = new IntList();

    /** A row with more variables than this links everything, and says nothing about what belongs together. */
    private final int longestRow;

    public GraphOrder(Structure structure, RandomGenerator random) {
        this.structure = structure;
        this.random = random;
        problem = structure.problem();
        reached = new boolean[problem.variableCount()];
        rowReached = new boolean[problem.rows().size()];
        longestRow = Math.max(12, problem.variableCount() / 5);
    }

    /** Returns the integers that have been reached, in that order. */
    public int[] integers() {
        return integers.toArray();
    }

    public boolean has(int j) {
        return reached[j];
    }

    public GraphOrder addAll(int[] more) {
        Work.charge(10L * more.length);
        Arrays.stream(more).forEach(this::add);
        return this;
    }

    public void addRow(int i) {
        Formula body = problem.rows().get(i).body();
        if (!rowReached[i] && body.size() <= longestRow) {
            Work.charge(30 + 12L * body.size());
            rowReached[i] = true;
            int first = random.nextInt(Math.max(1, body.size()));
            for (int k = 0; k < body.size(); k++) {
                add(body.variable((first + k) % body.size()));
            }
        }
    }

    public void addRowsOf(int j) {
        for (int i : Shuffle.of(structure.rowsOf(j), random)) {
            addRow(i);
        }
    }

    /** Goes on breadth first from the variables reached so far, and from a random integer whenever they lead nowhere new. */
    public GraphOrder walk() {
        int next = 0;
        for (int seed : Shuffle.of(structure.integers(), random)) {
            if (next == variables.size()) {
                add(seed);
            }
            while (next < variables.size() && integers.size() < structure.integers().length) {
                addRowsOf(variables.get(next++));
            }
        }
        return this;
    }

    private void add(int j) {
        if (!reached[j] && !problem.isFixed(j)) {
            reached[j] = true;
            variables.add(j);
            if (problem.isInteger(j)) {
                integers.add(j);
            }
        }
    }
}
