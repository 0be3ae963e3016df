package dev.portfolio.internal.model.io.mps;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.quadratic.ModelText;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Column;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Condition;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Member;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Sum;
import dev.portfolio.internal.model.io.solution.SavedNumbers;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.io.text.ModelInput;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Reads MPS, free or fixed, with the extensions of CPLEX, Gurobi, SCIP, HiGHS and Pyomo. */
public final class MpsReader {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final Set<String> WITHOUT_VALUE = Set.of("FR", "MI", "PL", "BV");

    private static final class Row {
        final Sum body = new Sum();

        /** {@code N}, {@code L}, {@code G}, {@code E}, or {@code C} for a cut, which the model can do without. */
        final char type;

        double side;
        double range = Double.NaN;

        @Nullable
        Condition condition;

        Row(char type) {
            this.type = type;
        }
    }

    private final ModelInput source;
    private final MpsLines in;
    private final QuadraticModel model;
    private final Map<String, Row> rows = new LinkedHashMap<>();
    private final List<Row> objectives = new ArrayList<>();
    private final List<Member> members = new ArrayList<>();

    /** Integers between markers are binary until a bound is given for them. */
    private final Set<Column> binaryByDefault = new HashSet<>();

    private final Set<Column> boundedBelow = new HashSet<>();
    private String section = "";

    /** The first set of sides, ranges or bounds in this section. Further ones are alternatives, and are not used. */
    private @Nullable String firstSet;

    private @Nullable String objectiveName;
    private boolean maximises;
    private boolean betweenMarkers;
    private int setType;

    private MpsReader(ModelInput source, String text, boolean fixed) {
        this.source = source;
        in = new MpsLines(source.name(), text, fixed);
        model = new QuadraticModel(in);
    }

    /** Only a name with a blank tells the fixed format from the free one. The reading that gets further is right. */
    public static Model read(ModelInput source) {
        String text = TextFiles.decode(source.bytes());
        MpsReader free = new MpsReader(source, text, false);
        try {
            return free.read();
        } catch (InputException notFree) {
            MpsReader fixed = new MpsReader(source, text, true);
            try {
                return fixed.read();
            } catch (InputException notFixed) {
                throw fixed.in.mark > free.in.mark ? notFixed : notFree;
            }
        }
    }

    private Model read() {
        Runnable entry = this::refuseEntry;
        for (in.advance(); !(word(0).equals("ENDATA") && in.size() == 1); in.advance()) {
            if (in.isOnLastLine()) {
                throw in.truncated("ENDATA");
            }
            Runnable next = isHeading() ? readHeading() : null;
            if (next == null) {
                entry.run();
            } else {
                entry = next;
            }
        }
        in.requireNoMore();
        closeSet();
        return build();
    }

    /** In the free format, an entry need not be indented. */
    private boolean isHeading() {
        return section.isEmpty() || (!in.isIndented() && (in.size() <= 2 || word(0).equals("CSECTION")));
    }

    /** Returns what reads the entries of the section that this line opens, or null if it opens none. */
    private @Nullable Runnable readHeading() {
        Runnable entry =
                switch (word(0)) {
                    case "NAME" -> this::refuseEntry;
                    case "OBJSENSE", "OBJSENS" -> onThisLineOrNext(this::readSense);
                    case "OBJNAME" -> onThisLineOrNext(() -> objectiveName = in.field(in.size() - 1));
                    case "ROWS", "LAZYCONS", "USERCUTS" -> this::readRow;
                    case "COLUMNS" -> this::readColumn;
                    case "RHS" -> () -> readRowValues((row, value) -> row.side = value);
                    case "RANGES" -> () -> readRowValues((row, value) -> row.range = value);
                    case "BOUNDS" -> this::readBound;
                    case "SOS" -> this::readOrderedSet;
                    case "QUADOBJ" -> products(objective(), 0.5, 1);
                    case "QMATRIX" -> products(objective(), 0.5, 0.5);
                    case "QSECTION" -> products(in.size() > 1 ? row(1) : objective(), 0.5, 1);
                    case "QCMATRIX" -> products(row(1), 1, 1);
                    case "INDICATORS" -> this::readIndicator;
                    default -> null;
                };
        if (entry != null) {
            section = word(0);
            firstSet = null;
        } else if (word(0).equals("CSECTION") || (in.size() == 1 && !section.startsWith("OBJ"))) {
            throw in.error("the section " + Messages.quote(in.field(0)) + " is not supported", ModelText.WRITE_OUT);
        }
        return entry;
    }

