package dev.portfolio.internal.model.io.nl;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Model.Complement;
import dev.portfolio.internal.model.Model.Constraint;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.io.text.ModelInput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the segments of a .nl file, in any order. The format has no end mark, so it checks at the end that all that the
 * header announced has come.
 */
public final class NlReader {
    static final String WITHOUT_FUNCTIONS = "Write the function out in the model with ordinary operators.";

    private static final String WITHOUT_LOGIC = "State the condition with binary variables.";
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final ModelInput source;
    private final NlHeader header;
    private final Tokens in;
    private final ExpressionReader expressions;
    private final Suffixes suffixes;
    private final int rows;
    private final double[] lower;
    private final double[] upper;
    private final double[] start;
    private final double[] rowLower;
    private final double[] rowUpper;
    private final List<Complement> complements = new ArrayList<>();

    /** The two parts of each row and then of each objective. */
    private final @Nullable Expression[] nonlinear;

    private final @Nullable Expression[] linear;
    private boolean maximises;
    private boolean boundsRead;
    private boolean limitsRead;
    private long jacobianNonzeros;
    private long gradientNonzeros;

    public NlReader(ModelInput source, NlHeader header) {
        this.source = source;
        this.header = header;
        in = header.body(source.name(), source.bytes());
        expressions = new ExpressionReader(in, header);
        suffixes = new Suffixes(in, header.variables());
        rows = header.constraints();
        lower = new double[header.variables()];
        upper = new double[header.variables()];
        start = new double[header.variables()];
        Arrays.fill(start, Double.NaN);
        rowLower = new double[rows];
        rowUpper = new double[rows];
        nonlinear = new Expression[rows + header.objectives()];
        linear = new Expression[nonlinear.length];
    }

    public Model read() {
        while (!in.atEnd()) {
            readSegment(in.letter());
        }
        requireComplete();
        Constraint[] constraints = new Constraint[rows];
        for (int i = 0; i < rows; i++) {
            constraints[i] = new Constraint(body(i), rowLower[i], rowUpper[i]);
        }
        Expression objective = Expression.constant(0);
        for (int number = 1; number <= header.objectives(); number++) {
            Expression body = body(rows + number - 1);
            objective = number == source.objective() ? body : objective;
        }
        return new Model(
                lower,
                upper,
                header.integrality(),
                List.of(constraints),
                objective,
                maximises,
                suffixes.orderedSets(),
                List.copyOf(complements),
                expressions.definitionsNotAlwaysUsed(),
                start,
                suffixes.priorities(),
                NameFile.columns(header, source.columnText()).names(),
                NameFile.rows(header, source.rowText()).names(),
                header.options());
    }

    private void readSegment(char letter) {
        switch (letter) {
            case 'C' -> readNonlinear(in.index("row", rows));
            case 'O' -> readObjective();
            case 'J' -> jacobianNonzeros += readLinear(in.index("row", rows));
            case 'G' -> gradientNonzeros += readLinear(rows + in.index("objective", header.objectives()));
            case 'V' -> expressions.readDefinedVariable();
            case 'S' -> suffixes.read();
            case 'b' -> readBounds();
            case 'r' -> readRowLimits();
            case 'x' -> readStart(start);
            case 'd' -> readStart(new double[rows]);
            case 'k', 'K' -> skipColumnLengths();
            case 'F' -> throw importedFunction();
            case 'L' -> throw logicalConstraint();
            default -> throw in.error("expected a segment, found " + Messages.quote(String.valueOf(letter)));
        }
    }

    private void readObjective() {
        int index = in.index("objective", header.objectives());
        boolean maximised = in.integer() != 0;
        maximises |= maximised && index + 1 == source.objective();
        readNonlinear(rows + index);
    }

    private void readNonlinear(int index) {
        requireFirst(nonlinear[index] == null);
        in.endLine();
        nonlinear[index] = expressions.read(index < rows || index - rows + 1 == source.objective());
    }

    private int readLinear(int index) {
        requireFirst(linear[index] == null);
        int count = in.count();
        in.endLine();
        linear[index] = expressions.readLinear(count);
        return count;
    }

