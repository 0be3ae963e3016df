package dev.portfolio.internal.model.conflict;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Semicontinuity;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.util.DoubleList;
import dev.portfolio.internal.model.util.NamePatterns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * What kind of statement each row is, and the size against which its violation is measured. A row is judged with its siblings,
 * because the limit that has been mistyped says least of all about the size of its row.
 */
final class RowScales {
    enum Kind {
        /** Its limit is a datum, such as a supply or a demand. */
        DATA,
        /** It ties variables to each other: its limit is 0, or it is a nonlinear equation. */
        BALANCE,
        /** It chooses among binaries, or lets some imply others. */
        LOGIC
    }

    /** Fewer rows than this are too few to say what is usual among them. */
    private static final int FEWEST_SIBLINGS = 4;

    /**
     * One row by itself.
     *
     * @param limit the largest magnitude of its limits, with its constant moved to them
     * @param coefficient the median magnitude
     * @param reach the largest magnitude that its terms can add up to, which may be infinite
     * @param shape equal for rows that differ only in their variables and limits
     */
    private record Profile(int row, Kind kind, double limit, double coefficient, double reach, String shape) {}

    private final Model model;
    private final Kind[] kinds;
    private final double[] scales;

    RowScales(Model model) {
        this.model = model;
        int rows = model.constraints().size();
        kinds = new Kind[rows];
        scales = new double[rows];
        List<Profile> all = new ArrayList<>();
        Map<String, List<Profile>> groups = new LinkedHashMap<>();
        for (int i = 0; i < rows; i++) {
            Profile profile = profile(i);
            all.add(profile);
            groups.computeIfAbsent(group(profile), key -> new ArrayList<>()).add(profile);
        }
        for (List<Profile> siblings : groups.values()) {
            if (siblings.size() >= FEWEST_SIBLINGS) {
                judgeTogether(siblings);
            } else {
                siblings.forEach(profile -> judgeTogether(List.of(profile)));
            }
        }
        // A row without a limit is measured against the amounts that the model's data speak of.
        List<Profile> data =
                all.stream().filter(row -> kinds[row.row] == Kind.DATA).toList();
        double amount = Math.max(1, median(data, row -> scales[row.row] / row.coefficient));
        for (Profile row : all) {
            if (kinds[row.row] == Kind.BALANCE) {
                scales[row.row] = scale(row, amount * row.coefficient);
            }
        }
    }

    Kind kind(int row) {
        return kinds[row];
    }

    /** It is positive and finite. */
    double scale(int row) {
        return scales[row];
    }

    private void judgeTogether(List<Profile> siblings) {
        Kind usual = Kind.DATA;
        for (Kind kind : Kind.values()) {
            usual = 2 * siblings.stream().filter(row -> row.kind == kind).count() > siblings.size() ? kind : usual;
        }
        double limit = median(siblings, Profile::limit);
        for (Profile row : siblings) {
            kinds[row.row] = usual == Kind.LOGIC ? row.kind : usual;
            scales[row.row] = scale(row, limit);
        }
    }

    private static double scale(Profile row, double usual) {
        return Math.max(Math.max(row.limit, row.coefficient), usual < row.reach ? usual : row.reach);
    }

    /** Names that only count, such as {@code c12} and {@code _scon[12]}, do not tell which rows are alike. */
    private String group(Profile profile) {
        String name = model.rowName(profile.row);
        String family = NamePatterns.family(name);
        boolean counts = family.equals("_scon") || name.matches("(c_[elu]_)?_?\\p{L}{0,3}_?\\d+_?");
        return counts ? " " + profile.shape : family;
    }

    private Profile profile(int i) {
        Model.Constraint row = model.constraints().get(i);
        var gap = Semicontinuity.of(model, i);
        if (gap.isPresent()) {
            double edge = Math.abs(gap.get().edge());
            return new Profile(i, Kind.DATA, edge, Math.min(1, edge), edge, "gap");
        }
        Formula body = Formula.of(demanded(row.body()));
        DoubleList sizes = new DoubleList();
        double reach = body.termCount() > 0 ? Double.POSITIVE_INFINITY : 0;
        for (int k = 0; k < body.size(); k++) {
            if (body.linear(k) != 0) {
                sizes.add(Math.abs(body.linear(k)));
                reach += Math.abs(body.linear(k)) * magnitude(body.variable(k));
            }
        }
        for (int q = 0; q < body.productCount(); q++) {
            sizes.add(Math.abs(body.productCoefficient(q)));
            reach = Double.POSITIVE_INFINITY;
        }
        double[] sorted =
                Arrays.stream(sizes.toArray()).filter(size -> size > 0).sorted().toArray();
        double coefficient = sorted.length == 0 ? 1 : sorted[(sorted.length - 1) / 2];
        double limit = Math.max(finiteSize(row.lower() - body.constant()), finiteSize(row.upper() - body.constant()));
        boolean law = row.lower() == row.upper() && !body.isLinear();
        Kind kind = isLogic(body, coefficient, limit) ? Kind.LOGIC : limit == 0 || law ? Kind.BALANCE : Kind.DATA;
        String shape = (Double.isFinite(row.lower()) ? ">" : "") + (Double.isFinite(row.upper()) ? "<" : "")
                + body.productCount() + " " + body.termCount() + " " + Arrays.hashCode(sorted);
        return new Profile(i, kind, limit, coefficient, reach, shape);
    }

    /** Of an indicator row, returns the part that is switched on and off. */
    private static Expression demanded(Expression body) {
        if (body.op() != Op.IF
                || body.operand(1).isConstant() == body.operand(2).isConstant()) {
            return body;
        }
        return body.operand(body.operand(1).isConstant() ? 2 : 1);
    }

    /** A count, such as "at least 7 of these", is a datum. A variable from 0 to 1 beside binaries usually stands for one. */
    private boolean isLogic(Formula body, double coefficient, double limit) {
        boolean binary = false;
        boolean mixedSigns = false;
        for (int k = 0; k < body.size(); k++) {
            int j = body.variable(k);
            if (model.lower()[j] < 0 || model.upper()[j] > 1) {
                return false;
            }
            binary |= model.integer()[j];
            mixedSigns |= body.linear(k) * body.linear(0) < 0;
            if (limit > 0 && body.linear(k) != 0 && Math.abs(body.linear(k)) != coefficient) {
                return false;
            }
        }
        return binary && body.termCount() == 0 && (limit == 0 || limit == coefficient || mixedSigns);
    }

    private double magnitude(int j) {
        return Math.max(Math.abs(model.lower()[j]), Math.abs(model.upper()[j]));
    }

    private static double finiteSize(double value) {
        return Double.isFinite(value) ? Math.abs(value) : 0;
    }

    /** The upper one, and 0 for no rows. */
    private static double median(List<Profile> rows, ToDoubleFunction<Profile> figure) {
        return rows.stream()
                .mapToDouble(figure)
                .sorted()
                .skip(rows.size() / 2)
                .findFirst()
                .orElse(0);
    }
}
