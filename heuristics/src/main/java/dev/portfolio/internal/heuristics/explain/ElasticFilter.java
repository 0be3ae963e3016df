package dev.portfolio.internal.heuristics.explain;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.conflict.ElasticModel;
import dev.portfolio.internal.model.conflict.Requirements;
import dev.portfolio.internal.model.conflict.Submodel;
import dev.portfolio.internal.model.conflict.Suspects;
import dev.portfolio.internal.model.plan.PricedPlan;
import dev.portfolio.internal.model.plan.Prices;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.duals.Pricer;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;

/**
 * Minimises the violation of the rows without integrality. If some is left, the rows and bounds that have a multiplier
 * are all that holds it up, and on a convex problem they conflict (Chinneck and Dravnieks, "Locating minimal infeasible
 * constraint sets in linear programs", 1991).
 */
final class ElasticFilter {
    /** A unit of violation costs 1, so a multiplier below this is noise. */
    private static final double NOISE = 1e-8;

    private ElasticFilter() {}

    static Optional<Suspects> find(Requirements requirements, BitSet part, NlpSolver nlp, Deadline deadline) {
        Submodel submodel = new Submodel(requirements, part, false);
        ElasticModel elastic = new ElasticModel(submodel.model());
        Model model = elastic.model();
        return Pricer.price(model, elastic.lift(submodel.model().start()), nlp, deadline)
                .filter(least -> new Checker(model).check(least.point()).objective() > Tolerance.FEASIBILITY)
                .flatMap(least -> suspects(requirements, submodel, least));
    }

    private static Optional<Suspects> suspects(Requirements requirements, Submodel submodel, PricedPlan least) {
        Prices prices = least.prices();
        BitSet suspects = new BitSet();
        for (int i = 0; i < prices.duals().length; i++) {
            suspects.set(submodel.row(i), Math.abs(prices.duals()[i]) > NOISE);
        }
        for (int k = 0; k < submodel.model().variableCount(); k++) {
            double cost = prices.reducedCosts()[k];
            suspects.set(requirements.bound(submodel.variable(k), cost < 0), Math.abs(cost) > NOISE);
        }
        double[] point = submodel.expand(least.point());
        return requirements
                .constraintsIn(suspects)
                .boxed()
                .max(Comparator.comparingDouble(i -> requirements.violation(i, point)))
                .map(centre -> new Suspects(suspects, centre));
    }
}
