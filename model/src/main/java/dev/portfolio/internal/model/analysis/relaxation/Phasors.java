package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.analysis.structure.Signature;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Tape;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the real and imaginary parts {@code c} and {@code s} of a product of two complex numbers, as the flows of an AC network have
 * them, and adds the cone {@code c² + s² <= |u|² |v|²} (Jabr, "Radial distribution load flow using conic programming", 2006). Without it
 * a line could produce power. The numbers may be polar or rectangular, and a binary may switch the product off. A formula that has such
 * parts is multiplied out, so that all its spellings share their auxiliaries.
 */
final class Phasors {
    private static final int MOST_MONOMIALS = 400;
    private static final int HIGHEST_DEGREE = 4;

    /** More products than this with one coefficient are a pattern of another kind. */
    private static final int MOST_ALIKE = 8;

    private static final int NO_SWITCH = -1;

    private final Auxiliaries auxiliaries;
    private final Columns columns;

    /** A monomial is a sorted list of factors: variables, and {@code -1 - 2k} and {@code -2 - 2k} for the cosine and sine of angle k. */
    private final List<Formula> angles = new ArrayList<>();

    private final Map<Signature, Integer> angleNumbers = new HashMap<>();
    private final Set<List<Integer>> coned = new HashSet<>();

    /** The parts of the cones. Envelopes would add many rows to these, and next to nothing to the bound. */
    private final Map<List<Integer>, Formula> parts = new HashMap<>();

    /** A monomial in two continuous variables, with its switch. */
    private record Pair(int onOff, int first, int second) {}

    Phasors(Auxiliaries auxiliaries) {
        this.auxiliaries = auxiliaries;
        columns = auxiliaries.columns;
    }

    /** Returns the linear form of a formula that has such parts. */
    Optional<Formula> linearise(Formula formula) {
        Map<List<Integer>, Double> sum = expand(formula);
        if (sum == null) {
            return Optional.empty();
        }
        boolean polar = addPolar(sum);
        if (!addRectangular(sum) && !polar) {
            return Optional.empty();
        }
        FormulaBuilder form = Formula.builder().constant(formula.constant());
        IntStream.range(0, formula.size()).forEach(k -> form.linear(formula.linear(k), formula.variable(k)));
        sum.forEach((factors, weight) ->
                form.add(weight, parts.containsKey(factors) ? parts.get(factors) : formOf(factors)));
        return Optional.of(form.build());
    }

    private boolean addPolar(Map<List<Integer>, Double> sum) {
        boolean any = false;
        for (List<Integer> factors : sum.keySet()) {
            Pair pair = factors.isEmpty() || factors.get(0) >= 0 ? null : pairOf(factors.subList(1, factors.size()));
            if (pair != null) {
                any = true;
                int cosine = -1 - 2 * ((-1 - factors.get(0)) / 2);
                if (coned.add(List.of(pair.onOff, pair.first, pair.second, cosine))) {
                    auxiliaries.cone(
                            List.of(
                                    part(pair.onOff, cosine, pair.first, pair.second),
                                    part(pair.onOff, cosine - 1, pair.first, pair.second)),
                            switched(pair.onOff, pair.first, pair.first),
                            switched(pair.onOff, pair.second, pair.second));
                }
            }
        }
        return any;
    }

    /** Looks for {@code p (a c + b d) + q (a d - b c)}, since {@code (a c + b d)² + (a d - b c)² = (a² + b²) (c² + d²)}. */
    private boolean addRectangular(Map<List<Integer>, Double> sum) {
        Map<Double, List<Pair>> alike = new LinkedHashMap<>();
        sum.forEach((factors, weight) -> Optional.ofNullable(pairOf(factors))
                .ifPresent(pair -> alike.computeIfAbsent(weight, unused -> new ArrayList<>())
                        .add(pair)));
        boolean any = false;
        for (List<Pair> pairs : alike.values()) {
            for (int p = 0; p < pairs.size() && pairs.size() <= MOST_ALIKE; p++) {
                for (Pair other : pairs.subList(0, p)) {
                    Pair one = pairs.get(p);
                    any |= one.onOff == other.onOff
                            && (addRectangular(sum, one.onOff, one.first, other.first, one.second, other.second)
                                    || addRectangular(
                                            sum, one.onOff, one.first, other.second, one.second, other.first));
                }
            }
        }
        return any;
    }

