package dev.portfolio.internal.solvers.local;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.Indicators;
import dev.portfolio.internal.model.analysis.Indicators.Indicator;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.DoubleList;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Annealing for a problem of {@link Indicators}, in the shared variables alone: the binaries follow from them. An optimum lies at a vertex
 * of the rows' {@link Arrangement}. Each step prices all vertices along one edge, and draws one of them by its cost. That needs no big M,
 * and does not depend on how the variables are scaled.
 */
public final class VertexWalk implements LocalSolver {
    /** Each limit is loosened at random by up to this part, well within the tolerance, so that no more planes meet than must. */
    private static final double PERTURBATION = 1e-7;

    private static final double LEAST_RATE = 1e-7;
    private static final int STEPS_BETWEEN_REFRESHES = 200;
    private static final int FIRST_STEPS_PER_DIMENSION = 20;

    // Temperatures, in mean prices. A cooling draws its first from a range.
    private static final double HOTTEST = 4;
    private static final double HEAT_RANGE = 8;
    private static final double COLDEST = 0.2;
    private static final double HOPELESS = 10;

    /** A plane's number takes the place of so many low bits of its distance, so that sorting the distances sorts the planes. */
    private static final long PLANE_MASK = (1 << 22) - 1;

    private final Problem problem;
    private final Indicators indicators;
    private final SplittableRandom random;
    private final Arrangement arrangement;
    private final double[] sharedCost;

    /** For each half-space, its indicator. Each hard one has its own after those, at a price above all others together. */
    private final int[] owner;

    private final double[] price;
    private final int[] violations;
    private final long[] crossings;
    private final double meanPrice;
    private double firstTemperature;
    private int coolings;
    private long steps;
    private long coolingSteps;
    private double bestCost = Double.POSITIVE_INFINITY;

    public VertexWalk(Problem problem, Indicators indicators, SplittableRandom random) {
        this.problem = problem;
        this.indicators = indicators;
        this.random = random;
        int[] shared = indicators.shared();
        double[] gradient = new double[problem.variableCount()];
        problem.objective().addGradient(gradient, 1, gradient);
        sharedCost = Arrays.stream(shared).mapToDouble(j -> gradient[j]).toArray();
        List<List<Row>> groups = new ArrayList<>(
                indicators.indicators().stream().map(Indicator::rows).toList());
        int soft = groups.size();
        indicators.hard().forEach(row -> groups.add(List.of(row)));
        for (int k = 0; k < shared.length; k++) {
            groups.add(List.of(new Row(
                    Formula.builder().linear(1, k).build(), problem.lower(shared[k]), problem.upper(shared[k]))));
        }
        double total =
                indicators.indicators().stream().mapToDouble(Indicator::price).sum();
        meanPrice = total > 0 ? total / soft : 1;
        price = new double[groups.size()];
        Arrays.setAll(price, g -> g < soft ? indicators.indicators().get(g).price() : 1e3 * soft * meanPrice);
        violations = new int[price.length];
        IntList owners = new IntList();
        arrangement = arrange(groups, owners);
        owner = owners.toArray();
        crossings = new long[owner.length];
    }

    @Override
    public Optional<double[]> search(Optional<Solution> incumbent, Deadline deadline) {
        Optional<double[]> best = Optional.empty();
        do {
            if (steps >= coolingSteps) {
                reheat(incumbent);
            } else if (steps % STEPS_BETWEEN_REFRESHES == 0) {
                arrangement.refresh();
            }
            step(firstTemperature * Math.pow(COLDEST * meanPrice / firstTemperature, steps++ / (double) coolingSteps));
            double cost = cost();
            if (cost < bestCost - 1e-9 * meanPrice) {
                bestCost = cost;
                best = Optional.of(toPoint());
            }
        } while (!deadline.expired());
        return best.filter(point -> incumbent.isEmpty()
                || problem.objective().value(point) < incumbent.get().objective());
    }

    private void reheat(Optional<Solution> incumbent) {
        double[] start = incumbent
                .filter(unused -> random.nextBoolean())
                .map(Solution::point)
                .orElseGet(() -> problem.clamp(new double[0]));
        arrangement.reset(
                Arrays.stream(indicators.shared()).mapToDouble(j -> start[j]).toArray());
        firstTemperature = meanPrice * HOTTEST / Math.pow(HEAT_RANGE, random.nextDouble());
        coolingSteps =
                (long) (FIRST_STEPS_PER_DIMENSION * sharedCost.length * Math.pow(++coolings, random.nextDouble()));
        steps = 0;
    }

