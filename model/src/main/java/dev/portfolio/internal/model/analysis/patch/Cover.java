package dev.portfolio.internal.model.analysis.patch;

import dev.portfolio.internal.model.Derivatives;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.expression.Hessian;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Sets of variables whose fixing leaves a problem linear (Berthold and Gleixner, "Undercover: a primal MINLP heuristic
 * exploring a largest sub-MIP", 2014). They are the vertex covers of the Hessian's pattern.
 */
public final class Cover {
    /** One cover in so many ignores the last, so that the search does not swing between the same two. */
    private static final int FRESH_ODDS = 4;

    private final int[][] partners;

    /** The variables that are nonlinear by themselves, and so in every cover. */
    private final boolean[] always;

    private final int[] contested;
    private boolean[] last;

    public Cover(Problem problem) {
        int count = problem.variableCount();
        always = new boolean[count];
        last = new boolean[count];
        IntList[] lists = new IntList[count];
        Arrays.setAll(lists, j -> new IntList());
        new Derivatives(problem).lagrangianHessian().ifPresent(hessian -> addEdges(hessian, lists));
        partners = Arrays.stream(lists).map(IntList::toArray).toArray(int[][]::new);
        contested = IntStream.range(0, count)
                .filter(j -> !always[j] && partners[j].length > 0 && !problem.isFixed(j))
                .toArray();
    }

    private void addEdges(Hessian hessian, IntList[] lists) {
        for (int e = 0; e < hessian.size(); e++) {
            if (hessian.row(e) == hessian.column(e)) {
                always[hessian.row(e)] = true;
            } else {
                lists[hessian.row(e)].add(hessian.column(e));
                lists[hessian.column(e)].add(hessian.row(e));
            }
        }
    }

    /** Returns why covers are of no use on this problem. */
    public Optional<String> objection() {
        return contested.length == 0 ? Optional.of("no products to take sides in") : Optional.empty();
    }

    /** Returns a minimal cover of the variables that are free, which mostly leaves free what the last one fixed. */
    public IntPredicate next(IntPredicate free, RandomGenerator random) {
        Work.charge(3L * always.length + 400L * contested.length);
        double[] rank = new double[always.length];
        boolean alternate = random.nextInt(FRESH_ODDS) > 0;
        for (int j : contested) {
            rank[j] = alternate ? (last[j] ? 0 : 2) + random.nextDouble() : partners[j].length * random.nextDouble();
        }
        boolean[] covered = always.clone();
        for (int j : Arrays.stream(contested)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> rank[j]))
                .toList()) {
            if (!covered[j] && free.test(j)) {
                for (int partner : partners[j]) {
                    covered[partner] = true;
                }
            }
        }
        last = covered;
        return j -> covered[j];
    }
}
