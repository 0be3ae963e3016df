package dev.portfolio.internal.model;

import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Good solutions that differ in their integers, best first. The very best are always kept. The spare places go to those that
 * rank well in both their objective and their distance from all better ones, as in Vidal, Crainic, Gendreau, Lahrichi and Rei, "A hybrid genetic algorithm for multidepot and periodic vehicle routing problems" (2012). For one thread. */
public final class SolutionPool {
    /** With the same integers, a smaller relative gain than this is the noise of a solver's tolerance. */
    private static final double NOISE = 1e-9;

    /** Crossover and restarts need a pool, however few solutions the user asks for. */
    private static final int SMALLEST_ELITE = 8;

    private static final int SPARE = 10;

    /** Every worker holds a pool, so that of a large model is smaller: it has about this many values, but no less than the least part. */
    private static final double MOST_VALUES = 750_000;

    private static final double LEAST_PART = 0.3;

    /** What a rank in nearness weighs beside a rank in objective. */
    private static final double NEARNESS = 1.5;

    private final int[] integers;
    private final int elite;
    private final int capacity;
    private final List<Solution> solutions = new ArrayList<>();

    /** Points may be longer than {@code integer}; their further entries are not compared. */
    public SolutionPool(boolean[] integer, int wanted) {
        this(integer, Math.max(scaled(SMALLEST_ELITE, integer.length), wanted), scaled(SPARE, integer.length));
    }

    SolutionPool(boolean[] integer, int elite, int spare) {
        integers = IntStream.range(0, integer.length).filter(j -> integer[j]).toArray();
        this.elite = elite;
        capacity = elite + spare;
    }

    private static int scaled(int places, int variables) {
        double part = MOST_VALUES / (SMALLEST_ELITE + SPARE) / Math.max(1, variables);
        return (int) Math.round(places * Math.max(LEAST_PART, Math.min(1, part)));
    }

    /** Whether a solution could enter. One that is worse than a full pool must lie farther from it than any spare member does. */
    public boolean hasRoomFor(Solution solution) {
        if (solutions.size() < capacity
                || solution.objective() < solutions.get(capacity - 1).objective()) {
            return true;
        }
        if (integers.length == 0 || solution.point().length <= integers[integers.length - 1]) {
            return false;
        }
        int distance = distance(solution.point(), capacity);
        return IntStream.range(elite, capacity).allMatch(k -> distanceFromBetter(k) < distance);
    }

    /** Takes a feasible solution whose integers are exact, and says whether it entered. */
    public boolean offer(Solution solution) {
        if (!hasRoomFor(solution)) {
            return false;
        }
        for (int k = 0; k < solutions.size(); k++) {
            Solution twin = solutions.get(k);
            if (sameIntegers(twin.point(), solution.point())) {
                if (solution.objective() >= twin.objective() - NOISE * Math.abs(twin.objective())) {
                    return false;
                }
                solutions.remove(k);
                break;
            }
        }
        int place = solutions.size();
        while (place > 0 && solution.objective() < solutions.get(place - 1).objective()) {
            place--;
        }
        solutions.add(place, solution);
        if (solutions.size() <= capacity) {
            return true;
        }
        int leaving = leastUseful();
        solutions.remove(leaving);
        return leaving != place;
    }

    /** Returns the place, outside the elite, whose ranks in objective and in nearness to a better solution add up to the most. */
    private int leastUseful() {
        List<Integer> spare = IntStream.range(elite, solutions.size()).boxed().toList();
        int[] distances = spare.stream().mapToInt(this::distanceFromBetter).toArray();
        return spare.stream()
                .max(Comparator.<Integer>comparingDouble(k -> k
                        + NEARNESS
                                * Arrays.stream(distances)
                                        .filter(other -> other > distances[k - elite])
                                        .count()))
                .orElseThrow();
    }

    private int distanceFromBetter(int place) {
        return distance(solutions.get(place).point(), place);
    }

    /** Returns in how many integers a point differs from the nearest of the best few. */
    private int distance(double[] point, int few) {
        int least = integers.length;
        for (Solution better : solutions.subList(0, few)) {
            int distance = 0;
            int k = 0;
            for (; k < integers.length && distance < least; k++) {
                distance += point[integers[k]] == better.point()[integers[k]] ? 0 : 1;
            }
            Work.charge(2L * k);
            least = distance;
        }
        return least;
    }

    public Optional<Solution> best() {
        return solutions.isEmpty() ? Optional.empty() : Optional.of(solutions.get(0));
    }

    public List<Solution> solutions() {
        return List.copyOf(solutions);
    }

    private boolean sameIntegers(double[] a, double[] b) {
        for (int j : integers) {
            if (a[j] != b[j]) {
                return false;
            }
        }
        return true;
    }
}
