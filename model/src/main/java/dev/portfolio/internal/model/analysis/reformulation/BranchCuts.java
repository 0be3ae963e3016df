package dev.portfolio.internal.model.analysis.reformulation;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.interval.TapeRanges;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Tape;
import dev.portfolio.internal.model.expression.Term;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where {@code atan2(y, x)} has {@code y = 0} and {@code x <= 0}, the sign of a zero chooses between values that are π or 2π apart.
 * Substituting and simplifying do not keep that sign, so nothing is proven about a model that can get there.
 */
public final class BranchCuts {
    private BranchCuts() {}

    public static boolean areWithinReach(Problem problem) {
        double[] lower = problem.lowerBounds();
        double[] upper = problem.upperBounds();
        return Stream.concat(
                        Stream.of(problem.objective()), problem.rows().stream().map(Row::body))
                .filter(formula -> formula.termCount() > 0)
                .flatMap(formula -> formula.terms().stream())
                .anyMatch(term -> term.tape().jumps() && reachesCut(term, lower, upper));
    }

    private static boolean reachesCut(Term term, double[] lower, double[] upper) {
        Tape tape = term.tape();
        TapeRanges ranges = new TapeRanges();
        ranges.forward(term, lower, upper);
        return IntStream.range(0, tape.size())
                .anyMatch(v -> tape.op(v) == Op.ATAN2
                        && ranges.range(tape.operand(v, 0)).contains(0)
                        && ranges.range(tape.operand(v, 1)).lower() <= 0);
    }
}