    private Runnable onThisLineOrNext(Runnable entry) {
        if (in.size() > 1) {
            entry.run();
        }
        return entry;
    }

    private void refuseEntry() {
        throw in.error(
                "expected a section such as ROWS at the start of the line, found " + Messages.quote(in.field(0)));
    }

    private void readSense() {
        String sense = word(in.size() - 1);
        if (!sense.matches("M(IN|AX)(IMI[SZ]E)?")) {
            throw in.error("expected MIN or MAX, found " + Messages.quote(sense));
        }
        maximises = sense.startsWith("MAX");
    }

    private void readRow() {
        String type = word(0);
        if (type.length() != 1 || !"NLGE".contains(type)) {
            throw in.error("expected the type of a row, N, L, G or E, found " + Messages.quote(type));
        } else if (type.equals("N") && in.size() == 6) {
            throw in.rankedObjectives();
        }
        // Gurobi may add how lazy a row is.
        in.requireAtMost(section.equals("LAZYCONS") ? 3 : 2);
        Row row = new Row(section.equals("USERCUTS") ? 'C' : type.charAt(0));
        if (rows.putIfAbsent(in.field(1), row) != null) {
            throw in.error("two rows are named " + Messages.quote(in.field(1)), "Give each a name of its own.");
        } else if (row.type == 'N') {
            objectives.add(in.field(1).equals(objectiveName) ? 0 : objectives.size(), row);
        }
    }

    private void readColumn() {
        if (in.size() > 2 && in.field(in.size() - 2).equals("'MARKER'")) {
            String marker = word(in.size() - 1);
            betweenMarkers = marker.equals("'INTORG'");
            if (!betweenMarkers && !marker.equals("'INTEND'")) {
                throw in.error(
                        "the marker " + Messages.quote(marker) + " is not supported", "Use the section SOS for sets.");
            }
            return;
        }
        Column column = model.column(in.field(0));
        if (betweenMarkers && !column.integer) {
            column.integer = true;
            column.upper = 1;
            binaryByDefault.add(column);
        }
        readPairs(1, (row, value) -> row.body.add(in.finite(value), column.expression));
    }

    /** The name of the set may be left out. */
    private void readRowValues(ObjDoubleConsumer<Row> use) {
        boolean named = in.size() % 2 == 1 || !rows.containsKey(in.field(0));
        if (in.size() < (named ? 3 : 2)) {
            throw in.error("expected a row and a number");
        } else if (!named || isFirstSet(in.field(0))) {
            readPairs(named ? 1 : 0, use);
        }
    }

    /** A comment may follow the pairs, from a dollar sign on. */
    private void readPairs(int from, ObjDoubleConsumer<Row> use) {
        for (int k = from; k < in.size() && (!in.field(k).startsWith("$") || rows.containsKey(in.field(k))); k += 2) {
            use.accept(row(k), in.number(k + 1));
        }
    }

    /** The name of the set may be left out, and so may the value of some types. */
    private void readBound() {
        String type = word(0);
        in.requireAtMost(4);
        boolean valueless = WITHOUT_VALUE.contains(type);
        boolean endsInValue = SavedNumbers.isNumber(in.field(in.size() - 1)) && model.hasColumn(in.field(1));
        int place = in.size() < 3 || (in.size() == 3 && endsInValue && !(valueless && model.hasColumn(in.field(2))))
                ? 1
                : 2;
        valueless |= type.startsWith("S") && in.size() == place + 1;
        double value = valueless ? INFINITY : ModelText.limit(in.number(place + 1));
        if (place == 1 || isFirstSet(in.field(1))) {
            bound(model.column(in.field(place)), type, value);
        }
    }

    private void bound(Column column, String type, double value) {
        if (binaryByDefault.remove(column)) {
            column.upper = INFINITY;
        }
        switch (type) {
            case "LO", "LI" -> setLower(column, value);
            case "MI" -> setLower(column, -INFINITY);
            case "UP", "UI", "SC", "SI", "PL" -> {
                column.upper = value;
                column.lower = value < 0 && !boundedBelow.contains(column) ? -INFINITY : column.lower;
            }
            case "FX", "FR" -> {
                setLower(column, type.equals("FX") ? value : -INFINITY);
                column.upper = value;
            }
            case "BV" -> column.binary = true;
            default -> throw in.error("expected the type of a bound, such as UP, found " + Messages.quote(type));
        }
        column.integer |= type.equals("LI") || type.equals("UI") || type.equals("SI");
        column.semicontinuous |= type.startsWith("S");
        model.requireReachable(column.name, column.lower, column.upper);
    }

