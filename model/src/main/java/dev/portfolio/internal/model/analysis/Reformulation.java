package dev.portfolio.internal.model.analysis;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.interval.Box;
import dev.portfolio.internal.model.analysis.reformulation.BranchCuts;
import dev.portfolio.internal.model.analysis.reformulation.Draft;
import dev.portfolio.internal.model.analysis.reformulation.Rewritten;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Packer;
import dev.portfolio.internal.model.util.Unpacker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The problem that is searched in place of a model. It minimises; its first variables are the model's, with the same
 * indices and tightened bounds, and auxiliaries follow. Immutable and thread-safe.
 */
public final class Reformulation {

    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final int modelVariables;
    private final Rewritten rewritten;
    private final Problem problem;
    private final boolean exact;
    private final Optional<String> infeasibility;

    private Reformulation(int modelVariables, Rewritten rewritten, boolean exact, Optional<String> infeasibility) {
        this.modelVariables = modelVariables;
        this.rewritten = rewritten;
        this.problem = rewritten.problem();
        this.exact = exact;
        this.infeasibility = infeasibility;
    }

    public static Reformulation of(Model model) {
        Problem plain = asProblem(model);
        Box box = new Box(plain);
        int empty = box.emptyVariable();
        if (empty >= 0) {
            String kind = plain.isInteger(empty) ? "integer" : "value";
            return of(
                    model,
                    plain,
                    Optional.of("variable " + model.variableName(empty) + " has no " + kind + " between its bounds "
                            + plain.lower(empty) + " and " + plain.upper(empty)));
        }
        Problem rounded = plain.withBounds(box.lower(), box.upper());
        Propagator propagator = new Propagator(rounded);
        if (!propagator.propagate()) {
            // Small misses can add up along a chain of rows, so a proof must survive the tolerance in all of them.
            propagator = new Propagator(lenient(rounded));
            if (!propagator.propagate()) {
                return of(
                        model,
                        rounded,
                        Optional.of("row " + model.rowName(propagator.conflictRow())
                                + " cannot hold within the bounds that the variables and the other rows allow"));
            }
        }
        return of(model, tightened(rounded, propagator), Optional.empty());
    }

    private static Reformulation of(Model model, Problem tightened, Optional<String> infeasibility) {
        Draft draft = Draft.of(model, tightened);
        Rewritten rewritten = draft.finish();
        return new Reformulation(
                model.variableCount(),
                rewritten,
                draft.isExact() && !BranchCuts.areWithinReach(rewritten.problem()),
                infeasibility);
    }

    /** Returns the form in which it goes to the workers. */
    public byte[] pack() {
        Packer out = new Packer();
        rewritten.pack(out.count(modelVariables));
        return out.flag(exact).texts(infeasibility.stream().toList()).toBytes();
    }

    public static Reformulation unpack(byte[] bytes) {
        Unpacker in = new Unpacker(bytes);
        return new Reformulation(
                in.count(), Rewritten.unpack(in), in.flag(), in.texts().stream().findFirst());
    }

    public Problem problem() {
        return problem;
    }

    /** Returns a proof that the model has no feasible point, naming a row or a variable, if presolve found one. */
    public Optional<String> infeasibility() {
        return infeasibility;
    }

    /**
     * Whether the search problem has the model's optimum. If not, a margin has replaced a strict inequality or the
     * sign of a zero may decide a value, and neither optimality nor infeasibility of the search problem proves anything about the model.
     */
    public boolean isExact() {
        return exact;
    }

    /** Returns the search problem's point for one of the model. What depends on an entry that is NaN is NaN. */
    public double[] lift(double[] modelPoint) {
        double[] x = Arrays.copyOf(modelPoint, problem.variableCount());
        rewritten.lift(x);
        return x;
    }

    /** Returns the model's point for one of the search problem. Further entries are ignored. */
    public double[] project(double[] searchPoint) {
        double[] x = Arrays.copyOf(searchPoint, problem.variableCount());
        // The check rounds the integers, so what is computed from them must see them rounded.
        for (int j = 0; j < x.length; j++) {
            if (problem.isInteger(j) && Math.abs(x[j] - Math.rint(x[j])) <= 10 * Tolerance.INTEGRALITY) {
                x[j] = Math.rint(x[j]) + 0.0;
            }
        }
        rewritten.project(x);
        return x.length == modelVariables ? x : Arrays.copyOf(x, modelVariables);
    }

    /** Returns a model as it stands, to be minimised, without its ordered sets and with only the signs of its complements. */
    public static Problem asProblem(Model model) {
        List<Row> rows = new ArrayList<>(model.constraints().size());
        for (Model.Constraint constraint : model.constraints()) {
            rows.add(new Row(Formula.of(constraint.body()), constraint.lower(), constraint.upper()));
        }
        for (Model.Complement complement : model.complements()) {
            int j = complement.variable();
            rows.set(
                    complement.row(),
                    new Row(
                            rows.get(complement.row()).body(),
                            model.upper()[j] == INFINITY ? 0 : -INFINITY,
                            model.lower()[j] == -INFINITY ? 0 : INFINITY));
        }
        Formula objective = Formula.builder()
                .add(model.maximises() ? -1 : 1, model.objective())
                .build();
        return Problem.of(model.lower(), model.upper(), model.integer(), rows, objective);
    }

    /** Returns the problem with every limit and continuous bound moved outwards by the tolerance. */
    private static Problem lenient(Problem problem) {
        double[] lower = problem.lowerBounds();
        double[] upper = problem.upperBounds();
        for (int j = 0; j < lower.length; j++) {
            if (!problem.isInteger(j)) {
                lower[j] = lowered(lower[j], Tolerance.FEASIBILITY);
                upper[j] = -lowered(-upper[j], Tolerance.FEASIBILITY);
            }
        }
        List<Row> rows = problem.rows().stream()
                .map(row -> new Row(
                        row.body(),
                        lowered(row.lower(), Tolerance.FEASIBILITY),
                        -lowered(-row.upper(), Tolerance.FEASIBILITY)))
                .toList();
        return problem.withBounds(lower, upper).withOnlyRows(rows);
    }

    /** Returns a problem within the bounds that a propagator of it has reached, each a hair looser. */
    public static Problem tightened(Problem problem, Propagator propagator) {
        double[] lower = propagator.lowerBounds();
        double[] upper = propagator.upperBounds();
        for (int j = 0; j < lower.length; j++) {
            if (!problem.isInteger(j) && lower[j] < upper[j]) {
                lower[j] = loosened(lower[j]);
                upper[j] = 0.0 - loosened(-upper[j]);
            }
            lower[j] = Math.min(problem.upper(j), Math.max(problem.lower(j), lower[j]));
            upper[j] = Math.max(problem.lower(j), Math.min(problem.upper(j), upper[j]));
        }
        return problem.withBounds(lower, upper);
    }

    /** A bound keeps its sign, which domains and convexity rest on. */
    private static double loosened(double lower) {
        return lower >= 0 ? Math.max(lower / 2, Tolerance.loosenedLower(lower)) : Tolerance.loosenedLower(lower);
    }

    private static double lowered(double value, double share) {
        return Double.isInfinite(value) ? value : value - share * Math.max(1, Math.abs(value));
    }
}
