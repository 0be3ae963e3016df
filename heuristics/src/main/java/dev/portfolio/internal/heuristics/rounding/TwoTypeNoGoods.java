package dev.portfolio.internal.heuristics.rounding;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.distance.Flips;
import dev.portfolio.internal.model.analysis.distance.Window;
import dev.portfolio.internal.model.expression.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * The no-good cuts of section 4 of the iterative rounding paper. Type 1, inequality (5), moves the integers that are on
 * a bound by their mean range (7). Where too few are, type 2 branches away from the point on a random variable.
 */
final class TwoTypeNoGoods implements NoGoods {
    private final Problem problem;
    private final int[] integers;
    private final RandomGenerator random;
    private final List<Row> firstType = new ArrayList<>();
    private final List<Row> secondType = new ArrayList<>();

    /** The list L. */
    private final Set<Integer> branched = new HashSet<>();

    private double[] lastBranchedFrom = new double[0];

    TwoTypeNoGoods(Problem problem, RandomGenerator random) {
        this.problem = problem;
        this.random = random;
        integers = problem.freeIntegers();
    }

    /** Condition (6). It also holds if every integer is on a bound, since (5) then ignores none, however few they are. */
    static boolean enoughOnBounds(Flips flips, int integerCount) {
        return flips.count() >= Math.min(integerCount, Math.min(50, Math.max(integerCount / 10.0, 5)));
    }

    @Override
    public void exclude(double[] point) {
        Flips flips = Flips.from(point, integers, problem);
        if (enoughOnBounds(flips, integers.length)) {
            firstType.add(flips.atLeast(flips.meanRange()));
        } else {
            branchAwayFrom(point);
        }
    }

    @Override
    public List<Row> rows() {
        return Stream.concat(firstType.stream(), secondType.stream()).toList();
    }

    @Override
    public boolean retract() {
        if (secondType.isEmpty()) {
            return false;
        }
        secondType.clear();
        branchAwayFrom(lastBranchedFrom);
        return true;
    }

    private void branchAwayFrom(double[] point) {
        int[] fresh = Arrays.stream(integers).filter(j -> !branched.contains(j)).toArray();
        int[] candidates = fresh.length > 0 ? fresh : integers;
        int j = candidates[random.nextInt(candidates.length)];
        Window window = Window.around(point[j], j, problem);
        boolean down = random.nextDouble() * (window.upper() - window.lower()) < point[j] - window.lower();
        Formula variable = Formula.builder().linear(1, j).build();
        secondType.add(down ? Row.atMost(variable, point[j] - 1) : Row.atLeast(variable, point[j] + 1));
        branched.add(j);
        lastBranchedFrom = point;
    }
}
