package dev.portfolio.internal.model.analysis.structure;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.Buckets;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The variables whose best values follow from the other integers, without a solve:
 *
 * <ul>
 *   <li>one that an equation defines, such as a load, or an integer that binaries encode;
 *   <li>one that should be as low, or as high, as some inequalities allow, such as a peak, a capacity or a shortfall;
 *   <li>a surplus and a shortfall that share an equation, of which at most one need leave its lower bound.
 * </ul>
 *
 * Each is linear in the rows that define it, and these hold only integers and earlier dependents besides.
 */
public final class Dependents {
    public static final int NONE = -1;

    /** Longer chains of definitions are stocks over time, where one move would change them all. */
    private static final int MOST_LEVELS = 3;

    /** With fewer integers than this for each independent continuous variable, single moves seldom stay feasible. */
    private static final int INTEGERS_PER_INDEPENDENT = 20;

    private final Problem problem;
    private final int[][] rowsOf;
    private final int[][] definingRows;
    private final int[] defined;
    private final int[] twin;
    private final BitSet highest = new BitSet();

    /** For each row, how many of its variables are continuous and not yet dependent. */
    private final int[] open;

    /** The variables that some row or the objective has in a product or a term, except as a square of the objective. */
    private final BitSet curved = new BitSet();

    private final double[] square;
    private int independent;

    public Dependents(Problem problem) {
        this.problem = problem;
        int count = problem.variableCount();
        definingRows = new int[count][];
        Arrays.fill(definingRows, new int[0]);
        defined = new int[problem.rows().size()];
        twin = new int[count];
        Arrays.fill(defined, NONE);
        Arrays.fill(twin, NONE);
        open = new int[defined.length];
        square = new double[count];
        Buckets columns = new Buckets(count);
        Buckets curvedIn = new Buckets(count);
        for (int i = 0; i < open.length; i++) {
            collect(i, columns, curvedIn);
        }
        collectObjective();
        rowsOf = columns.values();
        int[][] curvedRows = curvedIn.values();
        encodings();
        int[] continuous = IntStream.range(0, count).filter(this::isOpen).toArray();
        independent = continuous.length;
        for (int level = 0, before = -1; level < MOST_LEVELS && independent != before; level++) {
            before = independent;
            int[] openBefore = open.clone();
            for (int j : continuous) {
                if (isOpen(j) && !defineByEquation(j, curvedRows[j], openBefore) && !curved.get(j)) {
                    defineByInequalities(j, openBefore);
                }
                Work.charge(50 + 60L * rowsOf[j].length);
            }
        }
    }

    /** Whether the integers decide nearly everything, so that moving one variable at a time can optimise. */
    public boolean leaveLittleOpen() {
        long integers = Arrays.stream(problem.freeIntegers())
                .filter(j -> !isDependent(j))
                .count();
        return integers > 0 && independent <= integers / INTEGERS_PER_INDEPENDENT;
    }

    public boolean isDependent(int j) {
        return definingRows[j].length > 0;
    }

    /** Do not change the array. */
    public int[] definingRows(int j) {
        return definingRows[j];
    }

    /** Returns the variable that a row defines, or {@link #NONE}. If that has a twin, the row defines both. */
    public int definedBy(int row) {
        return defined[row];
    }

    /** Returns the surplus of a shortfall or the reverse, or {@link #NONE}. */
    public int twin(int j) {
        return twin[j];
    }

    /** Whether a variable takes the highest value that its rows allow, and not the lowest. */
    public boolean seeksHighest(int j) {
        return highest.get(j);
    }

    private boolean isOpen(int j) {
        return !problem.isInteger(j) && !problem.isFixed(j) && !isDependent(j);
    }

    private void collect(int i, Buckets columns, Buckets curvedIn) {
        Formula body = problem.rows().get(i).body();
        for (int k = 0; k < body.size(); k++) {
            if (isOpen(body.variable(k))) {
                open[i]++;
                columns.add(body.variable(k), i);
            }
        }
        Work.charge(10L * body.size());
        if (open[i] == 0 || body.isLinear()) {
            return;
        }
        IntList nonlinear = new IntList();
        for (int q = 0; q < body.productCount(); q++) {
            nonlinear.add(body.productFirst(q));
            nonlinear.add(body.productSecond(q));
        }
        body.terms().forEach(term -> Arrays.stream(term.variables()).forEach(nonlinear::add));
        Work.charge(100 + 30L * nonlinear.size());
        for (int j : nonlinear.toSortedSet()) {
            curved.set(j);
            if (isOpen(j)) {
                curvedIn.add(j, i);
            }
        }
    }

