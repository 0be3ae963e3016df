package dev.portfolio.internal.solvers.dense;

import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/** Turns the multipliers of a {@link DualSimplex} into a {@link Proof}: as they stand to guide a search, or checked to give a bound. */
final class Certificate {
    private static final double ROUNDING = 1e-13;

    /** A slope that is this small a part of its terms is rounding. On an unbounded variable it counts over a short step only. */
    private static final double CANCELLED = 1e-8;

    /** The true objective. The simplex method works with it divided by {@code scale}. */
    record Costs(double[] slopes, double offset, double scale) {}

    /** The arrays of the simplex method, which it changes in place. */
    record Vertex(double[] x, double[][] inverse, int[] active, double[] reducedCost, double[] pivotRow) {}

    final Proof proof;

    private final Constraints constraints;
    private final Costs costs;
    private final Vertex vertex;
    private final int size;

    // The weights of the last proof.
    private double ofCosts;
    private double ofEntering;
    private int entering;

    Certificate(Constraints constraints, Costs costs, Vertex vertex) {
        this.constraints = constraints;
        this.costs = costs;
        this.vertex = vertex;
        size = vertex.x.length;
        proof = new Proof(size);
    }

    /** Records the multipliers of the bounds when the costs and the entering constraint are combined with these weights. */
    void record(double ofCosts, double ofEntering, int entering, double excess) {
        this.ofCosts = ofCosts;
        this.ofEntering = ofEntering;
        this.entering = entering;
        Arrays.fill(proof.weights, 0);
        for (int k = 0; k < size; k++) {
            if (vertex.active[k] < size) {
                proof.weights[vertex.active[k]] = ofCosts * vertex.reducedCost[k] - ofEntering * vertex.pivotRow[k];
            }
        }
        if (entering < size) {
            proof.weights[entering] = ofEntering;
        }
        proof.excess = excess;
    }

    /**
     * Works the proof of a pruned solve out anew, from the rows, the true costs and the multipliers alone, so that no error of the inverse
     * can make it false. Returns the bound that it gives: infinity if there is no point.
     */
    double certify(double cutoff) {
        double[] slopes = proof.weights;
        Work.charge(200 + 35L * size);
        double[] multipliers = new double[size];
        double[] sizes = new double[size];
        for (int j = 0; j < size; j++) {
            slopes[j] = ofCosts * costs.slopes[j] / costs.scale;
            if (slopes[j] != 0) {
                addTimes(slopes[j], vertex.inverse[j], multipliers);
            }
        }
        double least = entering >= size && ofEntering != 0 ? constraints.weigh(entering, ofEntering, slopes, sizes) : 0;
        for (int k = 0; k < size; k++) {
            least += vertex.active[k] < size
                    ? 0
                    : constraints.weigh(
                            vertex.active[k], multipliers[k] - ofEntering * vertex.pivotRow[k], slopes, sizes);
        }
        double terms = 0;
        for (int j = 0; j < size; j++) {
            double slope = slopes[j];
            double part = slope * (slope > 0 ? constraints.lower[j] : constraints.upper[j]);
            if (constraints.isArtificial(j, slope)) {
                part = Math.abs(slope) <= CANCELLED * sizes[j] + ROUNDING
                        ? slope * vertex.x[j] - Math.abs(slope) * (1 + Math.abs(vertex.x[j]))
                        : Double.NEGATIVE_INFINITY;
            }
            least += part;
            terms += Math.abs(part);
        }
        least -= ROUNDING * terms;
        double bound = ofCosts > 0
                ? costs.offset + costs.scale * least
                : least > 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
        proof.excess = ofCosts > 0 ? (bound - cutoff) / costs.scale : least;
        return Double.isNaN(bound) ? Double.NEGATIVE_INFINITY : bound;
    }

    private static void addTimes(double factor, double[] row, double[] sum) {
        Work.charge(2L * row.length);
        for (int k = 0; k < row.length; k++) {
            sum[k] += factor * row[k];
        }
    }

    /** Returns the bound that the multipliers of the present vertex prove, however its solve has ended. */
    double certifyVertex(double cutoff) {
        record(1, 0, size, 0);
        return certify(cutoff);
    }
}
