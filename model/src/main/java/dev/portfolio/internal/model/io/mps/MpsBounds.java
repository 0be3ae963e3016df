package dev.portfolio.internal.model.io.mps;

import dev.portfolio.internal.model.io.quadratic.ModelText;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Column;
import dev.portfolio.internal.model.io.solution.SavedNumbers;
import dev.portfolio.internal.model.io.text.Messages;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;

/** The section BOUNDS of an MPS file, and the bounds that a variable has without it. */
final class MpsBounds {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final Set<String> WITHOUT_VALUE = Set.of("FR", "MI", "PL", "BV");

    private final MpsLines in;
    private final QuadraticModel model;

    /** Integers between markers are binary until a bound is given for them. */
    private final Set<Column> binaryByDefault = new LinkedHashSet<>();

    private final Set<Column> boundedBelow = new HashSet<>();
    private final Set<Column> openedBelow = new LinkedHashSet<>();

    MpsBounds(MpsLines in, QuadraticModel model) {
        this.in = in;
        this.model = model;
    }

    void markInteger(Column column) {
        if (!column.integer) {
            column.integer = true;
            column.upper = 1;
            binaryByDefault.add(column);
        }
    }

    /** The name of the set may be left out, and so may the value of some types. */
    void readLine() {
        String type = in.word(0);
        in.requireAtMost(4);
        boolean valueless = WITHOUT_VALUE.contains(type);
        boolean endsInValue = SavedNumbers.isNumber(in.field(in.size() - 1)) && model.hasColumn(in.field(1));
        int place = in.size() < 3 || (in.size() == 3 && endsInValue && !(valueless && model.hasColumn(in.field(2))))
                ? 1
                : 2;
        valueless |= type.startsWith("S") && in.size() == place + 1;
        double value = valueless ? INFINITY : ModelText.limit(in.number(place + 1));
        if (place == 1 || in.isFirstSet(in.field(1))) {
            bound(model.declared(in.field(place)), type, type.startsWith("S") && value == 0 ? INFINITY : value);
        }
    }

    /** Announces the readings on which solvers disagree. */
    void close() {
        binaryByDefault.stream()
                .findFirst()
                .ifPresent(column -> in.warnOfFile("integers without any bound, such as " + Messages.quote(column.name)
                        + ", are taken as binary. Give such a variable the bound PL if it has no upper one"));
        openedBelow.stream()
                .filter(column -> !boundedBelow.contains(column))
                .findFirst()
                .ifPresent(column -> in.warnOfFile(Messages.quote(column.name)
                        + " has a negative upper bound and no lower one, so the lower is taken as minus infinity"));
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
                if (value < 0 && !boundedBelow.contains(column)) {
                    column.lower = -INFINITY;
                    openedBelow.add(column);
                }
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
}