    private boolean addRectangular(Map<List<Integer>, Double> sum, int onOff, int a, int b, int c, int d) {
        double cross = sum.getOrDefault(monomial(onOff, a, d), 0.0);
        if (cross == 0
                || cross != -sum.getOrDefault(monomial(onOff, b, c), 0.0)
                || IntStream.of(a, b, c, d).distinct().count() < 4) {
            return false;
        } else if (coned.add(monomial(onOff, a, b, c, d))) {
            auxiliaries.cone(
                    List.of(
                            plus(part(onOff, a, c), 1, part(onOff, b, d)),
                            plus(part(onOff, a, d), -1, part(onOff, b, c))),
                    plus(switched(onOff, a, a), 1, switched(onOff, b, b)),
                    plus(switched(onOff, c, c), 1, switched(onOff, d, d)));
        }
        return true;
    }

    private @Nullable Pair pairOf(List<Integer> factors) {
        List<Integer> binaries =
                factors.stream().filter(j -> j >= 0 && columns.isBinary(j)).toList();
        List<Integer> others = factors.stream()
                .filter(j -> j >= 0 && !columns.isInteger(j))
                .distinct()
                .toList();
        return others.size() == 2 && binaries.size() <= 1 && factors.size() == 2 + binaries.size()
                ? new Pair(binaries.isEmpty() ? NO_SWITCH : binaries.get(0), others.get(0), others.get(1))
                : null;
    }

    private static Formula plus(Formula a, double sign, Formula b) {
        return Formula.builder().add(1, a).add(sign, b).build();
    }

    private Formula part(int onOff, int... unswitched) {
        return parts.computeIfAbsent(monomial(onOff, unswitched), factors -> {
            Formula product = Formula.of(factors.stream()
                    .map(this::expressionOf)
                    .reduce(Expression::times)
                    .orElseThrow());
            return auxiliaries.add(product::value, columns.range(product));
        });
    }

    private Expression expressionOf(int factor) {
        if (factor >= 0) {
            return Expression.variable(factor);
        }
        return Expression.of(factor % 2 == 0 ? Op.SIN : Op.COS, Columns.expression(angles.get((-1 - factor) / 2)));
    }

    private Formula switched(int onOff, int... factors) {
        return formOf(monomial(onOff, factors));
    }

    private static List<Integer> monomial(int onOff, int... factors) {
        return IntStream.concat(IntStream.of(factors), IntStream.of(onOff).filter(j -> j != NO_SWITCH))
                .sorted()
                .boxed()
                .toList();
    }

    /** Continuous variables are multiplied first and binaries last, so that monomials share their beginnings. */
    private Formula formOf(List<Integer> factors) {
        Formula form = Formula.builder().constant(1).build();
        for (int j : factors.stream()
                .sorted(Comparator.comparingInt(j -> j < 0 ? 1 : columns.isBinary(j) ? 2 : 0))
                .toList()) {
            form = auxiliaries.product(
                    form,
                    j >= 0
                            ? Columns.variable(j)
                            : auxiliaries.unary(j % 2 == 0 ? Op.SIN : Op.COS, 0, angles.get((-1 - j) / 2)));
        }
        return form;
    }

