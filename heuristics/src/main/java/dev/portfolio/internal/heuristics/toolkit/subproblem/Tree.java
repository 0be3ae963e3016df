package dev.portfolio.internal.heuristics.toolkit.subproblem;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.toolkit.proofs.Proofs;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.dispatch.OpenNlp;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The open nodes of a branch-and-bound search over NLPs. It knows whether every node so far was closed on solid
 * evidence, and so whether its exhaustion proves anything: a node that is taken out and then forgotten, because its solve threw or was
 * dropped, forfeits the proof. Its size is bounded: the last nodes in line give way.
 */
public final class Tree {
    private static final int MOST_NODES = 20_000;

    /** Open nodes hold at most this many entries of starting points. */
    private static final int MOST_ENTRIES = 2_000_000;

    /** Only branching on general integers can go this much deeper than there are integers. */
    private static final int SPARE_DEPTH = 1000;

    /** The multipliers must be exact enough to close a gap of 1e-6. */
    private static final NlpOptions PROVING =
            NlpOptions.DEFAULT.withTolerance(1e-8).withIterations(PendingSolve.NLP_ITERATIONS);

    private static final NlpOptions LOCAL = PROVING.withTolerance(1e-6);

    private static final double FRACTIONAL = 1e-4;

    /** Which open node is next. */
    public enum Order {
        /** The one whose parent had the least value: for IGMA1, the least gap. */
        BEST,
        DEPTH,
        BREADTH
    }

    /** The bounds that one branching imposes, linked to those above it. */
    public record Branch(
            int variable,
            double lower,
            double upper,
            @Nullable Branch above) {}

    /**
     * An open node.
     *
     * @param value what its parent's subproblem came to
     * @param failures how often a solve of it, or of a node above it, has decided nothing
     */
    public record Node(@Nullable Branch branch, int depth, long number, double value, double[] start, int failures) {
        /** Returns the options for a solve of this node: only its first may give up early. */
        public NlpOptions options(NlpOptions patient) {
            return failures == 0 ? patient.impatiently() : patient;
        }
    }

    private final Context context;
    private final Problem root;
    private final int[] integers;
    private final boolean convex;
    private final int capacity;
    private final NavigableSet<Node> open;
    private long numbered;
    private boolean sound;

    /** Whether the node that was last taken out has yet to be closed, split or put back. */
    private boolean unaccounted;

    /** The root is the search problem, perhaps with tighter bounds and further linear rows. */
    public Tree(Context context, Problem root, Order order, double[] start) {
        this.context = context;
        this.root = root;
        integers = root.freeIntegers();
        convex = context.structure().convexity().isConvex();
        sound = convex;
        capacity = Math.max(100, Math.min(MOST_NODES, MOST_ENTRIES / root.variableCount()));
        Comparator<Node> oldestFirst = Comparator.comparingLong(Node::number);
        Comparator<Node> inOrder =
                switch (order) {
                    case BEST -> Comparator.comparingDouble(Node::value).thenComparing(oldestFirst.reversed());
                    case DEPTH -> oldestFirst.reversed();
                    case BREADTH -> oldestFirst;
                };
        open = new TreeSet<>(Comparator.comparingInt(Node::failures).thenComparing(inOrder));
        open.add(new Node(null, 0, numbered++, Double.NEGATIVE_INFINITY, start, 0));
    }

    /** Takes the next node out. */
    public Optional<Node> next() {
        if (unaccounted) {
            forfeitProof();
        }
        unaccounted = !open.isEmpty();
        return Optional.ofNullable(open.pollFirst());
    }

    public void putBack(Node node) {
        open.add(node);
        unaccounted = false;
    }

    /** Closes the node that was taken out, on evidence that it holds nothing below the level. */
    void prune() {
        unaccounted = false;
    }

    private void forfeitProof() {
        sound = false;
    }

    public boolean isConvex() {
        return convex;
    }

    /** Returns a node's subproblem, with the bounds of its integers propagated. If it has no point below the level, it is closed. */
    public Optional<Problem> subproblem(Node node, double level) {
        double[] lower = root.lowerBounds();
        double[] upper = root.upperBounds();
        for (Branch branch = node.branch(); branch != null; branch = branch.above()) {
            lower[branch.variable()] = Math.max(lower[branch.variable()], branch.lower());
            upper[branch.variable()] = Math.min(upper[branch.variable()], branch.upper());
        }
        Propagator propagator =
                new Propagator(root.withBounds(lower, upper).withRow(Row.atMost(root.objective(), level)));
        if (!propagator.propagate()) {
            prune();
            return Optional.empty();
        }
        for (int j : integers) {
            lower[j] = propagator.lower(j);
            upper[j] = propagator.upper(j);
        }
        return Optional.of(root.withBounds(lower, upper));
    }

