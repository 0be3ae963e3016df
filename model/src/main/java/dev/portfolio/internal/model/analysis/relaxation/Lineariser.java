package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.convexity.Curvature;
import dev.portfolio.internal.model.analysis.convexity.QuadraticBlocks;
import dev.portfolio.internal.model.analysis.convexity.Quadratics;
import dev.portfolio.internal.model.analysis.convexity.TermCurvature;
import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.analysis.interval.TapeRanges;
import dev.portfolio.internal.model.analysis.structure.FixedVariables;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Tape;
import dev.portfolio.internal.model.expression.Term;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Writes formulas as linear forms in the extended space. What is convex as a whole stays whole. */
final class Lineariser {
    /** A longer form inside a term gets a variable, or nested sums would take quadratic time. */
    private static final int LONGEST_FORM = 40;

    private static final int MOST_EXACT_PRODUCTS = 2000;

    private final Auxiliaries auxiliaries;
    private final Columns columns;
    private final FixedVariables fixed;
    private final TapeRanges ranges = new TapeRanges();
    private final int[] scratch;
    private final boolean strong;
    private final Predicate<Formula> kept;
    private final Cliques cliques;
    private final Cones cones;
    private final Phasors phasors;
    private final ConvexSquares squares;

    Lineariser(Problem problem, Auxiliaries auxiliaries, boolean strong, Predicate<Formula> kept, Cliques cliques) {
        this.cliques = cliques;
        cones = new Cones(auxiliaries);
        phasors = new Phasors(auxiliaries);
        squares = new ConvexSquares(auxiliaries);
        this.strong = strong;
        this.kept = kept;
        this.auxiliaries = auxiliaries;
        columns = auxiliaries.columns;
        fixed = new FixedVariables(problem);
        scratch = new int[problem.variableCount()];
    }

    /** Returns the form of a row's body. A cone needs none, unless it is bilinear and other rows may share its products. */
    Optional<Formula> linearise(Row row) {
        Formula formula = withoutFixed(row.body());
        boolean bilinear = formula.termCount() == 0
                && IntStream.range(0, formula.productCount())
                        .noneMatch(q -> formula.productFirst(q) == formula.productSecond(q));
        boolean tried = strong ? !kept.test(formula) : !bilinear;
        boolean cone = tried && (cones.add(formula, 1, row.upper()) || cones.add(formula, -1, row.lower()));
        return cone && !bilinear && Double.isFinite(row.upper()) != Double.isFinite(row.lower())
                ? Optional.empty()
                : Optional.of(linearise(formula, Double.isFinite(row.upper()), Double.isFinite(row.lower())));
    }

    /** Returns the form of a formula that a row or the objective pushes down, up or both ways. */
    Formula linearise(Formula original, boolean down, boolean up) {
        Formula formula = withoutFixed(original);
        Optional<Formula> network = strong && !kept.test(formula) ? phasors.linearise(formula) : Optional.empty();
        Formula form = network.orElseGet(() -> byParts(strong ? curvedAsAWhole(formula, down, up) : formula, down, up));
        columns.push(form, down, up);
        return form;
    }

    private Formula withoutFixed(Formula formula) {
        return formula.terms().stream().anyMatch(term -> term.tape().jumps()) ? formula : fixed.removeFrom(formula);
    }

    /** Multiplies quadratic terms out if their sum is convex and some of its parts are not. */
    private Formula curvedAsAWhole(Formula formula, boolean down, boolean up) {
        if (formula.termCount() == 0) {
            return formula;
        }
        Curvature byParts = formula.terms().stream()
                .map(term -> TermCurvature.of(term, columns.lower, columns.upper, ranges))
                .reduce(QuadraticBlocks.curvature(formula), Curvature::plus);
        return byParts != Curvature.UNKNOWN
                ? formula
                : Quadratics.expand(formula)
                        .filter(whole -> helps(QuadraticBlocks.curvature(whole), down, up))
                        .orElse(formula);
    }

    private Formula byParts(Formula formula, boolean down, boolean up) {
        FormulaBuilder sum = Formula.builder().constant(formula.constant());
        for (int k = 0; k < formula.size(); k++) {
            sum.linear(formula.linear(k), formula.variable(k));
        }
        for (QuadraticBlocks.Block block : QuadraticBlocks.of(formula)) {
            boolean curved = block.products().length > 1 && helps(block.curvature(), down, up);
            Optional<Formula> form = strong
                    ? strongForm(block.in(formula), curved ? block.curvature() : Curvature.UNKNOWN)
                    : Optional.empty();
            if (form.isPresent()) {
                sum.add(1, form.get());
            } else if (curved && !isBinary(formula, block)) {
                sum.add(1, wholeBlock(formula, block, down && up));
            } else {
                addProducts(formula, block, sum);
            }
        }
        for (Term term : formula.terms()) {
            if (strong && kept.test(Formula.builder().term(term).build())) {
                sum.term(term);
            } else {
                sum.add(term.weight(), termForm(term, down, up));
            }
        }
        return sum.build();
    }

