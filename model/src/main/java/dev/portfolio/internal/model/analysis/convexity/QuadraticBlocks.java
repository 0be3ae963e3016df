package dev.portfolio.internal.model.analysis.convexity;

import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Splits the products of a formula into blocks that share no variable, and tests each for definiteness. */
public final class QuadraticBlocks {
    /** A factorisation with more multiplications than this, or more entries, is not tried. */
    private static final double MOST_WORK = 2e8;

    private static final double MOST_ENTRIES = 4e6;

    /** An eigenvalue this far below 0, on a unit diagonal, is rounding: semidefinite matrices are often singular. */
    private static final double SHIFT = 1e-11;

    /** Some products, by their numbers in the formula, and the curvature of their sum. */
    public record Block(int[] products, Curvature curvature) {
        /** Returns the sum of these products of a formula. */
        public Formula in(Formula formula) {
            return sum(formula, products);
        }
    }

    private final Formula formula;
    private final int[] first;
    private final int[] second;
    private final double[] diagonal;

    /** For each variable: the sum of the sizes of the other entries in its row of the matrix. */
    private final double[] offDiagonal;

    private QuadraticBlocks(Formula formula) {
        this.formula = formula;
        first = new int[formula.productCount()];
        second = new int[first.length];
        diagonal = new double[formula.size()];
        offDiagonal = new double[formula.size()];
        for (int q = 0; q < first.length; q++) {
            first[q] = formula.positionOf(formula.productFirst(q));
            second[q] = formula.positionOf(formula.productSecond(q));
            if (first[q] == second[q]) {
                diagonal[first[q]] = formula.productCoefficient(q);
            } else {
                offDiagonal[first[q]] += Math.abs(formula.productCoefficient(q)) / 2;
                offDiagonal[second[q]] += Math.abs(formula.productCoefficient(q)) / 2;
            }
        }
    }

    public static List<Block> of(Formula formula) {
        if (formula.productCount() == 0) {
            return List.of();
        }
        QuadraticBlocks matrix = new QuadraticBlocks(formula);
        return matrix.blocks().stream()
                .map(products -> new Block(
                        products,
                        Curvature.of(matrix.isSemidefinite(products, 1), matrix.isSemidefinite(products, -1))))
                .toList();
    }

    /** Returns the curvature of the sum of a formula's products. */
    public static Curvature curvature(Formula formula) {
        return of(formula).stream().map(Block::curvature).reduce(Curvature.LINEAR, Curvature::plus);
    }

    /** Returns the products of each block. */
    static List<int[]> connected(Formula formula) {
        return new QuadraticBlocks(formula).blocks();
    }

    static Formula sum(Formula formula, int[] products) {
        FormulaBuilder sum = Formula.builder();
        for (int q : products) {
            sum.product(formula.productCoefficient(q), formula.productFirst(q), formula.productSecond(q));
        }
        return sum.build();
    }

    private List<int[]> blocks() {
        Work.charge(300 + 150L * first.length);
        int[] parent = new int[formula.size()];
        Arrays.setAll(parent, k -> k);
        for (int q = 0; q < first.length; q++) {
            int root = root(parent, first[q]);
            parent[root(parent, second[q])] = root;
        }
        Map<Integer, IntList> members = new LinkedHashMap<>();
        for (int q = 0; q < first.length; q++) {
            members.computeIfAbsent(root(parent, first[q]), root -> new IntList())
                    .add(q);
        }
        return members.values().stream().map(IntList::toArray).toList();
    }

    private static int root(int[] parent, int start) {
        int k = start;
        while (parent[k] != k) {
            parent[k] = parent[parent[k]];
            k = parent[k];
        }
        return k;
    }

    private boolean isSemidefinite(int[] products, double sign) {
        boolean dominant = true;
        for (int q : products) {
            double a = sign * diagonal[first[q]];
            double b = sign * diagonal[second[q]];
            if (!(a > 0 && b > 0)) {
                return false;
            }
            dominant &= a >= offDiagonal[first[q]] && b >= offDiagonal[second[q]];
        }
        return dominant || hasCholeskyFactor(products, sign);
    }

    private boolean hasCholeskyFactor(int[] products, double sign) {
        IntList occurring = new IntList();
        for (int q : products) {
            if (first[q] == second[q]) {
                occurring.add(first[q]);
            }
        }
        int[] order = occurring.toSortedSet();
        int[] start = new int[order.length];
        Arrays.setAll(start, i -> i);
        for (int q : products) {
            int i = Arrays.binarySearch(order, second[q]);
            start[i] = Math.min(start[i], Arrays.binarySearch(order, first[q]));
        }
        double work = 0;
        double entries = 0;
        for (int i = 0; i < order.length; i++) {
            entries += i - start[i];
            work += 0.5 * (i - start[i]) * (i - start[i]);
        }
        if (work > MOST_WORK || entries > MOST_ENTRIES) {
            return false;
        }
        Work.charge(150L * products.length);
        double[][] rows = new double[order.length][];
        Arrays.setAll(rows, i -> new double[i - start[i] + 1]);
        for (int q : products) {
            int i = Arrays.binarySearch(order, second[q]);
            int j = Arrays.binarySearch(order, first[q]);
            double scale = Math.sqrt(sign * diagonal[first[q]]) * Math.sqrt(sign * diagonal[second[q]]);
            rows[i][j - start[i]] = i == j ? 1 + SHIFT : sign * formula.productCoefficient(q) / (2 * scale);
        }
        return Cholesky.succeeds(rows);
    }
}
