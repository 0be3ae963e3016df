package dev.portfolio.internal.model.io.mps;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.quadratic.GeneralConstraint;
import dev.portfolio.internal.model.io.quadratic.ModelText;
import dev.portfolio.internal.model.io.quadratic.Objectives;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Column;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Condition;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Sum;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.io.text.ModelInput;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Reads MPS, free or fixed, with the extensions of the common solvers and modelling tools. */
public final class MpsReader {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private static final class Row {
        final Sum body = new Sum();

        /** {@code N}, {@code L}, {@code G}, {@code E}, or {@code C} for a cut, which the model can do without. */
        final char type;

        double side;
        double range = Double.NaN;
        double priority = Double.NaN;
        double weight = 1;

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
    private final MpsBounds bounds;
    private final MpsSets sets;
    private final MpsSense sense;
    private final List<GeneralConstraint> generals = new ArrayList<>();
    private String section = "";
    private @Nullable String objectiveName;
    private boolean amongIntegers;
    private boolean inSet;

    private MpsReader(ModelInput source, String text, boolean fixed) {
        this.source = source;
        in = new MpsLines(source, text, fixed, this::isName);
        model = new QuadraticModel(in);
        bounds = new MpsBounds(in, model);
        sets = new MpsSets(in, model);
        sense = new MpsSense(in);
    }

    /** Only a name with a blank tells the fixed format from the free one. The reading that gets further is right. */
    public static Model read(ModelInput source) {
        String text = TextFiles.decode(source.bytes());
        List<String> warnings = new ArrayList<>();
        ModelInput held = new ModelInput(source.name(), source.bytes(), source.objective(), "", "", warnings::add);
        MpsReader free = new MpsReader(held, text, false);
        Model model;
        try {
            model = free.read();
        } catch (InputException notFree) {
            warnings.clear();
            MpsReader fixed = new MpsReader(held, text, true);
            try {
                model = fixed.read();
            } catch (InputException notFixed) {
                throw fixed.in.mark > free.in.mark ? notFixed : notFree;
            }
        }
        warnings.forEach(source.warnings());
        return model;
    }

    private boolean isName(String field) {
        return rows.containsKey(field) || model.hasColumn(field);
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
        return build();
    }

    /** In the free format an entry need not be indented, and in a pasted file a heading may be. */
    private boolean isHeading() {
        if (section.isEmpty() || (word(0).equals("NAME") && section.startsWith("OBJS"))) {
            return true;
        }
        return in.isIndented()
                ? in.size() == 1
                        && word(0).matches("ROWS|COLUMNS|RHS|RANGES|BOUNDS|SOS|OBJSENSE")
                        && !isName(in.field(0))
                : in.size() <= 2 || word(0).equals("CSECTION");
    }

