package dev.portfolio.internal.heuristics.board;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.patch.Patch;
import dev.portfolio.internal.model.util.Work;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The assignments of the integers that have been completed, by their hashes, so that no worker completes one twice. */
public class Assignments {
    private static final int MOST = 500_000;

    private final Problem problem;
    private final int[] integers;
    private final Consumer<Note> outbox;
    private final Set<Long> completed = new HashSet<>();

    Assignments(Problem problem, Consumer<Note> outbox) {
        this.problem = problem;
        this.outbox = outbox;
        integers = problem.freeIntegers();
    }

    /** Returns a hash of the rounded integers. */
    public long hash(double[] point) {
        Work.charge(20 + 12L * integers.length);
        long hash = 0;
        for (int j : integers) {
            double value = Math.rint(Math.max(problem.lower(j), Math.min(problem.upper(j), point[j])));
            hash = (hash + (long) value + 1) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 29;
        }
        return hash;
    }

    public boolean contains(long assignment) {
        return completed.contains(assignment);
    }

    public void add(long assignment) {
        hear(assignment);
        outbox.accept(new Note.Completed(assignment));
    }

    final void hear(long assignment) {
        if (completed.size() == MOST) {
            completed.clear();
        }
        completed.add(assignment);
    }

    /** Returns these as a patch sees them. What is completed there counts here only if it has all continuous variables free. */
    final Assignments on(Patch patch) {
        Assignments whole = this;
        boolean exact = continuousCount(patch.problem()) == continuousCount(problem);
        return new Assignments(patch.problem(), note -> {}) {
            @Override
            public long hash(double[] point) {
                return whole.hash(patch.expand(point));
            }

            @Override
            public boolean contains(long assignment) {
                return super.contains(assignment) || whole.contains(assignment);
            }

            @Override
            public void add(long assignment) {
                if (exact) {
                    whole.add(assignment);
                } else {
                    hear(assignment);
                }
            }
        };
    }

    private static long continuousCount(Problem problem) {
        Work.charge(8L * problem.variableCount());
        return IntStream.range(0, problem.variableCount())
                .filter(j -> !problem.isInteger(j) && !problem.isFixed(j))
                .count();
    }
}
