package dev.portfolio.internal.model.conflict;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Some requirements as a model of their own, without an objective and in only the variables that they mention. */
public final class Submodel {
    private final Model whole;
    private final int[] variables;
    private final int[] rows;
    private final Model model;

    /** @param integral whether integers stay integers */
    public Submodel(Requirements requirements, BitSet part, boolean integral) {
        whole = requirements.model();
        variables = requirements.variablesIn(part).stream().toArray();
        rows = requirements.constraintsIn(part).filter(requirements::isRow).toArray();
        double[] lower = new double[variables.length];
        double[] upper = new double[variables.length];
        boolean[] integer = new boolean[variables.length];
        for (int k = 0; k < variables.length; k++) {
            int j = variables[k];
            lower[k] = part.get(requirements.bound(j, false)) ? whole.lower()[j] : Double.NEGATIVE_INFINITY;
            upper[k] = part.get(requirements.bound(j, true)) ? whole.upper()[j] : Double.POSITIVE_INFINITY;
            integer[k] = integral && whole.integer()[j];
        }
        List<Model.Constraint> constraints = new ArrayList<>();
        List<Model.Complement> complements = new ArrayList<>();
        for (int i : rows) {
            int partner = requirements.partnerOf(i);
            if (partner >= 0) {
                complements.add(new Model.Complement(constraints.size(), place(partner)));
                lower[place(partner)] = whole.lower()[partner];
                upper[place(partner)] = whole.upper()[partner];
            }
            Model.Constraint row = whole.constraints().get(i);
            constraints.add(new Model.Constraint(renamed(requirements.body(i)), row.lower(), row.upper()));
        }
        List<Model.OrderedSet> sets = requirements
                .constraintsIn(part)
                .filter(c -> !requirements.isRow(c))
                .mapToObj(requirements::orderedSet)
                .map(set -> new Model.OrderedSet(
                        set.type(),
                        Arrays.stream(set.members()).map(this::place).toArray()))
                .toList();
        model = new Model(
                lower,
                upper,
                integer,
                constraints,
                Expression.constant(0),
                false,
                sets,
                complements,
                restrict(whole.start()),
                restrict(whole.priorities()),
                List.of(),
                List.of(),
                List.of());
    }

    public Model model() {
        return model;
    }

    /** Returns the whole model's row for one of this. */
    public int row(int i) {
        return rows[i];
    }

    /** Returns the whole model's variable for one of this. */
    public int variable(int k) {
        return variables[k];
    }

    public double[] restrict(double[] point) {
        return Arrays.stream(variables).mapToDouble(j -> point[j]).toArray();
    }

    /** Returns a point of the whole model. The other variables are as near to 0 as their bounds allow. */
    public double[] expand(double[] point) {
        double[] all = new double[whole.variableCount()];
        Arrays.setAll(all, j -> ElasticModel.within(whole, j, 0));
        for (int k = 0; k < variables.length; k++) {
            all[variables[k]] = point[k];
        }
        return all;
    }

    private int place(int variable) {
        return Arrays.binarySearch(variables, variable);
    }

    private Expression renamed(Term body) {
        return body.tape().toExpression(k -> Expression.variable(place(body.variables()[k])));
    }
}