    /** Finds the general integers that an equation spells out in binaries. */
    private void encodings() {
        for (int i = 0; i < open.length; i++) {
            Row row = problem.rows().get(i);
            Formula body = row.body();
            if (!row.isEquation() || open[i] > 0 || !body.isLinear()) {
                continue;
            }
            int[] wide = IntStream.range(0, body.size())
                    .filter(k -> !problem.isBinary(body.variable(k)) && !problem.isFixed(body.variable(k)))
                    .toArray();
            if (wide.length == 1
                    && !isDependent(body.variable(wide[0]))
                    && (row.lower() - body.constant()) % body.linear(wide[0]) == 0
                    && IntStream.range(0, body.size())
                            .allMatch(k -> problem.isInteger(body.variable(k))
                                    && body.linear(k) % body.linear(wide[0]) == 0)) {
                definingRows[body.variable(wide[0])] = new int[] {i};
                defined[i] = body.variable(wide[0]);
            }
        }
    }

    private void collectObjective() {
        Formula objective = problem.objective();
        for (int q = 0; q < objective.productCount(); q++) {
            if (objective.productFirst(q) == objective.productSecond(q)) {
                square[objective.productFirst(q)] = objective.productCoefficient(q);
            } else {
                curved.set(objective.productFirst(q));
                curved.set(objective.productSecond(q));
            }
        }
        for (Term term : objective.terms()) {
            Arrays.stream(term.variables()).forEach(curved::set);
        }
    }

    private boolean defineByEquation(int j, int[] curvedRows, int[] openBefore) {
        for (int i : rowsOf[j]) {
            Row row = problem.rows().get(i);
            if (!row.isEquation() || defined[i] != NONE || Arrays.binarySearch(curvedRows, i) >= 0) {
                continue;
            } else if (openBefore[i] == 1) {
                define(j, new int[] {i});
                return true;
            }
            int other = openBefore[i] == 2 && isSlack(j) ? otherOpen(row.body(), j) : NONE;
            if (other != NONE && isSlack(other) && coefficient(row.body(), j) * coefficient(row.body(), other) < 0) {
                twin[j] = other;
                twin[other] = j;
                define(other, new int[] {i});
                define(j, new int[] {i});
                return true;
            }
        }
        return false;
    }

    private boolean isSlack(int j) {
        return rowsOf[j].length == 1 && problem.lower(j) == 0 && !curved.get(j) && costRises(j, 1);
    }

    private int otherOpen(Formula body, int j) {
        return IntStream.range(0, body.size())
                .map(body::variable)
                .filter(other -> other != j && isOpen(other))
                .findFirst()
                .orElse(NONE);
    }

    private void defineByInequalities(int j, int[] openBefore) {
        for (int direction : new int[] {1, -1}) {
            int[] pushing = Arrays.stream(rowsOf[j])
                    .filter(i -> pushes(problem.rows().get(i), j, direction))
                    .toArray();
            if (pushing.length > 0
                    && costRises(j, direction)
                    && Arrays.stream(pushing).allMatch(i -> openBefore[i] == 1 && defined[i] == NONE)) {
                highest.set(j, direction < 0);
                define(j, pushing);
                return;
            }
        }
    }

    private static boolean pushes(Row row, int j, int direction) {
        return Double.isFinite(direction * coefficient(row.body(), j) > 0 ? row.lower() : row.upper());
    }

    /** Whether the objective never falls as a variable moves that way. */
    private boolean costRises(int j, int direction) {
        double slope = coefficient(problem.objective(), j);
        return square[j] == 0
                ? direction * slope >= 0
                : direction * (slope + 2 * square[j] * problem.lower(j)) >= 0
                        && direction * (slope + 2 * square[j] * problem.upper(j)) >= 0;
    }

    private void define(int j, int[] rows) {
        definingRows[j] = rows;
        Arrays.stream(rows).forEach(i -> defined[i] = j);
        Arrays.stream(rowsOf[j]).forEach(i -> open[i]--);
        independent--;
    }

    private static double coefficient(Formula body, int j) {
        int k = body.positionOf(j);
        return k < 0 ? 0 : body.linear(k);
    }
}
