package dev.portfolio.internal.solvers.nlp.sparse;

/**
 * The dense matrix in which a multifrontal factorisation eliminates a few columns. Its first columns are complete, so
 * they can be pivots, singly or in pairs, if they pass the threshold test of Duff and Reid.
 */
final class Front {
    /** A determinant below this part of the off-diagonal's square has lost too many digits to cancellation. */
    private static final double LEAST_DETERMINANT = 0.01;

    /** The lower triangle: {@code columns[j][i]} for {@code i >= j}. An eliminated column is left unscaled. */
    double[][] columns = new double[0][];

    /** The position in the whole matrix of each row and column. */
    int[] indices = new int[0];

    /** For each eliminated column, the diagonal of {@code D⁻¹}; and below it, which is 0 unless a pair starts here. */
    double[] inverse = new double[0];

    double[] inverseBelow = new double[0];
    int size;
    int eliminated;
    int negatives;

    private double[] multipliers = new double[0];
    private int complete;

    void reset(int newSize, int completeColumns) {
        if (newSize > indices.length) {
            int capacity = newSize + newSize / 8 + 8;
            columns = new double[capacity][capacity];
            indices = new int[capacity];
            inverse = new double[capacity];
            inverseBelow = new double[capacity];
            multipliers = new double[capacity];
        }
        size = newSize;
        complete = completeColumns;
        eliminated = 0;
        negatives = 0;
        for (int j = 0; j < size; j++) {
            double[] column = columns[j];
            for (int i = j; i < size; i++) {
                column[i] = 0;
            }
        }
    }

    /** Eliminates the complete columns that it can, with no multiplier above {@code 1 / threshold}. */
    void eliminate(double threshold) {
        int candidate = eliminated;
        int refused = 0;
        while (refused < complete - eliminated) {
            if (candidate >= complete || candidate < eliminated) {
                candidate = eliminated;
            }
            refused = tryPivot(candidate++, threshold) ? 0 : refused + 1;
        }
    }

    /** Applies the pivots to the columns that are not complete, four at a time to spare memory traffic. */
    void updateRest() {
        for (int j = complete; j < size; j++) {
            double[] target = columns[j];
            for (int k = 0; k < eliminated; k++) {
                multipliers[k] = columns[k][j] * inverse[k];
            }
            for (int k = 0; k < eliminated; k++) {
                if (inverseBelow[k] != 0) {
                    multipliers[k] += columns[k + 1][j] * inverseBelow[k];
                    multipliers[k + 1] += columns[k][j] * inverseBelow[k];
                }
            }
            int k = 0;
            for (; k + 3 < eliminated; k += 4) {
                subtractFour(target, k, j);
            }
            for (; k < eliminated; k++) {
                subtract(target, multipliers[k], columns[k], j);
            }
        }
    }

    private boolean tryPivot(int j, double threshold) {
        double a = columns[j][j];
        if (a != 0 && Math.abs(a) >= threshold * largest(j, j)) {
            swap(eliminated, j);
            pivotOnOne();
            return true;
        }
        int partner = -1;
        double b = 0;
        for (int i = eliminated; i < complete; i++) {
            if (i != j && Math.abs(entry(i, j)) > Math.abs(b)) {
                partner = i;
                b = entry(i, j);
            }
        }
        if (partner < 0) {
            return false;
        }
        double c = columns[partner][partner];
        double determinant = Math.abs(a * c - b * b);
        double first = largest(j, partner);
        double second = largest(partner, j);
        double growth =
                Math.max(Math.abs(c) * first + Math.abs(b) * second, Math.abs(b) * first + Math.abs(a) * second);
        if (!(determinant > LEAST_DETERMINANT * b * b && determinant >= threshold * growth)) {
            return false;
        }
        swap(eliminated, Math.min(j, partner));
        swap(eliminated + 1, Math.max(j, partner));
        pivotOnTwo();
        return true;
    }

    private void pivotOnOne() {
        int k = eliminated++;
        double[] column = columns[k];
        inverse[k] = 1 / column[k];
        inverseBelow[k] = 0;
        negatives += column[k] < 0 ? 1 : 0;
        for (int j = eliminated; j < complete; j++) {
            subtract(columns[j], column[j] * inverse[k], column, j);
        }
    }

    private void pivotOnTwo() {
        int k = eliminated;
        eliminated += 2;
        double[] first = columns[k];
        double[] second = columns[k + 1];
        double determinant = first[k] * second[k + 1] - first[k + 1] * first[k + 1];
        inverse[k] = second[k + 1] / determinant;
        inverse[k + 1] = first[k] / determinant;
        inverseBelow[k] = -first[k + 1] / determinant;
        inverseBelow[k + 1] = 0;
        if (determinant < 0) {
            negatives++;
        } else if (first[k] < 0) {
            negatives += 2;
        }
        for (int j = eliminated; j < complete; j++) {
            subtract(columns[j], first[j] * inverse[k] + second[j] * inverseBelow[k], first, j);
            subtract(columns[j], first[j] * inverseBelow[k] + second[j] * inverse[k + 1], second, j);
        }
    }

    private void subtract(double[] target, double factor, double[] column, int from) {
        if (factor != 0) {
            for (int i = from; i < size; i++) {
                target[i] -= factor * column[i];
            }
        }
    }

    private void subtractFour(double[] target, int k, int from) {
        double[] a = columns[k];
        double[] b = columns[k + 1];
        double[] c = columns[k + 2];
        double[] d = columns[k + 3];
        double timesA = multipliers[k];
        double timesB = multipliers[k + 1];
        double timesC = multipliers[k + 2];
        double timesD = multipliers[k + 3];
        for (int i = from; i < size; i++) {
            target[i] -= timesA * a[i] + timesB * b[i] + timesC * c[i] + timesD * d[i];
        }
    }

    private double entry(int i, int j) {
        return i >= j ? columns[j][i] : columns[i][j];
    }

    /** Returns the largest entry that is left in a column, off the diagonal and outside one row. */
    private double largest(int j, int skipped) {
        double largest = 0;
        for (int i = eliminated; i < size; i++) {
            double magnitude = Math.abs(entry(i, j));
            if (magnitude > largest && i != j && i != skipped) {
                largest = magnitude;
            }
        }
        return largest;
    }

    /** Exchanges two rows and their columns, where {@code a <= b}. */
    private void swap(int a, int b) {
        if (a == b) {
            return;
        }
        for (int j = 0; j < a; j++) {
            exchange(columns[j], a, columns[j], b);
        }
        exchange(columns[a], a, columns[b], b);
        for (int i = a + 1; i < b; i++) {
            exchange(columns[a], i, columns[i], b);
        }
        for (int i = b + 1; i < size; i++) {
            exchange(columns[a], i, columns[b], i);
        }
        int index = indices[a];
        indices[a] = indices[b];
        indices[b] = index;
    }

    private static void exchange(double[] first, int i, double[] second, int j) {
        double value = first[i];
        first[i] = second[j];
        second[j] = value;
    }
}
