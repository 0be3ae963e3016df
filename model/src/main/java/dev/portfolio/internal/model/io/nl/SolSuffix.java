package dev.portfolio.internal.model.io.nl;

import dev.portfolio.internal.model.io.text.Numbers;

/** The suffixes that may follow the last line of a .sol file. None has a table, which Pyomo and JuMP cannot skip. */
public final class SolSuffix {
    private static final int VARIABLES = 0;
    private static final int OBJECTIVES = 2;
    private static final int PROBLEM = 3;
    private static final int REAL = 4;

    private SolSuffix() {}

    /** Lists zeros too, since Pyomo gives no value to what is not listed. */
    public static String ofVariables(String name, double[] values) {
        StringBuilder out = head(VARIABLES | REAL, values.length, name);
        for (int j = 0; j < values.length; j++) {
            out.append(j).append(' ').append(Numbers.format(values[j])).append('\n');
        }
        return out.toString();
    }

    /** Objectives count from 0. */
    public static String ofObjective(String name, int objective, double value) {
        return head(OBJECTIVES | REAL, 1, name) + (objective + " " + Numbers.format(value) + "\n");
    }

    public static String ofProblem(String name, double value) {
        return head(PROBLEM | REAL, 1, name) + ("0 " + Numbers.format(value) + "\n");
    }

    public static String count(String name, int value) {
        return head(PROBLEM, 1, name) + ("0 " + value + "\n");
    }

    private static StringBuilder head(int kind, int entries, String name) {
        return new StringBuilder("suffix " + kind + " " + entries + " " + (name.length() + 1) + " 0 0\n" + name + "\n");
    }
}
