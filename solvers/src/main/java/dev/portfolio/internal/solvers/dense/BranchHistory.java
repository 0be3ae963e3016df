package dev.portfolio.internal.solvers.dense;

/** What branches have cost in other searches. Side {@code 2 j} raises variable {@code j}, and {@code 2 j + 1} lowers it. */
public interface BranchHistory {
    BranchHistory NONE = new BranchHistory() {
        @Override
        public double cost(int side) {
            return Double.NaN;
        }

        @Override
        public void record(int side, double cost) {}
    };

    /** Returns the pseudo-cost: by how much the objective has risen for each unit of such a branch. NaN if there has been none. */
    double cost(int side);

    void record(int side, double cost);

    /** Returns this history as a subproblem sees it, whose first variables are these. */
    default BranchHistory on(int[] variables) {
        BranchHistory whole = this;
        return new BranchHistory() {
            @Override
            public double cost(int side) {
                return side / 2 < variables.length ? whole.cost(2 * variables[side / 2] + side % 2) : Double.NaN;
            }

            @Override
            public void record(int side, double cost) {
                if (side / 2 < variables.length) {
                    whole.record(2 * variables[side / 2] + side % 2, cost);
                }
            }
        };
    }
}
