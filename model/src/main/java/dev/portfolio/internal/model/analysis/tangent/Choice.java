package dev.portfolio.internal.model.analysis.tangent;

import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import java.util.ArrayList;
import java.util.List;

/** Binaries that pick one of a few options, such as the size of a pipe, together with the variables whose values follow from it. */
final class Choice {
    /** For each option, a linear formula in the binaries that is 1 if it is picked, and else 0. They add up to 1. */
    final List<Formula> indicators = new ArrayList<>();

    /** The binaries, and then the variables that follow. */
    final List<Integer> variables = new ArrayList<>();

    /** For each of those variables, its value under each option. */
    final List<double[]> values = new ArrayList<>();

    final int binaries;

    private Choice(int[] members, int options) {
        binaries = members.length;
        for (int j : members) {
            add(j, new double[options]);
        }
    }

    /** One of the binaries is 1, or none if that is allowed. */
    static Choice oneOf(int[] members, boolean orNone) {
        Choice choice = new Choice(members, members.length + (orNone ? 1 : 0));
        FormulaBuilder none = Formula.builder().constant(1);
        for (int k = 0; k < members.length; k++) {
            choice.values.get(k)[k] = 1;
            choice.indicators.add(Formula.builder().linear(1, members[k]).build());
            none.linear(-1, members[k]);
        }
        if (orNone) {
            choice.indicators.add(none.build());
        }
        return choice;
    }

    /** Each of the binaries can be 1 only if the one before it is. Option {@code k} takes the first {@code k}. */
    static Choice steps(int[] members) {
        Choice choice = new Choice(members, members.length + 1);
        for (int k = 0; k <= members.length; k++) {
            FormulaBuilder indicator =
                    k == 0 ? Formula.builder().constant(1) : Formula.builder().linear(1, members[k - 1]);
            choice.indicators.add((k < members.length ? indicator.linear(-1, members[k]) : indicator).build());
            for (int taken = 0; taken < k; taken++) {
                choice.values.get(taken)[k] = 1;
            }
        }
        return choice;
    }

    int options() {
        return indicators.size();
    }

    void add(int variable, double[] valueByOption) {
        variables.add(variable);
        values.add(valueByOption);
    }

    void write(int option, double[] x) {
        for (int k = 0; k < variables.size(); k++) {
            x[variables.get(k)] = values.get(k)[option];
        }
    }

    /** Undoes {@link #write}. */
    void restore(double[] from, double[] x) {
        variables.forEach(j -> x[j] = from[j]);
    }
}
