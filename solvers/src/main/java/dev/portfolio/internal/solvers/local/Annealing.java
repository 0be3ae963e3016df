package dev.portfolio.internal.solvers.local;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.structure.Dependents;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/**
 * Simulated annealing over feasible points. A move changes one integer and then mends the rows that this breaks, greedily, one variable
 * after another. Flips, swaps, insertions into an order and detours of a path are all such chains. Each cooling starts from the incumbent,
 * and is longer than the last.
 */
public final class Annealing implements LocalSolver {
    private static final int SHORTEST_LIMIT = 8;
    private static final int LONGEST_CHAIN = 1000;
    private static final double LAST_ACCEPTANCE = 0.002;

    /** Looking at the deadline and renewing the temperature's target cost about as much as a move. */
    private static final int MOVES_PER_STAGE = 16;

    // The first cooling is short, for a quick gain. Each is longer than the last, up to a limit that keeps restarts
    // coming.
    private static final long FIRST_MOVES = 200;
    private static final long FIRST_MOVES_PER_INTEGER = 5L;
    private static final long MOST_MOVES_PER_INTEGER = 3000L;
    private static final double LENGTHENING = 1.5;

    // The share of uphill moves taken as a cooling begins. The first only polishes; later ones draw from 2% to 30%.
    private static final double FIRST_ACCEPTANCE = 0.01;
    private static final double LEAST_REHEAT = 0.02;
    private static final double REHEAT_RANGE = 15;

    /** A long chain that succeeded is forgotten over some hundred moves, since long failures are costly. */
    private static final double CHAIN_MEMORY = 0.995;

    // In mending a row, the damage to other rows counts most, then the objective, and then chance. Each cooling draws
    // its greed.
    private static final double MOST_GREED = 0.4;
    private static final double GREED_RANGE = 10;
    private static final double NOISE = 0.1;

    /** Where few integers are in use, taking one of those away leads somewhere more often than adding one. So many are drawn to find one. */
    private static final int DRAWS_FOR_ONE_IN_USE = 30;

    private static final int MOST_ARCS_REMOVED = 8;
    private static final int RECKLESS_ODDS = 4;
    private static final double CAUTION = 10;

    /** A smaller scaled cost is rounding, and must not steer the temperature. */
    private static final double LEVEL = 1e-9;

    private final SplittableRandom random;
    private final Walker walker;
    private final Moves proposals;
    private final Detours detours;
    private final Thermostat thermostat;
    private final double[] ones;
    private final int[] chain = new int[LONGEST_CHAIN];
    private final double[] before = new double[LONGEST_CHAIN];
    private final long[] movedIn;
    private final IntPredicate unmoved = this::isUnmoved;
    private final Moves.Taker taker = this::consider;
    private long moves;
    private long coolingStart;
    private long coolingLength;
    private double firstAcceptance;
    private double greed;
    private int length;
    private int chosen;
    private double chosenValue;
    private double chosenScore;

    /** Twice the length of the longest chain that has recently ended feasible. */
    private double usefulLength = LONGEST_CHAIN / 2.0;

    public Annealing(Problem problem, Dependents dependents, SplittableRandom random) {
        this.random = random;
        walker = new Walker(problem, dependents);
        proposals = new Moves(walker, random);
        detours = new Detours(walker, random);
        thermostat = new Thermostat(random);
        ones = new double[problem.rows().size()];
        Arrays.fill(ones, 1);
        movedIn = new long[problem.variableCount()];
    }

    /** There must be an incumbent. */
    @Override
    public Optional<double[]> search(Optional<Solution> incumbent, Deadline deadline) {
        walker.aimBelow(incumbent);
        if (moves >= coolingStart + coolingLength) {
            reheat(incumbent.orElseThrow());
        }
        do {
            thermostat.aim(firstAcceptance, LAST_ACCEPTANCE, (moves - coolingStart) / (double) coolingLength);
            for (int k = 0; k < MOVES_PER_STAGE; k++) {
                tryMove();
            }
        } while (moves < coolingStart + coolingLength && !deadline.expired());
        return walker.takeBest();
    }

