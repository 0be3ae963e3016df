package dev.portfolio.internal.model.conflict;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Numbers all that a model demands and that a conflict can leave out, so that a part of the model is a set of bits. The
 * constraints come first, rows before ordered sets, and then each variable's lower and upper bound.
 */
public final class Requirements {
    private final Model model;
    private final Problem plain;
    private final Term[] bodies;
    private final int rows;
    private final int constraints;

    /** The variable of each row that is half of a complement. */
    private final Map<Integer, Integer> partners = new HashMap<>();

    private final int[][] constraintsOf;

    public Requirements(Model model) {
        this.model = model;
        plain = Reformulation.asProblem(model);
        bodies = model.constraints().stream().map(row -> Term.of(row.body())).toArray(Term[]::new);
        rows = bodies.length;
        constraints = rows + model.orderedSets().size();
        model.complements().forEach(pair -> partners.put(pair.row(), pair.variable()));
        IntList[] columns = new IntList[model.variableCount()];
        Arrays.setAll(columns, j -> new IntList());
        for (int c = 0; c < constraints; c++) {
            for (int j : variablesOf(c)) {
                columns[j].add(c);
            }
        }
        constraintsOf = Arrays.stream(columns).map(IntList::toArray).toArray(int[][]::new);
    }

    public Model model() {
        return model;
    }

    /** Returns the model's rows and bounds as they stand, without its ordered sets and complements. */
    public Problem plain() {
        return plain;
    }

    public Term body(int row) {
        return bodies[row];
    }

    /** Returns the variable that complements a row, or -1. */
    public int partnerOf(int row) {
        return partners.getOrDefault(row, -1);
    }

    public boolean isRow(int requirement) {
        return requirement < rows;
    }

    public boolean isBound(int requirement) {
        return requirement >= constraints;
    }

    /** Whether {@link #isMissed} has the whole truth, which it lacks for ordered sets and complements. */
    public boolean isPlain(int requirement) {
        return isBound(requirement) || (isRow(requirement) && partnerOf(requirement) < 0);
    }

    public int bound(int variable, boolean upper) {
        return constraints + 2 * variable + (upper ? 1 : 0);
    }

    public int variableOf(int bound) {
        return (bound - constraints) / 2;
    }

    public double valueOf(int bound) {
        return (isUpper(bound) ? model.upper() : model.lower())[variableOf(bound)];
    }

    public Model.OrderedSet orderedSet(int constraint) {
        return model.orderedSets().get(constraint - rows);
    }

    public int[] variablesOf(int constraint) {
        if (!isRow(constraint)) {
            return orderedSet(constraint).members();
        }
        int[] variables = bodies[constraint].variables();
        return partnerOf(constraint) < 0
                ? variables
                : IntStream.concat(Arrays.stream(variables), IntStream.of(partnerOf(constraint)))
                        .distinct()
                        .toArray();
    }

    public int[] constraintsOf(int variable) {
        return constraintsOf[variable];
    }

    public IntStream constraintsIn(BitSet part) {
        return part.get(0, constraints).stream();
    }

    public BitSet variablesIn(BitSet part) {
        BitSet variables = new BitSet();
        constraintsIn(part).forEach(c -> Arrays.stream(variablesOf(c)).forEach(variables::set));
        return variables;
    }

    public BitSet all() {
        return withBounds(IntStream.range(0, constraints));
    }

    /** Returns some constraints with every finite bound of their variables. */
    public BitSet withBounds(IntStream chosen) {
        BitSet part = new BitSet();
        chosen.forEach(part::set);
        variablesIn(part).stream()
                .flatMap(j -> IntStream.of(bound(j, false), bound(j, true)))
                .filter(bound -> Double.isFinite(valueOf(bound)))
                .forEach(part::set);
        return part;
    }

    /** Returns a part without the bounds of variables that are in none of its constraints. */
    public BitSet trimmed(BitSet part) {
        BitSet kept = withBounds(constraintsIn(part));
        kept.and(part);
        return kept;
    }

    /** Whether a point misses a bound or a row's limits. */
    public boolean isMissed(int requirement, double[] point) {
        if (isBound(requirement)) {
            double value = point[variableOf(requirement)];
            double limit = valueOf(requirement);
            return (isUpper(requirement) ? value > limit : value < limit)
                    && Tolerance.violation(value, limit, limit) > Verdict.ACCEPTED;
        }
        return isRow(requirement) && violation(requirement, point) > Verdict.ACCEPTED;
    }

    /** Returns a row's violation, on the scale of the feasibility check. */
    public double violation(int row, double[] point) {
        Row limits = plain.rows().get(row);
        return Tolerance.violation(bodies[row].value(point), limits.lower(), limits.upper());
    }

    /** A complement means nothing without its variable's bounds, so those come with its row. */
    public Conflict toConflict(BitSet part, boolean needsIntegrality, boolean proven, boolean minimal) {
        BitSet whole = (BitSet) part.clone();
        partners.forEach((row, j) -> {
            for (int bound : part.get(row) ? new int[] {bound(j, false), bound(j, true)} : new int[0]) {
                whole.set(bound, Double.isFinite(valueOf(bound)));
            }
        });
        BitSet variables = variablesIn(whole);
        whole.stream().filter(this::isBound).map(this::variableOf).forEach(variables::set);
        return new Conflict(
                whole.get(0, rows).stream().toArray(),
                whole.get(rows, constraints).stream().toArray(),
                whole.stream()
                        .filter(r -> isBound(r) && !isUpper(r))
                        .map(this::variableOf)
                        .toArray(),
                whole.stream()
                        .filter(r -> isBound(r) && isUpper(r))
                        .map(this::variableOf)
                        .toArray(),
                variables.stream()
                        .filter(j -> needsIntegrality && model.integer()[j])
                        .toArray(),
                proven,
                minimal);
    }

    private boolean isUpper(int bound) {
        return (bound - constraints) % 2 == 1;
    }
}