    /** Returns what reads the entries of the section that this line opens, or null if it opens none. */
    private @Nullable Runnable readHeading() {
        Runnable entry =
                switch (word(0)) {
                    case "NAME" -> this::refuseEntry;
                    case "OBJSENSE", "OBJSENS" -> onThisLineOrNext(sense::readLine);
                    case "OBJNAME" -> onThisLineOrNext(() -> objectiveName = in.field(in.size() - 1));
                    case "ROWS", "LAZYCONS", "USERCUTS" -> this::readRow;
                    case "COLUMNS" -> this::readColumn;
                    case "RHS" -> () -> readRowValues(this::setSide);
                    case "RANGES" -> () -> readRowValues((row, value) -> row.range = value);
                    case "BOUNDS" -> bounds::readLine;
                    case "SOS", "SETS" -> sets::readLine;
                    case "GENCONS" -> this::readGeneral;
                    case "QUADOBJ" -> products(objective(), 0.5, 1);
                    case "QMATRIX" -> products(objective(), 0.5, 0.5);
                    case "QSECTION" -> products(in.size() > 1 ? row(1) : objective(), 0.5, 1);
                    case "QCMATRIX" -> products(row(1), 1, 1);
                    case "INDICATORS" -> this::readIndicator;
                    default -> null;
                };
        if (entry != null) {
            section = word(0);
            in.beginSection();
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

    private void readRow() {
        String type = word(0);
        if (type.length() != 1 || !"NLGE".contains(type)) {
            throw in.error("expected the type of a row, N, L, G or E, found " + Messages.quote(type));
        }
        boolean ranked = type.equals("N") && in.size() == 6;
        // Gurobi may add how lazy a row is.
        in.requireAtMost(ranked ? 6 : section.equals("LAZYCONS") ? 3 : 2);
        Row row = new Row(section.equals("USERCUTS") ? 'C' : type.charAt(0));
        if (ranked) {
            row.priority = in.finite(in.number(2));
            row.weight = in.finite(in.number(3));
        } else if (row.type == 'C') {
            in.warn("cuts", ModelText.CUTS_DROPPED);
        }
        if (rows.putIfAbsent(in.field(1), row) != null) {
            throw in.error("two rows are named " + Messages.quote(in.field(1)), "Give each a name of its own.");
        } else if (row.type == 'N') {
            objectives.add(in.field(1).equals(objectiveName) ? 0 : objectives.size(), row);
        }
    }

    private void readColumn() {
        if (in.size() > 2
                && word(in.size() - 2).matches("['\"]?MARKER['\"]?")
                && !rows.containsKey(in.field(in.size() - 2))) {
            readMarker(word(in.size() - 1).replaceAll("['\"]", ""));
            return;
        }
        Column column = model.column(in.field(0));
        if (amongIntegers) {
            bounds.markInteger(column);
        }
        if (inSet) {
            sets.append(column);
        }
        readPairs(1, (row, value) -> row.body.add(in.finite(value), column.expression));
    }

    private void readMarker(String marker) {
        if (marker.equals("INTORG") || marker.equals("INTEND")) {
            amongIntegers = marker.equals("INTORG");
        } else if (marker.equals("SOSEND")) {
            inSet = false;
        } else if (marker.equals("SOSORG") && word(0).matches("S[12]")) {
            inSet = true;
            sets.open();
        } else {
            throw in.error(
                    "the marker " + Messages.quote(marker) + " is not supported", "Use the section SOS for sets.");
        }
    }

    private void setSide(Row row, double value) {
        if (row.side != 0 && row.side != value) {
            in.warn("side twice", "a row is given a second right-hand side, which replaces the first");
        }
        row.side = value;
    }

    /** A line with a function and a name opens a constraint. Its result and its operands follow, one a line. */
    private void readGeneral() {
        if (in.size() == 2 || generals.isEmpty()) {
            generals.add(new GeneralConstraint(model, in, in.size() > 1 ? in.field(1) : null, in.field(0)));
        } else {
            in.requireAtMost(1);
            generals.get(generals.size() - 1).add(in.field(0));
        }
    }

    /** The name of the set may be left out. */
    private void readRowValues(ObjDoubleConsumer<Row> use) {
        boolean named = in.size() % 2 == 1 || !rows.containsKey(in.field(0));
        if (in.size() < (named ? 3 : 2)) {
            throw in.error("expected a row and a number");
        } else if (!named || in.isFirstSet(in.field(0))) {
            readPairs(named ? 1 : 0, use);
        }
    }

    private void readPairs(int from, ObjDoubleConsumer<Row> use) {
        for (int k = from; k < in.size(); k += 2) {
            use.accept(row(k), in.number(k + 1));
        }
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
        rows.forEach(this::addRow);
        generals.forEach(GeneralConstraint::close);
        sets.close();
        bounds.close();
        boolean ranked = objectives.stream().anyMatch(row -> !Double.isNaN(row.priority));
        Objectives all = new Objectives();
        for (Row row : objectives) {
            Sum body = new Sum();
            body.add(sense.sign(), row.body);
            body.constant = sense.constant(in.finite(row.side));
            if (!ranked) {
                all.add(body.toExpression());
            } else if (!Double.isNaN(row.priority)) {
                all.add(body.toExpression(), row.priority, row.weight);
            }
        }
        return model.build(all.chosen(source, in), sense.maximises() && source.objective() > 0);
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
        return in.word(field);
    }
}
