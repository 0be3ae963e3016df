package dev.portfolio.internal.model.conflict;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.expression.Formula;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * Propagates bounds until a row fails, and then walks back through the deductions to the rows and the model's own
 * bounds that the failure rests on (Achterberg, "Conflict analysis in mixed integer programming", 2007).
 */
public final class PropagationReasons {
    /** A row has moved one bound of a variable. */
    private record Deduction(int row, int variable, boolean upper) {}

    private final Problem problem;
    private final Propagator propagator;
    private final double[] lower;
    private final double[] upper;
    private final List<Deduction> deductions = new ArrayList<>();

    /** The bounds whose origin is still to be found: bit {@code 2j} for a lower one, and the next for an upper one. */
    private final BitSet open = new BitSet();

    private int changesSeen;

    private PropagationReasons(Problem problem) {
        this.problem = problem;
        propagator = new Propagator(problem);
        lower = propagator.lowerBounds();
        upper = propagator.upperBounds();
    }

    public static Optional<Suspects> find(Requirements requirements, BitSet part) {
        Submodel submodel = new Submodel(requirements, part, true);
        PropagationReasons reasons = new PropagationReasons(Reformulation.asProblem(submodel.model()));
        if (reasons.propagator.propagate(reasons::record) || reasons.propagator.conflictRow() < 0) {
            return Optional.empty();
        }
        BitSet suspects = new BitSet();
        reasons.rowsBehindFailure().stream().map(submodel::row).forEach(suspects::set);
        reasons.open.stream()
                .forEach(bit -> suspects.set(requirements.bound(submodel.variable(bit / 2), bit % 2 == 1)));
        suspects.and(part);
        return Optional.of(new Suspects(suspects, submodel.row(reasons.propagator.conflictRow())));
    }

    private void record(int row) {
        for (; changesSeen < propagator.mark(); changesSeen++) {
            int j = propagator.changedVariable(changesSeen);
            if (propagator.lower(j) != lower[j]) {
                lower[j] = propagator.lower(j);
                deductions.add(new Deduction(row, j, false));
            }
            if (propagator.upper(j) != upper[j]) {
                upper[j] = propagator.upper(j);
                deductions.add(new Deduction(row, j, true));
            }
        }
    }

    private BitSet rowsBehindFailure() {
        BitSet rows = new BitSet();
        rows.set(propagator.conflictRow());
        Row failed = problem.rows().get(propagator.conflictRow());
        boolean tooLow = propagator.most(failed.body()) < failed.lower();
        boolean tooHigh = propagator.least(failed.body()) > failed.upper();
        needExtremes(failed.body(), tooHigh || !tooLow, !tooHigh, -1);
        for (int d = deductions.size() - 1; d >= 0; d--) {
            Deduction deduction = deductions.get(d);
            int bit = 2 * deduction.variable() + (deduction.upper() ? 1 : 0);
            if (open.get(bit)) {
                open.clear(bit);
                rows.set(deduction.row());
                Formula body = problem.rows().get(deduction.row()).body();
                boolean fromUpperLimit = deduction.upper() == (body.linear(body.positionOf(deduction.variable())) > 0);
                needExtremes(body, fromUpperLimit, !fromUpperLimit, deduction.variable());
            }
        }
        return rows;
    }

    /** Opens the bounds that give a body its least or its most value, but for one variable. A nonlinear body needs all. */
    private void needExtremes(Formula body, boolean least, boolean most, int except) {
        for (int k = 0; k < body.size(); k++) {
            int j = body.variable(k);
            int lowering = 2 * j + (body.linear(k) > 0 ? 0 : 1);
            if (!body.isLinear() || (least && j != except)) {
                open.set(lowering);
            }
            if (!body.isLinear() || (most && j != except)) {
                open.set(lowering ^ 1);
            }
        }
    }
}
