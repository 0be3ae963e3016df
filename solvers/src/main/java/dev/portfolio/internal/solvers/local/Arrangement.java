package dev.portfolio.internal.solvers.local;

import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/**
 * Half-spaces {@code normal · x <= limit} in few dimensions, and a point where as many of their planes meet as there are dimensions. Each
 * of these planes has an edge, which leaves it and stays on the others. At first the planes through the point are the axes' own.
 */
final class Arrangement {
    static final int AXIS = -1;

    final double[] point;

    /** For each half-space, by how much the point lies outside it. */
    final double[] excess;

    /** For each edge: the plane that it leaves or {@link #AXIS}, its direction, and the rate at which it changes each excess. */
    final int[] leaves;

    final double[][] directions;
    final double[][] rates;

    private final double[][] normalsByAxis;
    private final double[] limits;

    Arrangement(double[][] normalsByAxis, double[] limits) {
        this.normalsByAxis = normalsByAxis;
        this.limits = limits;
        int dimensions = normalsByAxis.length;
        point = new double[dimensions];
        excess = new double[limits.length];
        leaves = new int[dimensions];
        directions = new double[dimensions][dimensions];
        rates = new double[dimensions][limits.length];
    }

    void reset(double[] start) {
        System.arraycopy(start, 0, point, 0, point.length);
        Arrays.fill(leaves, AXIS);
        Arrays.setAll(excess, i -> -limits[i]);
        for (int axis = 0; axis < point.length; axis++) {
            Arrays.fill(directions[axis], 0);
            directions[axis][axis] = 1;
            System.arraycopy(normalsByAxis[axis], 0, rates[axis], 0, limits.length);
            addTo(excess, point[axis], rates[axis]);
        }
    }

    /** Works the vertex out afresh, which sheds the rounding errors of many pivots. */
    void refresh() {
        int[] planes = Arrays.stream(leaves).filter(plane -> plane != AXIS).toArray();
        reset(point);
        for (int plane : planes) {
            int steepest = -1;
            for (int edge = 0; edge < leaves.length; edge++) {
                if (leaves[edge] == AXIS
                        && (steepest < 0 || Math.abs(rates[edge][plane]) > Math.abs(rates[steepest][plane]))) {
                    steepest = edge;
                }
            }
            if (rates[steepest][plane] != 0) {
                pivot(steepest, plane);
            }
        }
    }

    /** Follows an edge to a plane, which takes the place of the one that was left. */
    void pivot(int edge, int plane) {
        double rate = rates[edge][plane];
        double step = -excess[plane] / rate;
        addTo(point, step, directions[edge]);
        addTo(excess, step, rates[edge]);
        excess[plane] = 0;
        for (int other = 0; other < leaves.length; other++) {
            if (other != edge) {
                double factor = -rates[other][plane] / rate;
                addTo(directions[other], factor, directions[edge]);
                addTo(rates[other], factor, rates[edge]);
                rates[other][plane] = 0;
            }
        }
        scale(directions[edge], 1 / rate);
        scale(rates[edge], 1 / rate);
        leaves[edge] = plane;
    }

    private static void addTo(double[] sum, double factor, double[] addend) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += factor * addend[k];
        }
        Work.charge(10 + 2L * sum.length);
    }

    private static void scale(double[] values, double factor) {
        for (int k = 0; k < values.length; k++) {
            values[k] *= factor;
        }
    }
}
