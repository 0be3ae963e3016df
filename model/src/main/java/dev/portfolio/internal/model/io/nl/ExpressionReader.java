package dev.portfolio.internal.model.io.nl;

import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.io.text.Limits;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.util.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the expressions of a .nl file, which are in prefix order, with stacks of its own in place of recursion. */
final class ExpressionReader {
    private final Tokens in;
    private final int variables;

    /** The one node of each variable, made when first used, and then of each defined variable. */
    private final @Nullable Expression[] named;

    /** For each operator that waits for operands: its code, and where on the stack they start and will end. */
    private final IntList codes = new IntList();

    private final IntList starts = new IntList();
    private final IntList ends = new IntList();
    private Expression[] stack = new Expression[16];
    private int size;

    /** How many reasons there are that the next token may go unevaluated. */
    private int conditions;

    private final BitSet alwaysUsed = new BitSet();

    ExpressionReader(Tokens in, NlHeader header) {
        this.in = in;
        variables = header.variables();
        named = new Expression[variables + header.definedVariables()];
    }

    /** Reads one expression, which is {@code kept} if it will be part of the model. */
    Expression read(boolean kept) {
        conditions = kept ? 0 : 1;
        do {
            char letter = in.letter();
            if (letter == 'o') {
                open();
            } else {
                push(leaf(letter));
            }
            in.endLine();
            while (!ends.isEmpty() && ends.get(ends.size() - 1) == size) {
                Expression[] operands = new Expression[ends.removeLast() - starts.get(starts.size() - 1)];
                size = starts.removeLast();
                System.arraycopy(stack, size, operands, 0, operands.length);
                int code = codes.removeLast();
                conditions -= Operators.isConditional(code) ? 1 : 0;
                push(Operators.apply(code, operands));
            }
        } while (!codes.isEmpty());
        return stack[--size];
    }

    /** Reads lines of a variable and its coefficient, and returns their sum. */
    Expression readLinear(int count) {
        if (count > named.length) {
            throw in.error(count + " coefficients are announced, which is more than there are variables");
        }
        Expression[] operands = new Expression[count];
        double[] weights = new double[count];
        int kept = 0;
        for (int k = 0; k < count; k++) {
            in.startLine();
            operands[kept] = variable(false);
            weights[kept] = in.finite();
            kept += weights[kept] == 0 ? 0 : 1;
            in.endLine();
        }
        return kept == count
                ? Expression.sum(0, weights, operands)
                : Expression.sum(0, Arrays.copyOf(weights, kept), Arrays.copyOf(operands, kept));
    }

    /** Reads a V segment. */
    void readDefinedVariable() {
        int index = in.index("defined variable", named.length);
        if (index < variables || named[index] != null) {
            throw in.error("variable " + index + " is defined twice");
        }
        int count = in.count();
        in.integer();
        in.endLine();
        Expression linear = readLinear(count);
        named[index] = join(read(true), linear);
    }

    List<Expression> definitionsNotAlwaysUsed() {
        List<Expression> found = new ArrayList<>();
        for (int index = variables; index < named.length; index++) {
            Expression node = named[index];
            if (node != null && !alwaysUsed.get(index)) {
                found.add(node);
            }
        }
        return List.copyOf(found);
    }

    /** Adds the result of {@link #readLinear} to an expression, in one sum and in the order of the file. */
    static Expression join(Expression nonlinear, Expression linear) {
        if (linear.isConstant() && linear.constantPart() == 0) {
            return nonlinear;
        } else if (nonlinear.isConstant() && nonlinear.constantPart() == 0) {
            return linear;
        } else if (linear.op() != Op.SUM) {
            return nonlinear.plus(linear);
        }
        Expression[] operands = new Expression[1 + linear.operandCount()];
        double[] weights = new double[operands.length];
        operands[0] = nonlinear;
        weights[0] = 1;
        for (int k = 1; k < operands.length; k++) {
            operands[k] = linear.operand(k - 1);
            weights[k] = linear.weight(k - 1);
        }
        return Expression.sum(linear.constantPart(), weights, operands);
    }

    private void open() {
        long code = in.opcode();
        int arity = Operators.arity(code);
        if (arity == Operators.UNKNOWN) {
            throw in.error("operator o" + code + " is unknown", "Write the model without it, or write the file again.");
        } else if (codes.size() == Limits.NESTING) {
            throw in.error(
                    "operators are nested deeper than the limit of " + Limits.NESTING,
                    "Split the expression with variables of its own.");
        }
        int count = arity == Operators.COUNTED ? operandCount(code) : arity;
        codes.add((int) code);
        conditions += Operators.isConditional((int) code) ? 1 : 0;
        starts.add(size);
        if (code == Operators.PIECEWISE_LINEAR) {
            readPieces(count);
            count = 1;
        }
        ends.add(size + count);
    }

    private int operandCount(long code) {
        in.endLine();
        in.startLine();
        int count = in.count();
        if (count == 0) {
            throw in.error("operator o" + code + " has no operands");
        } else if (count > Limits.ALL_DIFFERENT
                && (code == Operators.ALL_DIFFERENT || code == Operators.NOT_ALL_DIFFERENT)) {
            throw in.error(
                    "alldiff has " + count + " operands, and the limit is " + Limits.ALL_DIFFERENT,
                    "State it with binary variables.");
        }
        return count;
    }

    private void readPieces(int slopes) {
        for (long k = 0; k < 2L * slopes - 1; k++) {
            in.endLine();
            Expression number = leaf(in.letter());
            if (!number.isConstant()) {
                throw in.error("a slope or breakpoint of a piecewise-linear term is not a number");
            } else if (k % 2 == 1 && k > 1 && number.constantPart() < stack[size - 2].constantPart()) {
                throw in.error("the breakpoints of a piecewise-linear term decrease", "Put them in order.");
            }
            push(number);
        }
    }

    private Expression leaf(char letter) {
        return switch (letter) {
            case 'v' -> variable(conditions == 0);
            // An infinite value would count as undefined, but min(x, Infinity) is not.
            case 'n' -> Expression.constant(Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, in.number())));
            case 's' -> Expression.constant(in.integerConstant(Short.BYTES));
            case 'l' -> Expression.constant(in.integerConstant(Integer.BYTES));
            case 'f' -> throw in.error("imported functions are not supported", NlReader.WITHOUT_FUNCTIONS);
            case 'h' -> throw in.error("strings in expressions are not supported", "Use numbers in their place.");
            default -> throw in.error("expected an expression, found " + Messages.quote(String.valueOf(letter)));
        };
    }

    private Expression variable(boolean always) {
        int index = in.index("variable", named.length);
        Expression node = named[index];
        if (node == null) {
            if (index >= variables) {
                throw in.error("defined variable " + index + " is used before its definition");
            }
            node = Expression.variable(index);
            named[index] = node;
        } else if (always && index >= variables) {
            alwaysUsed.set(index);
        }
        return node;
    }

    private void push(Expression node) {
        if (size == stack.length) {
            stack = Arrays.copyOf(stack, 2 * size);
        }
        stack[size++] = node;
    }
}