    /** Returns the products and terms as a polynomial, or null if they are none or it is large. */
    private @Nullable Map<List<Integer>, Double> expand(Formula formula) {
        if (formula.productCount() + formula.termCount() > MOST_MONOMIALS
                || (formula.termCount() == 0 && formula.productCount() < 4)) {
            return null;
        }
        Map<List<Integer>, Double> sum = new LinkedHashMap<>();
        for (int q = 0; q < formula.productCount(); q++) {
            sum.put(List.of(formula.productFirst(q), formula.productSecond(q)), formula.productCoefficient(q));
        }
        for (Term term : formula.terms()) {
            List<Map<List<Integer>, Double>> nodes = new ArrayList<>();
            for (int v = 0; v < term.tape().size(); v++) {
                Map<List<Integer>, Double> node = v < term.variables().length
                        ? Map.of(List.of(term.variables()[v]), 1.0)
                        : expand(term.tape(), v, nodes);
                if (node == null
                        || node.size() > MOST_MONOMIALS
                        || node.keySet().stream().anyMatch(factors -> factors.size() > HIGHEST_DEGREE)) {
                    return null;
                }
                Work.charge(300 + 400L * node.size());
                nodes.add(node);
            }
            add(term.weight(), nodes.get(nodes.size() - 1), sum);
        }
        return sum;
    }

    private @Nullable Map<List<Integer>, Double> expand(Tape tape, int v, List<Map<List<Integer>, Double>> nodes) {
        Map<List<Integer>, Double> result = new LinkedHashMap<>();
        Op op = tape.op(v);
        if (op.arity() <= 0) {
            add(tape.constant(v), Map.of(List.of(), 1.0), result);
            IntStream.range(0, tape.operandCount(v))
                    .forEach(k -> add(tape.weight(v, k), nodes.get(tape.operand(v, k)), result));
            return result;
        }
        Map<List<Integer>, Double> a = nodes.get(tape.operand(v, 0));
        Map<List<Integer>, Double> b = nodes.get(tape.operand(v, tape.operandCount(v) - 1));
        if (op == Op.SIN || op == Op.COS) {
            return wave(op, a);
        } else if (op == Op.DIVIDE && tape.op(tape.operand(v, 1)) == Op.CONSTANT) {
            add(1 / tape.constant(tape.operand(v, 1)), a, result);
        } else if ((op == Op.PRODUCT || (op == Op.POWER && tape.constant(v) == 2))
                && a.size() * b.size() <= MOST_MONOMIALS) {
            a.forEach((left, x) -> b.forEach((right, y) -> result.merge(
                    Stream.concat(left.stream(), right.stream()).sorted().toList(), x * y, Double::sum)));
        } else {
            return null;
        }
        return result;
    }

    /** Writes a sine or cosine in those of an angle that has no constant, and whose first coefficient is positive. */
    private @Nullable Map<List<Integer>, Double> wave(Op op, Map<List<Integer>, Double> argument) {
        if (argument.keySet().stream()
                .anyMatch(factors -> factors.size() > 1 || (factors.size() == 1 && factors.get(0) < 0))) {
            return null;
        }
        FormulaBuilder linear = Formula.builder();
        argument.forEach((factors, weight) -> factors.forEach(j -> linear.linear(weight, j)));
        Formula given = linear.build();
        double sign = given.size() > 0 && given.linear(0) < 0 ? -1 : 1;
        Formula angle = given.times(sign);
        int k = angleNumbers.computeIfAbsent(Auxiliaries.signature(Op.COS, 0, angle, Formula.ZERO), unused -> {
            angles.add(angle);
            return angles.size() - 1;
        });
        double shift = argument.getOrDefault(List.<Integer>of(), 0.0);
        Map<List<Integer>, Double> result = new LinkedHashMap<>();
        add(op == Op.COS ? Math.cos(shift) : Math.sin(shift), Map.of(List.of(-1 - 2 * k), 1.0), result);
        add(sign * (op == Op.COS ? -Math.sin(shift) : Math.cos(shift)), Map.of(List.of(-2 - 2 * k), 1.0), result);
        return result;
    }

    private static void add(double weight, Map<List<Integer>, Double> part, Map<List<Integer>, Double> sum) {
        if (weight != 0) {
            part.forEach((factors, value) -> sum.merge(factors, weight * value, Double::sum));
        }
    }
}
