package dev.portfolio.internal.model.analysis.convexity;

import dev.portfolio.internal.model.util.Work;

/** Tests a symmetric matrix for being positive definite, by factorising it. */
public final class Cholesky {
    private Cholesky() {}

    /** Each row is stored from its first entry up to the diagonal, so a band costs linear time. The rows are overwritten. */
    public static boolean succeeds(double[][] rows) {
        for (int i = 0; i < rows.length; i++) {
            double[] row = rows[i];
            int start = i + 1 - row.length;
            Work.charge((long) row.length * (10 + row.length / 2));
            for (int j = start; j <= i; j++) {
                double[] other = rows[j];
                int otherStart = j + 1 - other.length;
                double rest = row[j - start];
                for (int k = Math.max(start, otherStart); k < j; k++) {
                    rest -= row[k - start] * other[k - otherStart];
                }
                if (j == i && !(rest > 0)) {
                    return false;
                }
                row[j - start] = j == i ? Math.sqrt(rest) : rest / other[j - otherStart];
            }
        }
        return true;
    }
}