    private void step(double temperature) {
        int edge = random.nextInt(sharedCost.length);
        double[] rates = arrangement.rates[edge];
        double[] excess = arrangement.excess;
        Arrays.fill(violations, 0);
        int count = 0;
        double cost = 0;
        for (int i = 0; i < rates.length; i++) {
            boolean crosses = Math.abs(rates[i]) > LEAST_RATE;
            if (crosses) {
                long bits = Double.doubleToRawLongBits(-excess[i] / rates[i]);
                crossings[count++] = ((bits ^ (bits >> 63 & Long.MAX_VALUE)) & ~PLANE_MASK) | i;
            }
            cost += (crosses ? rates[i] < 0 : excess[i] > 0) ? violate(i) : 0;
        }
        Arrays.sort(crossings, 0, count);
        double slope = dot(sharedCost, arrangement.directions[edge]);
        double least = Double.POSITIVE_INFINITY;
        int chosen = -1;
        for (int k = 0; k < count; k++) {
            int i = (int) (crossings[k] & PLANE_MASK);
            cost -= rates[i] < 0 && --violations[owner[i]] == 0 ? price[owner[i]] : 0;
            double here = slope == 0 ? cost : cost - slope * excess[i] / rates[i];
            if (here - HOPELESS * temperature < least) {
                // The least cost after Gumbel noise is a draw from Boltzmann's distribution.
                double score = here + temperature * Math.log(-Math.log(1 - random.nextDouble()));
                chosen = score < least ? i : chosen;
                least = Math.min(least, score);
            }
            cost += rates[i] > 0 ? violate(i) : 0;
        }
        Work.charge(200 + 20L * rates.length + 130L * count);
        if (chosen >= 0) {
            arrangement.pivot(edge, chosen);
        }
    }

    /** Also leaves the count of each indicator's violated rows. */
    private double cost() {
        Arrays.fill(violations, 0);
        double cost = dot(sharedCost, arrangement.point);
        for (int i = 0; i < owner.length; i++) {
            cost += arrangement.excess[i] > 0 ? violate(i) : 0;
        }
        return cost;
    }

    private double violate(int i) {
        return violations[owner[i]]++ == 0 ? price[owner[i]] : 0;
    }

    /** A binary's own variables are left to the completion. */
    private double[] toPoint() {
        double[] point = problem.clamp(new double[0]);
        for (int k = 0; k < sharedCost.length; k++) {
            point[indicators.shared()[k]] = arrangement.point[k];
        }
        for (int g = 0; g < indicators.indicators().size(); g++) {
            Indicator indicator = indicators.indicators().get(g);
            point[indicator.binary()] = violations[g] == 0 ? indicator.cheap() : 1 - indicator.cheap();
        }
        Work.charge(10L * point.length);
        return point;
    }

    private Arrangement arrange(List<List<Row>> groups, IntList owners) {
        List<Formula> normals = new ArrayList<>();
        DoubleList limits = new DoubleList();
        for (int g = 0; g < groups.size(); g++) {
            for (Row row : groups.get(g)) {
                for (int sign : new int[] {1, -1}) {
                    double limit = sign > 0 ? row.upper() : -row.lower();
                    if (Double.isFinite(limit)) {
                        normals.add(row.body().times(sign));
                        limits.add(limit + PERTURBATION * random.nextDouble(0.1, 1) * Math.max(1, Math.abs(limit)));
                        owners.add(g);
                    }
                }
            }
        }
        double[][] byAxis = new double[sharedCost.length][normals.size()];
        for (int i = 0; i < normals.size(); i++) {
            for (int k = 0; k < normals.get(i).size(); k++) {
                byAxis[normals.get(i).variable(k)][i] = normals.get(i).linear(k);
            }
        }
        return new Arrangement(byAxis, limits.toArray());
    }

    private static double dot(double[] one, double[] other) {
        double total = 0;
        for (int k = 0; k < one.length; k++) {
            total += one[k] * other[k];
        }
        return total;
    }
}
