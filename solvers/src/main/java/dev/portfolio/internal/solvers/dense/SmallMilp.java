package dev.portfolio.internal.solvers.dense;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dense.DualSimplex.End;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Depth-first branch and cut that learns from its conflicts, for small MILPs. A pruned node's LP says which bounds are to blame,
 * and the search goes back to the deepest of them. It has no presolve, no general cuts and no heuristics, and in exchange costs
 * nothing to set up and microseconds a node. A search that is {@link #proving} certifies each node that it closes.
 */
public final class SmallMilp {
    /** The dense inverse makes a pivot quadratic in the number of variables. */
    public static final int MOST_VARIABLES = 700;

    /** In entries of the inverse: 24 MB. */
    private static final long MOST_SAVED = 3_000_000;

    private static final int DEEPEST = 800;
    private static final int ROOT_ROUNDS = 10;
    private static final int LEAF_ROUNDS = 20;

    /** A proving search comes back to a leaf this often while there are cuts for it. */
    private static final int MOST_LEAF_VISITS = 100;

    /** A certificate that misses the cutoff by this part is worth a fresh solve. */
    private static final double SHORTFALL = 1e-7;

    // An LP that needs more pivots than this is taken to be cycling.
    private static final int LEAST_PIVOTS = 100;
    private static final int PIVOTS_PER_VARIABLE = 10;

    private final DualSimplex lp;
    private final Trail trail;
    private final Conflicts conflicts;
    private final Brancher brancher;
    private final LazyConstraints callback;
    private final int mostPivots;

    /** The vertex at each level, so that a node's second child starts as close to its optimum as the first did. */
    private final List<DualSimplex.Saved> path = new ArrayList<>();

    private double[] guide = {};
    private double cutoff = Double.POSITIVE_INFINITY;

    /** Whether no node has been given up. */
    private boolean whole = true;

    /** The least of the bounds that have been certified for the closed nodes. */
    private double floor = Double.POSITIVE_INFINITY;

    private final boolean proving;
    private boolean atRoot;
    private int leafVisits;

    public SmallMilp(Problem problem, LazyConstraints callback, RandomGenerator random) {
        this(problem, callback, false, random);
    }

    /** Returns a search that has a {@link #bound} once it has ended. */
    public static SmallMilp proving(Problem problem, LazyConstraints callback, RandomGenerator random) {
        return new SmallMilp(problem, callback, true, random);
    }

    private SmallMilp(Problem problem, LazyConstraints callback, boolean proving, RandomGenerator random) {
        this.proving = proving;
        int variables = problem.variableCount();
        this.callback = callback;
        lp = new DualSimplex(problem, proving, random);
        trail = new Trail(lp.constraints.lower, lp.constraints.upper, variables);
        conflicts = new Conflicts(trail, variables);
        brancher = new Brancher(problem.freeIntegers(), variables, trail, conflicts, random);
        mostPivots = LEAST_PIVOTS + PIVOTS_PER_VARIABLE * variables;
    }

    /** Begins with the pseudo-costs of other searches, and adds to them. */
    public void remember(BranchHistory history) {
        brancher.remember(history);
    }

    /** Makes branches lean towards a point, wherever it has an entry that is not NaN. */
    public void guideBy(double[] point) {
        guide = point;
    }

    /**
     * Shows the callback the integral points below a cutoff, and returns whether it searched the whole tree. Each search
     * begins at the root, with all that those before it have learnt, so the cutoff never rises again.
     */
    public boolean search(double below, long nodes, Deadline end) {
        restart();
        return resume(below, nodes, end) && whole;
    }

    /** Goes back to the root. */
    public void restart() {
        conflicts.backTo(0);
        brancher.restarted();
        atRoot = true;
    }

    /** Goes on where the last call stopped, and returns whether the search has ended. */
    public boolean resume(double below, long nodes, Deadline end) {
        cutoff = Math.min(cutoff, below);
        for (long node = 0; node < nodes && !end.expired(); node++) {
            BitSet conflict = conflicts.propagate();
            if (conflict == null) {
                conflict = visit(atRoot ? ROOT_ROUNDS : 0);
            }
            atRoot = false;
            if (conflict != null && !backtrack(conflict)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the bound that a proving search has once it has ended. Until then it can only fall. */
    public double bound() {
        return proving ? Math.min(cutoff, floor) : Double.NEGATIVE_INFINITY;
    }

    /** Solves the present node and branches on it or cuts it, or returns why nothing below it is wanted. */
    private @Nullable BitSet visit(int cutRounds) {
        End end = solve();
        brancher.reached(end == End.OPTIMAL ? lp.objective() : cutoff);
        for (int round = 0; end == End.OPTIMAL; round++) {
            int j = brancher.choose(lp.x);
            if (round < (j < 0 ? LEAF_ROUNDS : cutRounds) && separate()) {
                end = solve();
            } else if (j < 0) {
                cutoff = Math.min(cutoff, callback.integral(lp.x, lp.objective()));
                end = proving ? lp.refine(cutoff, mostPivots) : solve();
                return end == End.OPTIMAL && proving && ++leafVisits < MOST_LEAF_VISITS && separate()
                        ? null
                        : close(end);
            } else if (trail.level() == DEEPEST) {
                end = End.STUCK;
            } else {
                branch(j);
                return null;
            }
        }
        whole &= end == End.PRUNED;
        return close(end);
    }

    /** A node whose certificate falls short is closed all the same, and lowers the bound. */
    private BitSet close(End end) {
        if (!proving) {
            return end == End.PRUNED ? lp.certificate.proof.conflict(trail, false) : trail.decisions();
        }
        leafVisits = 0;
        double bound = certify(end);
        if (end != End.OPTIMAL && fallsShort(bound)) {
            bound = certify(lp.refine(Double.POSITIVE_INFINITY, mostPivots));
        }
        if (end != End.OPTIMAL && fallsShort(bound)) {
            lp.restart();
            bound = certify(lp.solve(Double.POSITIVE_INFINITY, mostPivots));
        }
        floor = Math.min(floor, bound);
        return bound == Double.NEGATIVE_INFINITY ? trail.decisions() : lp.certificate.proof.conflict(trail, true);
    }

    private boolean fallsShort(double bound) {
        return bound < floor
                && (bound == Double.NEGATIVE_INFINITY || cutoff - bound > SHORTFALL * Tolerance.sizeOf(bound));
    }

    private double certify(End end) {
        double bound = end == End.PRUNED ? lp.certificate.certify(cutoff) : Double.NEGATIVE_INFINITY;
        return bound > Double.NEGATIVE_INFINITY ? bound : lp.certificate.certifyVertex(cutoff);
    }

    private End solve() {
        return lp.solve(cutoff, mostPivots);
    }

    private boolean separate() {
        List<Row> cuts = callback.cutsFor(lp.x);
        cuts.forEach(lp::addCut);
        return !cuts.isEmpty();
    }

    private void branch(int j) {
        int level = trail.level();
        if (level == path.size() && (level + 1L) * lp.x.length * lp.x.length <= MOST_SAVED) {
            path.add(new DualSimplex.Saved(lp.x.length));
        }
        if (level < path.size()) {
            lp.save(path.get(level));
        }
        brancher.branch(j, lp.x[j], j < guide.length ? guide[j] : Double.NaN, lp.objective());
    }

    /** Returns false if there is nowhere to go back to. */
    private boolean backtrack(BitSet conflict) {
        if (!conflicts.learn(conflict)) {
            return false;
        } else if (trail.level() < path.size()) {
            lp.restore(path.get(trail.level()));
        }
        brancher.backtracked();
        return true;
    }
}
