package dev.portfolio.internal.model.analysis.convexity;

/** What is proved about a function, within the bounds of its variables and where it is defined. */
public enum Curvature {
    LINEAR,
    CONVEX,
    CONCAVE,
    UNKNOWN;

    public static Curvature of(boolean convex, boolean concave) {
        if (convex) {
            return concave ? LINEAR : CONVEX;
        }
        return concave ? CONCAVE : UNKNOWN;
    }

    /** True for a linear function too. */
    public boolean isConvex() {
        return this == LINEAR || this == CONVEX;
    }

    /** True for a linear function too. */
    public boolean isConcave() {
        return this == LINEAR || this == CONCAVE;
    }

    public Curvature plus(Curvature other) {
        return of(isConvex() && other.isConvex(), isConcave() && other.isConcave());
    }

    public Curvature times(double factor) {
        return factor < 0 ? of(/* convex= */ isConcave(), /* concave= */ isConvex()) : this;
    }
}
