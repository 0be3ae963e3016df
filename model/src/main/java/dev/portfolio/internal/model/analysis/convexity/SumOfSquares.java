package dev.portfolio.internal.model.analysis.convexity;

import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A quadratic after Lagrange's reduction, which completes one square after another: weighted squares and products of independent
 * linear forms, and a linear rest. The signs of the weights are those of the eigenvalues, and a product has one of each.
 */
public record SumOfSquares(List<Square> squares, List<Product> products, Formula rest) {
    /** A block of products in more variables is not reduced, since its matrix is dense. */
    private static final int MOST_VARIABLES = 600;

    /** What is left of a difference is rounding if it is this small a part of what has gone into it. */
    private static final double CANCELLED = 1e-12;

    /** A pivot must have kept this much of its size, compared with the one that has kept most. */
    private static final double THRESHOLD = 0.1;

    /** {@code weight * base²}. */
    public record Square(double weight, Formula base) {}

    /** {@code weight * left * right}. */
    public record Product(double weight, Formula left, Formula right) {}

    /** Reduces a formula that has no terms, unless it is too large. */
    public static Optional<SumOfSquares> of(Formula quadratic) {
        List<Square> squares = new ArrayList<>();
        List<Product> products = new ArrayList<>();
        FormulaBuilder rest = Formula.builder();
        BitSet curved = new BitSet();
        double constant = quadratic.constant();
        double size = Math.abs(constant);
        for (int[] block : QuadraticBlocks.connected(quadratic)) {
            Formula part = QuadraticBlocks.sum(quadratic, block);
            if (part.size() > MOST_VARIABLES) {
                return Optional.empty();
            }
            IntStream.range(0, part.size()).forEach(k -> curved.set(quadratic.positionOf(part.variable(k))));
            double left = new Matrix(part, quadratic).reduce(squares, products, rest);
            constant += left;
            size += Math.abs(left);
        }
        for (int k = curved.nextClearBit(0); k < quadratic.size(); k = curved.nextClearBit(k + 1)) {
            rest.linear(quadratic.linear(k), quadratic.variable(k));
        }
        return Optional.of(new SumOfSquares(
                squares,
                products,
                rest.constant(Math.abs(constant) <= CANCELLED * size ? 0 : constant)
                        .build()));
    }

    public Curvature curvature() {
        return Curvature.of(
                products.isEmpty() && squares.stream().allMatch(square -> square.weight > 0),
                products.isEmpty() && squares.stream().allMatch(square -> square.weight < 0));
    }

    /** Whether it is the square of a Euclidean norm of linear forms. */
    public boolean isSquaredNorm() {
        return curvature().isConvex() && rest.size() == 0 && rest.constant() >= 0;
    }

    /** The symmetric matrix of one block. Its last row and column belong to the constant 1. */
    private static final class Matrix {
        private final Formula block;
        private final int one;
        private final double[][] entries;

        /** For each entry, the sum of the sizes of all that has gone into it. */
        private final double[][] sizes;

        /** The variables that are left, those with the fewest products first, so that the forms stay short. */
        private final List<Integer> open;

        Matrix(Formula block, Formula whole) {
            this.block = block;
            one = block.size();
            Work.charge(500 + 10L * one * one + 60L * block.productCount());
            entries = new double[one + 1][one + 1];
            sizes = new double[one + 1][one + 1];
            int[] counts = new int[one];
            for (int q = 0; q < block.productCount(); q++) {
                int i = block.positionOf(block.productFirst(q));
                int j = block.positionOf(block.productSecond(q));
                set(i, j, block.productCoefficient(q) / (i == j ? 1 : 2));
                counts[i]++;
                counts[j]++;
            }
            for (int i = 0; i < one; i++) {
                set(i, one, whole.linear(whole.positionOf(block.variable(i))) / 2);
            }
            open = new ArrayList<>(IntStream.range(0, one)
                    .boxed()
                    .sorted(Comparator.comparingInt(i -> counts[i]))
                    .toList());
        }

        /** Adds the block's parts to those given, and returns the constant that is left. */
        double reduce(List<Square> squares, List<Product> products, FormulaBuilder rest) {
            while (!open.isEmpty()) {
                int p = open.remove(nextPlace());
                double[] row = entries[p].clone();
                int q = open.stream().filter(j -> row[j] != 0).findFirst().orElse(-1);
                if (row[p] != 0) {
                    squares.add(new Square(row[p], form(row, row[p])));
                    subtract(row, row, 0.5 / row[p]);
                } else if (q >= 0) {
                    open.remove(Integer.valueOf(q));
                    double[] other = entries[q].clone();
                    products.add(new Product(2 * row[q], form(other, row[q]), form(row, row[q])));
                    subtract(row, other, 1 / row[q]);
                } else {
                    rest.linear(2 * row[one], block.variable(p));
                }
            }
            return entries[one][one];
        }

        /** A variable without a square comes only when no other has one. */
        private int nextPlace() {
            Work.charge(30L * open.size());
            double most = open.stream().mapToDouble(this::kept).max().orElse(0);
            int place = 0;
            while (kept(open.get(place)) < THRESHOLD * most) {
                place++;
            }
            return place;
        }

        private double kept(int i) {
            return entries[i][i] == 0 ? 0 : Math.abs(entries[i][i]) / sizes[i][i];
        }

        /** Subtracts {@code factor * (a bᵀ + b aᵀ)}. */
        private void subtract(double[] a, double[] b, double factor) {
            int[] touched = IntStream.rangeClosed(0, one)
                    .filter(i -> a[i] != 0 || b[i] != 0)
                    .toArray();
            Work.charge(10L * one + 6L * touched.length * touched.length);
            for (int i : touched) {
                for (int j : touched) {
                    double change = factor * (a[i] * b[j] + b[i] * a[j]);
                    double left = entries[i][j] - change;
                    sizes[i][j] += Math.abs(change);
                    entries[i][j] = Math.abs(left) <= CANCELLED * sizes[i][j] ? 0 : left;
                }
            }
        }

        private Formula form(double[] row, double divisor) {
            FormulaBuilder form = Formula.builder().constant(row[one] / divisor);
            for (int i = 0; i < one; i++) {
                form.linear(row[i] / divisor, block.variable(i));
            }
            return form.build();
        }

        private void set(int i, int j, double value) {
            entries[i][j] = value;
            entries[j][i] = value;
            sizes[i][j] = Math.abs(value);
            sizes[j][i] = Math.abs(value);
        }
    }
}
