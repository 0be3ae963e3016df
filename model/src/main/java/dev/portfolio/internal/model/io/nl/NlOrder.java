package dev.portfolio.internal.model.io.nl;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import java.util.Arrays;
import java.util.List;

/**
 * Where a model's variables and rows stand in its .nl file. The format knows integrality and nonlinearity by position
 * alone, so it dictates their order.
 */
public final class NlOrder {
    /** The blocks of variables, in the order of the file. */
    enum Block {
        BOTH,
        BOTH_INTEGER,
        ROWS,
        ROWS_INTEGER,
        OBJECTIVE,
        OBJECTIVE_INTEGER,
        LINEAR,
        BINARY,
        INTEGER
    }

    private final Block[] blocks;
    private final int[] variables;
    private final int[] positions;
    private final int[] rows;

    NlOrder(Model model, List<SplitBody> bodies, SplitBody objective) {
        boolean[] inRows = nonlinearIn(bodies, model.variableCount());
        boolean[] inObjective = nonlinearIn(List.of(objective), model.variableCount());
        blocks = new Block[model.variableCount()];
        Arrays.setAll(blocks, j -> blockOf(model, j, inRows[j], inObjective[j]));
        variables = sortedBy(
                Arrays.stream(blocks).mapToInt(List.of(Block.values())::indexOf).toArray());
        positions = new int[variables.length];
        for (int position = 0; position < variables.length; position++) {
            positions[variables[position]] = position;
        }
        rows = sortedBy(bodies.stream()
                .mapToInt(body -> body.rest().isConstant() ? 1 : 0)
                .toArray());
    }

    /** Returns the place in the file of one of the model's variables. */
    public int position(int variable) {
        return positions[variable];
    }

    /** Turns a point of the model into one of the file. */
    public double[] toFile(double[] modelPoint) {
        return Arrays.stream(variables).mapToDouble(j -> modelPoint[j]).toArray();
    }

    /** Turns a point of the file into one of the model. */
    public double[] toModel(double[] filePoint) {
        return Arrays.stream(positions).mapToDouble(at -> filePoint[at]).toArray();
    }

    /** Turns a value for each row of the file into one for each of the model. */
    public double[] rowsToModel(double[] fileValues) {
        double[] values = new double[rows.length];
        for (int place = 0; place < rows.length; place++) {
            values[rows[place]] = fileValues[place];
        }
        return values;
    }

    /** Returns the model's variable at each place of the file. */
    int[] variables() {
        return variables;
    }

    /** Returns the model's row at each place of the file. */
    int[] rows() {
        return rows;
    }

    long count(Block... wanted) {
        return Arrays.stream(blocks).filter(List.of(wanted)::contains).count();
    }

    private static boolean[] nonlinearIn(List<SplitBody> bodies, int count) {
        boolean[] nonlinear = new boolean[count];
        for (SplitBody body : bodies) {
            for (int k = 0; k < body.variables().length; k++) {
                if (body.variables()[k] >= count) {
                    throw new InputException("An expression holds a variable of another model. Use this model's own.");
                }
                nonlinear[body.variables()[k]] |= body.nonlinear()[k];
            }
        }
        return nonlinear;
    }

    private static Block blockOf(Model model, int j, boolean inRows, boolean inObjective) {
        boolean integer = model.integer()[j];
        if (inRows && inObjective) {
            return integer ? Block.BOTH_INTEGER : Block.BOTH;
        } else if (inRows) {
            return integer ? Block.ROWS_INTEGER : Block.ROWS;
        } else if (inObjective) {
            return integer ? Block.OBJECTIVE_INTEGER : Block.OBJECTIVE;
        } else if (!integer) {
            return Block.LINEAR;
        }
        return model.lower()[j] == 0 && model.upper()[j] == 1 ? Block.BINARY : Block.INTEGER;
    }

    /** Returns the indices in the order of their keys, and among equal keys in their own. */
    static int[] sortedBy(int[] keys) {
        long[] pairs = new long[keys.length];
        Arrays.setAll(pairs, k -> ((long) keys[k] << Integer.SIZE) | k);
        return Arrays.stream(pairs).sorted().mapToInt(pair -> (int) pair).toArray();
    }
}
