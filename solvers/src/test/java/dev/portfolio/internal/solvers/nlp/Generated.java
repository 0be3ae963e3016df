package dev.portfolio.internal.solvers.nlp;

import static dev.portfolio.internal.model.expression.Expression.variable;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.expression.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** NLPs of any size. */
final class Generated {
    private Generated() {}

    /** Heats a block so that its temperatures, which obey a nonlinear diffusion law, come close to a wave. */
    static Problem grid(int width, int height, int depth) {
        int cells = width * height * depth;
        int[] sizes = {width, height, depth};
        List<Row> rows = new ArrayList<>();
        FormulaBuilder objective = Formula.builder();
        for (int cell = 0; cell < cells; cell++) {
            FormulaBuilder law = Formula.builder()
                    .linear(depth > 1 ? 6 : 4, cell)
                    .linear(-1, cells + cell)
                    .product(0.1, cell, cell);
            int stride = 1;
            for (int size : sizes) {
                int place = cell / stride % size;
                if (place > 0) {
                    law.linear(-1, cell - stride);
                }
                if (place < size - 1) {
                    law.linear(-1, cell + stride);
                }
                stride *= size;
            }
            rows.add(Row.equal(law.build(), 0));
            objective
                    .product(1, cell, cell)
                    .linear(-2 * Math.sin(0.3 * (cell % width)), cell)
                    .product(0.1, cells + cell, cells + cell);
        }
        return Problem.EMPTY
                .withVariables(2 * cells, -0.5, 0.5, false)
                .withRows(rows)
                .minimising(objective.build());
    }

    /** Meets a demand at each node of a ring with chords, where flows follow the sines of differences of angles. */
    static Problem network(int nodes) {
        SplittableRandom random = new SplittableRandom(nodes);
        List<FormulaBuilder> balances = new ArrayList<>();
        FormulaBuilder cost = Formula.builder();
        for (int node = 0; node < nodes; node++) {
            balances.add(Formula.builder().linear(1, nodes + node));
            cost.linear(random.nextDouble(1, 9), nodes + node).product(0.1, nodes + node, nodes + node);
        }
        for (int arc = 0; arc < 3 * nodes / 2; arc++) {
            int from = arc % nodes;
            int to = (from + (arc < nodes ? 1 : random.nextInt(2, 40))) % nodes;
            Expression flow = Expression.of(Op.SIN, variable(from).minus(variable(to)));
            balances.get(from).add(-2, flow);
            balances.get(to).add(2, flow);
        }
        return Problem.EMPTY
                .withVariables(nodes, -0.5, 0.5, false)
                .withVariables(nodes, 0, 3, false)
                .withRows(balances.stream()
                        .map(balance -> Row.equal(balance.build(), 1))
                        .toList())
                .minimising(cost.build());
    }

    /** The LP of serving customers from sites: each site has a dense row, its capacity, and a dense column, its opening. */
    static Problem location(int sites, int customers) {
        SplittableRandom random = new SplittableRandom(sites);
        List<Row> rows = new ArrayList<>();
        List<FormulaBuilder> loads = new ArrayList<>();
        FormulaBuilder cost = Formula.builder();
        for (int site = 0; site < sites; site++) {
            loads.add(Formula.builder().linear(-3.0 * customers / sites, site));
            cost.linear(random.nextDouble(1, 2) * customers, site);
        }
        for (int customer = 0; customer < customers; customer++) {
            FormulaBuilder served = Formula.builder();
            for (int site = 0; site < sites; site++) {
                int share = sites * (1 + customer) + site;
                served.linear(1, share);
                loads.get(site).linear(1, share);
                cost.linear(random.nextDouble(1, 50), share);
                rows.add(Row.atMost(
                        Formula.builder().linear(1, share).linear(-1, site).build(), 0));
            }
            rows.add(Row.equal(served.build(), 1));
        }
        loads.forEach(load -> rows.add(Row.atMost(load.build(), 0)));
        return Problem.EMPTY
                .withVariables(sites * (1 + customers), 0, 1, false)
                .withRows(rows)
                .minimising(cost.build());
    }
}