    private void readBounds() {
        requireFirst(!boundsRead);
        boundsRead = true;
        in.endLine();
        for (int j = 0; j < lower.length; j++) {
            readRange(in.letter(), lower, upper, j);
            if (header.isLinearBinary(j)) {
                lower[j] = Math.max(lower[j], 0);
                upper[j] = Math.min(upper[j], 1);
            }
        }
    }

    private void readRowLimits() {
        requireFirst(!limitsRead);
        limitsRead = true;
        in.endLine();
        for (int i = 0; i < rows; i++) {
            char code = in.letter();
            if (code == '5') {
                readComplement(i);
            } else {
                readRange(code, rowLower, rowUpper, i);
            }
        }
    }

    private void readRange(char code, double[] least, double[] most, int index) {
        if (code < '0' || code > '4') {
            throw in.error("expected a kind of bound from 0 to 4, found " + Messages.quote(String.valueOf(code)));
        }
        least[index] = code == '1' || code == '3' ? -INFINITY : in.number();
        most[index] = code == '4' ? least[index] : code >= '2' ? INFINITY : in.number();
        if (least[index] == INFINITY || most[index] == -INFINITY) {
            throw in.error("a bound is infinite on the side that no value can meet", "Check its sign in the model.");
        }
        in.endLine();
    }

    /** The body can be positive only if the variable has a lower bound, and negative only if it has an upper one. */
    private void readComplement(int row) {
        int finiteBounds = in.index("the kind of complementarity", 4);
        int variable = in.index("variable", lower.length + 1L) - 1;
        if (variable < 0) {
            throw in.error("a complementarity counts variables from 1, not from 0");
        }
        in.endLine();
        rowLower[row] = (finiteBounds & 2) == 0 ? 0 : -INFINITY;
        rowUpper[row] = (finiteBounds & 1) == 0 ? 0 : INFINITY;
        complements.add(new Complement(row, variable));
    }

    private void readStart(double[] values) {
        int count = in.count();
        in.endLine();
        for (int k = 0; k < count; k++) {
            in.startLine();
            int index = in.index("the start value's index", values.length);
            double value = in.real();
            values[index] = Double.isFinite(value) ? value : Double.NaN;
            in.endLine();
        }
    }

    private void skipColumnLengths() {
        int count = in.count();
        in.endLine();
        for (int k = 0; k < count; k++) {
            in.startLine();
            in.integer();
            in.endLine();
        }
    }

    private InputException importedFunction() {
        for (int field = 0; field < 3; field++) {
            in.integer();
        }
        return in.error("the imported function " + Messages.quote(in.name()) + " is not supported", WITHOUT_FUNCTIONS);
    }

    private InputException logicalConstraint() {
        int index = in.index("logical constraint", header.logicalConstraints());
        List<String> names = NameFile.rows(header, source.rowText()).lines();
        String name = rows + index < names.size() ? names.get(rows + index) : "_slogcon[" + (index + 1) + "]";
        return in.error("the logical constraint " + Messages.quote(name) + " is not supported", WITHOUT_LOGIC);
    }

    private void requireFirst(boolean first) {
        if (!first) {
            throw in.error("this segment has come before");
        }
    }

    private void requireComplete() {
        if (!boundsRead) {
            throw in.truncated("the bounds (segment b) are missing");
        } else if (!limitsRead && rows > 0) {
            throw in.truncated("the limits of the rows (segment r) are missing");
        } else if (jacobianNonzeros < header.jacobianNonzeros()) {
            throw in.truncated("it has " + jacobianNonzeros + " of the " + header.jacobianNonzeros()
                    + " coefficients of the rows (segments J)");
        } else if (gradientNonzeros < header.gradientNonzeros()) {
            throw in.truncated("it has " + gradientNonzeros + " of the " + header.gradientNonzeros()
                    + " coefficients of the objective (segment G)");
        } else if (header.logicalConstraints() > 0) {
            throw in.error("the header announces logical constraints, which are not supported", WITHOUT_LOGIC);
        }
    }

    private Expression body(int index) {
        Expression first = nonlinear[index];
        Expression second = linear[index];
        if (first == null) {
            throw in.truncated("segment " + (index < rows ? "C" + index : "O" + (index - rows)) + " is missing");
        }
        linear[index] = null;
        return second == null ? first : ExpressionReader.join(first, second);
    }
}