    private void reheat(Solution incumbent) {
        boolean first = moves == 0;
        coolingStart = moves;
        coolingLength = first
                ? FIRST_MOVES + (detours.suit() ? 1 : FIRST_MOVES_PER_INTEGER) * walker.integers.length
                : Math.min((long) (LENGTHENING * coolingLength), MOST_MOVES_PER_INTEGER * walker.integers.length);
        firstAcceptance = first && !detours.suit()
                ? FIRST_ACCEPTANCE
                : LEAST_REHEAT * Math.pow(REHEAT_RANGE, random.nextDouble());
        greed = MOST_GREED / Math.pow(GREED_RANGE, random.nextDouble());
        thermostat.reset();
        walker.reset(incumbent.point());
    }

    private void tryMove() {
        Work.charge(60);
        moves++;
        int j = draw();
        double to = proposals.neighbour(j);
        walker.price(j, to, ones);
        if (Double.isNaN(walker.damage + walker.cost)) {
            return;
        } else if (walker.damage <= 0 && walker.isFeasible() && !walker.leads(j)) {
            if (accepts(walker.cost)) {
                walker.move(j, to);
                walker.remember();
            }
            return;
        }
        double objective = walker.objective();
        length = 0;
        extend(j, to);
        int limit = (int) Math.min(LONGEST_CHAIN, SHORTEST_LIMIT + usefulLength);
        boolean reroutes = detours.suit() && to == 0 && random.nextInt(4) < 3;
        double caution = reroutes ? breakMore() : 0;
        while (!walker.isFeasible() && length < limit) {
            int i = walker.violated.get(random.nextInt(walker.violated.size()));
            if (!((reroutes && detours.isNode(i)) ? reroute(i, caution) : mend(i))) {
                break;
            }
        }
        usefulLength = Math.max(CHAIN_MEMORY * usefulLength, walker.isFeasible() ? 2 * length : 0);
        if (walker.isFeasible() && accepts(walker.objective() - objective)) {
            walker.remember();
            return;
        }
        while (length > 0) {
            length--;
            walker.move(chain[length], before[length]);
        }
    }

    private int draw() {
        int j = walker.integers[random.nextInt(walker.integers.length)];
        for (int k = random.nextInt(4) > 0 ? DRAWS_FOR_ONE_IN_USE : 0;
                k > 0 && walker.state.x[j] == walker.problem.lower(j);
                k--) {
            j = walker.integers[random.nextInt(walker.integers.length)];
            Work.charge(15);
        }
        return j;
    }

    /** Takes more of a broken path away, and returns what damage counts in mending it: at times little, so that others give way. */
    private double breakMore() {
        for (int k = random.nextInt(MOST_ARCS_REMOVED); k > 0 && !walker.isFeasible(); k--) {
            int i = walker.violated.get(random.nextInt(walker.violated.size()));
            int arc = detours.isNode(i) ? detours.arcBehind(i) : Detours.NONE;
            if (arc != Detours.NONE) {
                extend(arc, 0);
            }
        }
        return random.nextInt(RECKLESS_ODDS) == 0 ? random.nextDouble() / 2 : CAUTION;
    }

    private boolean reroute(int i, double caution) {
        IntList path = detours.from(i, chain[0], length > MOST_ARCS_REMOVED ? CAUTION : caution);
        for (int k = 0; k < path.size() && length < LONGEST_CHAIN; k++) {
            extend(path.get(k), 1 - walker.state.x[path.get(k)]);
        }
        return !path.isEmpty();
    }

    private boolean mend(int i) {
        chosen = -1;
        chosenScore = Double.POSITIVE_INFINITY;
        proposals.mending(i, unmoved, taker);
        if (chosen >= 0) {
            extend(chosen, chosenValue);
        }
        return chosen >= 0;
    }

    private boolean isUnmoved(int j) {
        return movedIn[j] != moves;
    }

    private void consider(int j, double to) {
        walker.price(j, to, ones);
        double score = walker.damage + greed * walker.objectiveScale() * walker.cost + NOISE * random.nextDouble();
        if (score < chosenScore) {
            chosen = j;
            chosenValue = to;
            chosenScore = score;
        }
    }

    private void extend(int j, double to) {
        chain[length] = j;
        before[length++] = walker.state.x[j];
        movedIn[j] = moves;
        walker.move(j, to);
    }

    private boolean accepts(double cost) {
        return cost <= LEVEL / walker.objectiveScale() || thermostat.accepts(cost);
    }
}
