package dev.portfolio.internal.model.io.solution;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.text.Csv;
import dev.portfolio.internal.model.io.text.Numbers;
import dev.portfolio.internal.model.plan.RowState;
import java.util.List;

/** A plan as tables for a spreadsheet. A number that is unknown or infinite is an empty field. */
public final class PlanCsv {
    private static final String END = "\r\n";

    private PlanCsv() {}

    /** Returns {@code name,value}, which is also a start. An empty point gives only the heading. */
    public static String variables(Model model, double[] point) {
        StringBuilder out = new StringBuilder("name,value" + END);
        for (int j = 0; j < point.length; j++) {
            out.append(Csv.text(model.variableName(j))).append(field(point[j])).append(END);
        }
        return out.toString();
    }

    /** Returns {@code name,lower,activity,upper,slack,dual}. */
    public static String rows(List<RowState> rows) {
        StringBuilder out = new StringBuilder("name,lower,activity,upper,slack,dual" + END);
        for (RowState row : rows) {
            out.append(Csv.text(row.name()))
                    .append(field(row.lower()))
                    .append(field(row.activity()))
                    .append(field(row.upper()))
                    .append(field(row.slack()))
                    .append(field(row.dual().orElse(Double.NaN)))
                    .append(END);
        }
        return out.toString();
    }

    private static String field(double value) {
        return Double.isFinite(value) ? "," + Numbers.format(value) : ",";
    }
}