    /** Begins to solve a node's relaxation. What follows gets its solution if that may lie below the level. Otherwise the node is dealt with. */
    public void relax(
            PendingSolve pending, Node node, Problem subproblem, double level, PendingSolve.Then<Solution> then) {
        Optional<OpenNlp> begun =
                context.solvers().beginNlp(subproblem, node.start(), sound ? PROVING : node.options(LOCAL));
        if (begun.isEmpty()) {
            prune();
            return;
        }
        pending.nlp(begun.get(), (result, deadline) -> {
            boolean optimal = result.isFeasible() && result.status() == NlpResult.Status.OPTIMAL;
            if (!result.isFeasible() && result.status() == NlpResult.Status.INFEASIBLE) {
                sound = sound && new Proofs(context).byTangents(subproblem, result.point(), deadline) >= level;
                prune();
            } else if (optimal || (result.isNearlyFeasible() && result.objective() < level)) {
                double estimate = optimal ? result.objective() : Double.NEGATIVE_INFINITY;
                double bound = sound ? new Proofs(context).byMultipliers(begun.get()) : estimate;
                if (bound >= level) {
                    prune();
                } else {
                    then.accept(new Solution(result.point(), bound), deadline);
                }
            } else {
                setAside(node, subproblem, result.point());
            }
        });
    }

    /**
     * Deals with a node whose solve decided nothing. It goes to the back of the line, to be solved patiently from where that solve got to.
     * After another failure it is split.
     */
    public void setAside(Node node, Problem subproblem, double[] reached) {
        Node failed = new Node(node.branch(), node.depth(), node.number(), node.value(), reached, node.failures() + 1);
        if (node.failures() == 0) {
            putBack(failed);
        } else {
            branch(failed, subproblem, reached, node.value());
        }
    }

    /**
     * Splits a node on the variable that is farthest from an integer, among the fractional ones of highest priority. The
     * child that holds the nearer integer is the newer.
     */
    public void branch(Node node, Problem subproblem, double[] point, double value) {
        int j = branchingVariable(subproblem, point);
        if (j < 0 || node.depth() > integers.length + SPARE_DEPTH) {
            forfeitProof();
            return;
        }
        double floor = Math.max(subproblem.lower(j), Math.min(subproblem.upper(j) - 1, Math.floor(point[j])));
        Branch down = new Branch(j, subproblem.lower(j), floor, node.branch());
        Branch up = new Branch(j, floor + 1, subproblem.upper(j), node.branch());
        for (Branch child : point[j] - floor < 0.5 ? List.of(up, down) : List.of(down, up)) {
            open.add(new Node(child, node.depth() + 1, numbered++, value, point, node.failures()));
        }
        unaccounted = false;
        while (open.size() > capacity) {
            open.pollLast();
            forfeitProof();
        }
    }

    /**
     * Draws the conclusion from an exhausted tree over the whole search problem, and returns whether there is one: that
     * nothing lies below the level, which must be no higher than any at which a node was closed.
     */
    public boolean proves(double level) {
        boolean proven = sound && !unaccounted && open.isEmpty();
        if (proven) {
            new Proofs(context).publish(level);
        }
        return proven;
    }

    /** Returns how a search ends whose tree {@link #proves} the level. */
    public Outcome conclusion(double level) {
        return new Proofs(context)
                .publish(level, "the model is convex, and branch and bound found every branch infeasible")
                .orElse(new Outcome.Exhausted());
    }

    private int branchingVariable(Problem subproblem, double[] point) {
        Work.charge(500 + 100L * integers.length);

        return Arrays.stream(subproblem.freeIntegers())
                .boxed()
                .max(Comparator.<Integer, Boolean>comparing(j -> fractionality(point[j]) > FRACTIONAL)
                        .thenComparingDouble(context::priority)
                        .thenComparingDouble(j -> fractionality(point[j])))
                .orElse(-1);
    }

    private static double fractionality(double value) {
        return Math.abs(value - Math.rint(value));
    }
}
