package dev.portfolio.internal.model.analysis.patch;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Shuffle;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Grows a region outwards from a variable, nearest first, at a cost that depends on the region alone. A short row ties its variables
 * together, as those of one unit and period. A long row, such as a balance, offers partners to trade with: it gives up a sample of its
 * variables, each farther away than the last. A variable that lies on long rows alone, as a flow does between two balances, joins as
 * soon as the region has reached them all.
 */
public final class RegionGrower {
    /** A row with more variables is long, and a variable in more rows is a hub, which leads only to what is in use. */
    private static final int SHORT = 24;

    /** No more of a long row is looked at. */
    private static final int MOST_SCANNED = 2000;

    /** So few variables of one sign in a long row are its totals, capacities or slacks, and always join. */
    private static final int FEW = 3;

    private static final double DIFFERENT = 1e-4;

    /**
     * How a region spreads along long rows.
     *
     * @param usedStep how much farther each next variable in use is
     * @param unusedStep the same for those at rest
     * @param cheapestFirst whether those at rest come in the order of their costs, or at random
     */
    public record Shape(String name, double usedStep, double unusedStep, boolean cheapestFirst) {}

    public static final List<Shape> SHAPES = List.of(
            new Shape("used", 0.02, 0.7, true),
            new Shape("wide", 0.1, 0.1, false),
            new Shape("cheap", 0.1, 0.3, true),
            new Shape("narrow", 0.6, 0.6, false),
            new Shape("local", 3, 3, false));

    private record Reach(int variable, double distance) {}

    /** What is kept of a long row: the variables that always join, and all in the order of their costs. */
    private record LongRow(int[] pivots, int[] cheapestFirst) {}

    private final Problem problem;
    private final Structure structure;
    private final RandomGenerator random;
    private final Map<Integer, LongRow> longRows = new HashMap<>();
    private final int[] longRowCount;

    /** Each holds the number of the last region that reached it, so that nothing needs clearing. */
    private final int[] variableVisit;

    private final int[] rowVisit;
    private final int[] crossingVisit;
    private final int[] crossings;
    private final PriorityQueue<Reach> frontier = new PriorityQueue<>(Comparator.comparingDouble(Reach::distance));
    private int visit;
    private IntPredicate allowed = j -> true;
    private double[] point = {};
    private double[] guide = {};

    public RegionGrower(Structure structure, RandomGenerator random) {
        this.structure = structure;
        this.random = random;
        problem = structure.problem();
        longRowCount = new int[problem.variableCount()];
        for (Row row : problem.rows()) {
            for (int k = 0; row.body().size() > SHORT && k < row.body().size(); k++) {
                longRowCount[row.body().variable(k)]++;
            }
        }
        variableVisit = new int[longRowCount.length];
        crossingVisit = new int[longRowCount.length];
        crossings = new int[longRowCount.length];
        rowVisit = new int[problem.rows().size()];
    }

    /**
     * Returns that many variables in increasing order, or all that are free and allowed if they are fewer.
     *
     * @param other a point to move towards: the variables on which it differs from {@code current} come first. It may be {@code current}
     * @param seeds gives the variable to begin with, and another whenever the region has nowhere to go
     */
    public int[] grow(
            int size, Shape shape, double[] current, double[] other, IntSupplier seeds, IntPredicate allowed) {
        this.allowed = allowed;
        point = current;
        guide = other;
        visit++;
        frontier.clear();
        IntList region = new IntList();
        for (int fruitless = 0; region.size() < size && fruitless < SHORT; ) {
            boolean reseeded = frontier.isEmpty();
            Reach next = reseeded ? new Reach(seeds.getAsInt(), 0) : frontier.remove();
            if (isOpen(next.variable())) {
                variableVisit[next.variable()] = visit;
                region.add(next.variable());
                spread(next, shape);
                fruitless = 0;
            } else if (reseeded) {
                fruitless++;
            }
        }
        return region.toSortedSet();
    }

    /** Whether a point has a variable away from 0, or from the bound that is nearest to 0. */
    public boolean isInUse(double[] x, int j) {
        return Math.abs(x[j] - Math.max(problem.lower(j), Math.min(problem.upper(j), 0))) > DIFFERENT;
    }

    public static boolean differ(double[] a, double[] b, int j) {
        return Math.abs(a[j] - b[j]) > DIFFERENT * Math.max(1, Math.abs(a[j]));
    }