    /** Even a block that is kept becomes squares if it is convex, since SCIP cannot see that without LAPACK. */
    private Optional<Formula> strongForm(Formula block, Curvature curvature) {
        boolean keeps = kept.test(block);
        int sign = curvature == Curvature.CONVEX ? 1 : -1;
        return (curvature == Curvature.UNKNOWN ? Optional.<Formula>empty() : squares.of(block.times(sign), keeps))
                .map(form -> form.times(sign))
                .or(() -> Optional.of(block).filter(unused -> keeps));
    }

    private static boolean helps(Curvature curvature, boolean down, boolean up) {
        return (down && curvature == Curvature.CONVEX) || (up && curvature == Curvature.CONCAVE);
    }

    /** Whether a block is small and in binaries alone, so that McCormick's rows describe it exactly. */
    private boolean isBinary(Formula formula, QuadraticBlocks.Block block) {
        return block.products().length <= MOST_EXACT_PRODUCTS
                && Arrays.stream(block.products())
                        .map(formula::productFirst)
                        .allMatch(j -> columns.isInteger(j) && columns.upper[j] - columns.lower[j] == 1);
    }

    private Formula wholeBlock(Formula formula, QuadraticBlocks.Block block, boolean bothSides) {
        Formula function = block.in(formula);
        Interval range = columns.range(function);
        int side = block.curvature() == Curvature.CONVEX ? 1 : -1;
        range.set(
                side > 0 ? Math.max(0, range.lower()) : range.lower(),
                side > 0 ? range.upper() : Math.min(0, range.upper()));
        Formula w = auxiliaries.add(new ConvexFunction(function, side, columns, scratch), range);
        if (bothSides) {
            auxiliaries.equate(w, addProducts(formula, block, Formula.builder()).build());
        }
        return w;
    }

    private FormulaBuilder addProducts(Formula formula, QuadraticBlocks.Block block, FormulaBuilder sum) {
        for (int q : block.products()) {
            if (!cliques.conflict(formula.productFirst(q), formula.productSecond(q))) {
                sum.add(
                        formula.productCoefficient(q),
                        auxiliaries.product(formula.productFirst(q), formula.productSecond(q)));
            }
        }
        return sum;
    }

    /** Returns the form of a term without its weight. */
    private Formula termForm(Term term, boolean down, boolean up) {
        Tape tape = term.tape();
        int curved = 0;

        for (int v = tape.inputCount(); v < tape.size(); v++) {
            curved += curvedness(tape, v);
        }
        if (curved <= 1 && !tape.jumps()) {
            return decompose(term);
        }
        Formula function =
                Formula.builder().term(new Term(1, tape, term.variables())).build();
        if (tape.jumps()) {
            // Linear forms round differently and lose the sign of 0, and a branch that is not taken may be undefined.
            return auxiliaries.add(function::value, columns.range(function));
        }
        Curvature curvature = TermCurvature.of(term, columns.lower, columns.upper, ranges);
        if (!helps(curvature, down, up)) {
            return decompose(term);
        }
        int side = curvature.times(term.weight()) == Curvature.CONVEX ? 1 : -1;
        Formula w = auxiliaries.add(new ConvexFunction(function, side, columns, scratch), columns.range(function));
        if (down && up) {
            auxiliaries.equate(w, decompose(term));
        }
        return w;
    }

    /** Counts 1 for a node whose envelope is as good as gradient cuts, and 2 for a product or the like. */
    private static int curvedness(Tape tape, int v) {
        Op op = tape.op(v);
        if (op == Op.DIVIDE && tape.op(tape.operand(v, 1)) == Op.CONSTANT) {
            return 0;
        }
        boolean reciprocal = op == Op.DIVIDE && tape.op(tape.operand(v, 0)) == Op.CONSTANT;
        return reciprocal || op == Op.MIN || op == Op.MAX ? 1 : Math.max(0, op.arity());
    }

    private Formula decompose(Term term) {
        Tape tape = term.tape();
        Formula[] forms = new Formula[tape.size()];
        for (int v = 0; v < forms.length; v++) {
            Formula form = v < tape.inputCount() ? Columns.variable(term.variables()[v]) : nodeForm(tape, v, forms);
            forms[v] = form.size() > LONGEST_FORM ? auxiliaries.abbreviation(form) : form;
        }
        return forms[forms.length - 1];
    }

    private Formula nodeForm(Tape tape, int v, Formula[] forms) {
        Op op = tape.op(v);
        if (op.arity() == 1) {
            return auxiliaries.unary(op, tape.constant(v), forms[tape.operand(v, 0)]);
        } else if (op.arity() == 2) {
            return auxiliaries.binary(op, forms[tape.operand(v, 0)], forms[tape.operand(v, 1)]);
        }
        FormulaBuilder sum = Formula.builder().constant(tape.constant(v));
        for (int k = 0; k < tape.operandCount(v); k++) {
            sum.add(tape.weight(v, k), forms[tape.operand(v, k)]);
        }
        return sum.build();
    }
}