    private void setLower(Column column, double value) {
        column.lower = value;
        boundedBelow.add(column);
    }

    private boolean isFirstSet(String name) {
        firstSet = firstSet == null ? name : firstSet;
        return firstSet.equals(name);
    }

    /** A set opens with its type. A member is {@code x 1}, {@code x:1} or {@code set x 1}. */
    private void readOrderedSet() {
        boolean member = model.hasColumn(in.field(0)) && in.size() == 2 && SavedNumbers.isNumber(in.field(1));
        String last = in.field(in.size() - 1);
        int colon = last.lastIndexOf(':');
        if (word(0).matches("S[12]") && !member) {
            closeSet();
            setType = word(0).charAt(1) - '0';
        } else if (setType == 0) {
            throw in.error("expected S1 or S2, found " + Messages.quote(in.field(0)));
        } else if (colon > 0) {
            members.add(new Member(model.column(last.substring(0, colon)), in.number(last.substring(colon + 1))));
        } else {
            in.requireAtMost(3);
            double weight = in.size() == 1 ? members.size() : in.number(last);
            members.add(new Member(model.column(in.field(Math.max(0, in.size() - 2))), weight));
        }
    }

    private void closeSet() {
        model.addOrderedSet(setType, members);
        members.clear();
    }

    /** The sections differ in whether the matrix counts half, and in whether both of its triangles are listed. */
    private Runnable products(Row row, double onDiagonal, double offDiagonal) {
        return () -> {
            Column first = model.column(in.field(0));
            for (int k = 1; k == 1 || k < in.size(); k += 2) {
                Column second = model.column(in.field(k));
                row.body.add(
                        in.finite(in.number(k + 1)) * (first.equals(second) ? onDiagonal : offDiagonal), first, second);
            }
        };
    }

    private void readIndicator() {
        in.requireAtMost(4);
        if (!word(0).equals("IF") || (in.number(3) != 0 && in.number(3) != 1)) {
            throw in.error("expected IF, a row, a binary variable and 0 or 1");
        } else if (row(1).condition != null) {
            throw in.error("the row " + Messages.quote(in.field(1)) + " has an indicator already");
        }
        row(1).condition = new Condition(model.column(in.field(2)), in.number(3) == 1);
    }

    private Model build() {
        if (objectiveName != null && !objective().equals(rows.get(objectiveName))) {
            throw in.error("OBJNAME names " + Messages.quote(objectiveName) + ", which is no later row of the type N");
        }
        source.requireObjectiveAmong(objectives.size());
        rows.forEach(this::addRow);
        if (source.objective() == 0 || objectives.isEmpty()) {
            return model.build(Expression.constant(0), false);
        }
        Row objective = objectives.get(source.objective() - 1);
        objective.body.constant = 0.0 - in.finite(objective.side);
        return model.build(objective.body.toExpression(), maximises);
    }

    private void addRow(String name, Row row) {
        if (row.type == 'N' || row.type == 'C') {
            return;
        }
        double width =
                Double.isNaN(row.range) ? (row.type == 'E' ? 0 : INFINITY) : Math.abs(ModelText.limit(row.range));
        double side = ModelText.limit(row.side);
        boolean below = row.type == 'L' || (row.type == 'E' && row.range < 0);
        double far = width == INFINITY ? (below ? -INFINITY : INFINITY) : side + (below ? -width : width);
        model.addRow(name, row.body.toExpression(), below ? far : side, below ? side : far, row.condition);
    }

    private Row objective() {
        if (objectives.isEmpty()) {
            objectives.add(new Row('N'));
        }
        return objectives.get(0);
    }

    private Row row(int field) {
        Row row = rows.get(in.field(field));
        if (row == null) {
            throw in.error("there is no row " + Messages.quote(in.field(field)), "Declare it under ROWS.");
        }
        return row;
    }

    private String word(int field) {
        return in.field(field).toUpperCase(Locale.ROOT);
    }
}