    private void spread(Reach from, Shape shape) {
        int[] rows = structure.rowsOf(from.variable());
        boolean hub = rows.length > SHORT;
        Work.charge(100 + 40L * rows.length);
        for (int i : rows) {
            Formula body = problem.rows().get(i).body();
            if (rowVisit[i] == visit) {
                continue;
            }
            if (body.size() > SHORT) {
                rowVisit[i] = visit;
                spreadAlong(i, from.distance(), shape);
                continue;
            }
            rowVisit[i] = hub ? 0 : visit;
            double distance = from.distance()
                    + (hub
                            ? 1 + rows.length * shape.usedStep() / SHORT * random.nextDouble()
                            : 0.5 + random.nextDouble());
            for (int k = 0; k < body.size(); k++) {
                int j = body.variable(k);
                if (!hub || longRowCount[j] < 2 || isInUse(point, j) || differ(point, guide, j)) {
                    reach(j, distance);
                }
            }
        }
    }

    private void spreadAlong(int i, double distance, Shape shape) {
        LongRow row = longRows.computeIfAbsent(i, this::describe);
        for (int j : row.pivots()) {
            reach(j, distance);
        }
        int length = row.cheapestFirst().length;
        // A stride that is a large prime visits a row in an order as good as random.
        long stride = shape.cheapestFirst() ? 1 : 1_000_003;
        long first = shape.cheapestFirst() ? 0 : random.nextInt(length);
        Work.charge(20L * Math.min(length, MOST_SCANNED));
        int differing = 0;
        int used = 0;
        int unused = 0;
        for (int k = 0; k < Math.min(length, MOST_SCANNED); k++) {
            int j = row.cheapestFirst()[(int) ((first + k * stride) % length)];
            if (!isOpen(j)) {
                continue;
            }
            if (isCrossed(j)) {
                reach(j, distance);
            } else if (differ(point, guide, j)) {
                reach(j, distance + 0.5 + shape.usedStep() * differing++);
            } else if (isInUse(point, j)) {
                reach(j, distance + 1 + shape.usedStep() * used++);
            } else if (unused < SHORT && random.nextInt(4) > 0) {
                reach(j, distance + 1.5 + shape.unusedStep() * unused++);
            }
        }
    }

    /** Counts one more long row of a variable as reached, and returns whether that was the last of several. */
    private boolean isCrossed(int j) {
        crossings[j] = crossingVisit[j] == visit ? crossings[j] + 1 : 1;
        crossingVisit[j] = visit;
        return crossings[j] > 1 && crossings[j] == longRowCount[j];
    }

    private LongRow describe(int i) {
        Formula body = problem.rows().get(i).body();
        Formula objective = problem.objective();
        Work.charge(600L * body.size());
        int[] positions = Shuffle.of(IntStream.range(0, body.size()).toArray(), random);
        int[] pivots = Stream.<IntPredicate>of(
                        k -> body.linear(k) > 0,
                        k -> body.linear(k) < 0,
                        k -> structure.rowsOf(body.variable(k)).length == 1)
                .map(kind -> Arrays.stream(positions).filter(kind).toArray())
                .filter(kind -> kind.length <= FEW)
                .flatMapToInt(Arrays::stream)
                .map(body::variable)
                .toArray();
        // The high half of a key sorts as the cost for each unit does, and the low half breaks ties at random.
        long[] keys = new long[positions.length];
        for (int place = 0; place < keys.length; place++) {
            int k = positions[place];
            int at = objective.positionOf(body.variable(k));
            int bits = Float.floatToIntBits(
                    at < 0 || body.linear(k) == 0 ? 0 : (float) (objective.linear(at) / Math.abs(body.linear(k))));
            keys[place] = (long) (bits ^ (bits >> 31 & Integer.MAX_VALUE)) << Integer.SIZE | place;
        }
        Arrays.sort(keys);
        return new LongRow(
                pivots,
                Arrays.stream(keys)
                        .mapToInt(key -> body.variable(positions[(int) key]))
                        .toArray());
    }

    private void reach(int j, double distance) {
        if (isOpen(j)) {
            Work.charge(90);
            frontier.add(new Reach(j, distance));
        }
    }

    private boolean isOpen(int j) {
        return variableVisit[j] != visit && !problem.isFixed(j) && allowed.test(j);
    }
}
