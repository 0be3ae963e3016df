package dev.portfolio.internal.model.analysis.tangent;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the {@link Choice}s of a problem. No variable belongs to two. */
final class Choices {
    private static final int MOST_OPTIONS = 64;

    /** A size may follow from the binaries, and a resistance from the size. */
    private static final int PASSES = 2;

    private final Problem problem;
    private final @Nullable Choice[] choiceOf;

    Choices(Problem problem) {
        this.problem = problem;
        choiceOf = new Choice[problem.variableCount()];
        problem.rows().forEach(this::findOneOf);
        findSteps();
        double[] x = problem.clamp(new double[0]);
        BitSet nonlinear = new BitSet();
        for (int pass = 0; pass < PASSES; pass++) {
            problem.rows().forEach(row -> findFollower(row, x, nonlinear));
        }
    }

    @Nullable
    Choice of(int variable) {
        return choiceOf[variable];
    }

    private int[] free(Formula body) {
        Work.charge(60 + 10L * body.size());
        return IntStream.range(0, body.size())
                .map(body::variable)
                .filter(j -> !problem.isFixed(j))
                .toArray();
    }

    /** Returns the value of a linear formula where its free variables are 0. */
    private double rest(Formula body) {
        double rest = body.constant();
        for (int k = 0; k < body.size(); k++) {
            rest += problem.isFixed(body.variable(k)) ? body.linear(k) * problem.lower(body.variable(k)) : 0;
        }
        return rest;
    }

    private void findOneOf(Row row) {
        Formula body = row.body();
        int[] members = body.isLinear() && body.size() <= MOST_OPTIONS ? free(body) : new int[0];
        if (members.length < 2) {
            return;
        }
        double unit = body.linear(body.positionOf(members[0]));
        if (Arrays.stream(members).allMatch(j -> isOpen(j) && body.linear(body.positionOf(j)) == unit)
                && (unit > 0 ? row.upper() : row.lower()) - rest(body) == unit) {
            register(Choice.oneOf(members, !row.isEquation()));
        }
    }

    /** A binary that is in no chain of implications is a single step. */
    private void findSteps() {
        int[] next = new int[choiceOf.length];
        Arrays.fill(next, -1);
        BitSet later = new BitSet();
        for (Row row : problem.rows()) {
            Formula body = row.body();
            if (body.isLinear() && body.size() == 2 && body.linear(0) == -body.linear(1) && !row.isEquation()) {
                int positive = body.linear(0) > 0 ? 0 : 1;
                int second = body.variable(row.upper() == body.constant() ? positive : 1 - positive);
                int first = body.variable(0) + body.variable(1) - second;
                boolean implies = row.upper() == body.constant() || row.lower() == body.constant();
                if (implies && isOpen(first) && isOpen(second) && next[first] < 0 && !later.get(second)) {
                    next[first] = second;
                    later.set(second);
                }
            }
        }
        for (int head = 0; head < next.length; head++) {
            if (isOpen(head) && !later.get(head)) {
                IntList members = new IntList();
                for (int j = head; j >= 0 && members.size() < MOST_OPTIONS; j = next[j]) {
                    members.add(j);
                }
                register(Choice.steps(members.toArray()));
            }
        }
    }

    private boolean isOpen(int j) {
        return problem.isBinary(j) && choiceOf[j] == null;
    }

    private void register(Choice choice) {
        Work.charge(200L * choice.options());
        choice.variables.forEach(j -> choiceOf[j] = choice);
    }

    /** Looks for an equation in one choice and one more variable, in which it is linear. The set is empty before and after. */
    private void findFollower(Row row, double[] x, BitSet nonlinear) {
        Formula body = row.body();
        if (!row.isEquation() || body.size() > 2 * MOST_OPTIONS) {
            return;
        }
        Choice choice = null;
        int follower = -1;
        for (int j : free(body)) {
            if (choiceOf[j] == null ? follower >= 0 : choice != null && !choice.equals(choiceOf[j])) {
                return;
            }
            follower = choiceOf[j] == null ? j : follower;
            choice = choiceOf[j] == null ? choice : choiceOf[j];
        }
        if (choice == null || follower < 0) {
            return;
        }
        body.markNonlinear(nonlinear);
        boolean solvable = !nonlinear.get(follower);
        IntStream.range(0, body.size()).forEach(k -> nonlinear.clear(body.variable(k)));
        double[] values = new double[choice.options()];
        x[follower] = 0;
        for (int option = 0; solvable && option < values.length; option++) {
            choice.write(option, x);
            values[option] = (row.lower() - body.value(x)) / body.linear(body.positionOf(follower));
            solvable = Double.isFinite(values[option]);
        }
        if (solvable) {
            choice.add(follower, values);
            choiceOf[follower] = choice;
        }
    }
}
