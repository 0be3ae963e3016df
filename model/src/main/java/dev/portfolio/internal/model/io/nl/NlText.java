package dev.portfolio.internal.model.io.nl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Model.Complement;
import dev.portfolio.internal.model.Model.Constraint;
import dev.portfolio.internal.model.Model.OrderedSet;
import dev.portfolio.internal.model.io.nl.NlOrder.Block;
import dev.portfolio.internal.model.io.text.Numbers;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** The text of a .nl file for a model. The file has its own {@link #order()} of variables and rows. */
public final class NlText {
    private final Model model;
    private final List<SplitBody> bodies;
    private final SplitBody objective;
    private final NlOrder order;
    private final ExpressionWriter expressions;

    /** The variable of each row that has one. */
    private final Map<Integer, Integer> complements = new HashMap<>();

    public NlText(Model model) {
        if (model.variableCount() == 0) {
            throw new InputException("The model has no variables. Add one.");
        }
        this.model = model;
        bodies = model.constraints().stream()
                .map(row -> SplitBody.of(row.body()))
                .toList();
        objective = SplitBody.of(model.objective());
        order = new NlOrder(model, bodies, objective);
        expressions =
                new ExpressionWriter(order, bodies.stream().map(SplitBody::rest).toList(), objective.rest());
        for (Complement pair : model.complements()) {
            complements.put(pair.row(), pair.variable());
        }
    }

    public NlOrder order() {
        return order;
    }

    public String columnText() {
        return Arrays.stream(order.variables())
                .mapToObj(j -> model.variableName(j) + "\n")
                .collect(joining());
    }

    public String rowText() {
        return Arrays.stream(order.rows())
                .mapToObj(i -> model.rowName(i) + "\n")
                .collect(joining("", "", "objective\n"));
    }

    public void writeTo(Appendable out) throws IOException {
        out.append("g3 1 1 0\n").append(rowCounts()).append(variableCounts()).append(sizes());
        writeSuffixes(out);
        expressions.writeDefinedVariables(out);
        int[] rows = order.rows();
        for (int i = 0; i < rows.length; i++) {
            out.append("C" + i + "\n");
            expressions.write(bodies.get(rows[i]).rest(), out);
        }
        out.append(model.maximises() ? "O0 1\n" : "O0 0\n");
        expressions.write(objective.rest(), out);
        writeValues("x", "", model.start(), Double::isFinite, out);
        writeLimits(out);
        writeColumnTotals(out);
        for (int i = 0; i < rows.length; i++) {
            writeLinear("J" + i, bodies.get(rows[i]), out);
        }
        writeLinear("G0", objective, out);
    }

    private String rowCounts() {
        long ranges = 0;
        long equations = 0;
        long nonlinear = 0;
        long[] pairs = new long[4];
        for (int i = 0; i < bodies.size(); i++) {
            Constraint row = model.constraints().get(i);
            boolean linear = bodies.get(i).rest().isConstant();
            nonlinear += linear ? 0 : 1;
            Integer j = complements.get(i);
            if (j != null) {
                pairs[linear ? 0 : 1]++;
                pairs[2] += finiteBounds(j) == 3 ? 1 : 0;
                pairs[3] += Double.isFinite(model.lower()[j]) && model.lower()[j] != 0 ? 1 : 0;
            } else if (row.lower() == row.upper()) {
                equations++;
            } else if (Double.isFinite(row.lower()) && Double.isFinite(row.upper())) {
                ranges++;
            }
        }
        return line(model.variableCount(), bodies.size(), 1, ranges, equations)
                + line(nonlinear, objective.rest().isConstant() ? 0 : 1, pairs[0], pairs[1], pairs[2], pairs[3])
                + line(0, 0);
    }

    private String variableCounts() {
        long both = order.count(Block.BOTH, Block.BOTH_INTEGER);
        long inRows = both + order.count(Block.ROWS, Block.ROWS_INTEGER);
        long objectiveOnly = order.count(Block.OBJECTIVE, Block.OBJECTIVE_INTEGER);
        return line(inRows, objectiveOnly == 0 ? both : inRows + objectiveOnly, both)
                + line(0, 0, 0, 1)
                + line(
                        order.count(Block.BINARY),
                        order.count(Block.INTEGER),
                        order.count(Block.BOTH_INTEGER),
                        order.count(Block.ROWS_INTEGER),
                        order.count(Block.OBJECTIVE_INTEGER));
    }

    private String sizes() {
        long nonzeros =
                bodies.stream().mapToLong(body -> body.variables().length).sum();
        return line(nonzeros, objective.variables().length)
                + line(longestLine(rowText()), longestLine(columnText()))
                + expressions.definedCounts();
    }

    private void writeSuffixes(Appendable out) throws IOException {
        double[] numbers = new double[model.variableCount()];
        double[] weights = new double[model.variableCount()];
        int number = 0;
        for (OrderedSet set : model.orderedSets()) {
            number++;
            int[] members = set.members();
            if (Arrays.stream(members).anyMatch(j -> numbers[j] != 0)) {
                out.append("S0 " + members.length + " " + Suffixes.OVERLAPPING_SET + set.type() + "\n");
                for (int k = 0; k < members.length; k++) {
                    out.append(order.position(members[k]) + " " + (k + 1) + "\n");
                }
                continue;
            }
            for (int k = 0; k < members.length; k++) {
                numbers[members[k]] = set.type() == 1 ? number : -number;
                weights[members[k]] = k + 1;
            }
        }
        writeValues("S4 ", " sosno", numbers, value -> value != 0, out);
        writeValues("S4 ", " ref", weights, value -> value != 0, out);
        writeValues("S4 ", " priority", model.priorities(), value -> value != 0, out);
    }

    /** Writes a segment of the given values of variables, with their count in the middle of its first line. */
    private void writeValues(String before, String after, double[] values, DoublePredicate given, Appendable out)
            throws IOException {
        double[] ordered = order.toFile(values);
        int[] places = IntStream.range(0, ordered.length)
                .filter(j -> given.test(ordered[j]))
                .toArray();
        if (places.length > 0) {
            out.append(before + places.length + after + "\n");
        }
        for (int j : places) {
            out.append(j + " " + ExpressionWriter.finite(ordered[j]) + "\n");
        }
    }

    private void writeLimits(Appendable out) throws IOException {
        out.append(bodies.isEmpty() ? "" : "r\n");
        for (int i : order.rows()) {
            Constraint row = model.constraints().get(i);
            Integer j = complements.get(i);
            out.append(
                    j == null
                            ? range(row.lower(), row.upper())
                            : "5 " + finiteBounds(j) + " " + (order.position(j) + 1) + "\n");
        }
        out.append("b\n");
        for (int j : order.variables()) {
            out.append(range(model.lower()[j], model.upper()[j]));
        }
    }

    private void writeColumnTotals(Appendable out) throws IOException {
        long[] lengths = new long[model.variableCount()];
        for (SplitBody body : bodies) {
            for (int j : body.variables()) {
                lengths[order.position(j)]++;
            }
        }
        out.append("k" + (lengths.length - 1) + "\n");
        long total = 0;
        for (int j = 0; j < lengths.length - 1; j++) {
            total += lengths[j];
            out.append(total + "\n");
        }
    }

    private void writeLinear(String segment, SplitBody body, Appendable out) throws IOException {
        int[] places = Arrays.stream(body.variables()).map(order::position).toArray();
        if (places.length > 0) {
            out.append(segment + " " + places.length + "\n");
        }
        for (int k : NlOrder.sortedBy(places)) {
            out.append(places[k] + " " + ExpressionWriter.finite(body.coefficients()[k]) + "\n");
        }
    }

    private int finiteBounds(int j) {
        return (Double.isFinite(model.lower()[j]) ? 1 : 0) + (Double.isFinite(model.upper()[j]) ? 2 : 0);
    }

    private static String range(double lower, double upper) {
        if (lower == Double.NEGATIVE_INFINITY) {
            return upper == Double.POSITIVE_INFINITY ? "3\n" : "1 " + Numbers.format(upper) + "\n";
        } else if (upper == Double.POSITIVE_INFINITY) {
            return "2 " + Numbers.format(lower) + "\n";
        }
        return (lower == upper ? "4 " : "0 " + Numbers.format(lower) + " ") + Numbers.format(upper) + "\n";
    }

    private static int longestLine(String text) {
        return text.lines().mapToInt(line -> line.getBytes(UTF_8).length).max().orElse(0);
    }

    private static String line(long... counts) {
        return Arrays.stream(counts).mapToObj(count -> " " + count).collect(joining("", "", "\n"));
    }
}
