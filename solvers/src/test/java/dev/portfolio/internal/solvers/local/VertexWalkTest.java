package dev.portfolio.internal.solvers.local;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Indicators;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.solvers.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class VertexWalkTest {
    private static final int READINGS = 30;

    enum Waiver {
        BIG_M,
        PRODUCT,
        COMPLEMENTARY_SLACK
    }

    /** Fits a line within a band to readings of which every fifth is far off. */
    @ParameterizedTest
    @EnumSource
    void findsTheOutliersHoweverTheyAreWaived(Waiver waiver) {
        ModelBuilder model = new ModelBuilder();
        double far = Double.POSITIVE_INFINITY;
        List<Expression> outliers = IntStream.range(0, READINGS)
                .mapToObj(i -> model.binary("outlier" + i))
                .toList();
        Expression slope = model.continuous("slope", -far, far);
        Expression offset = model.continuous("offset", -far, far);
        for (int i = 0; i < READINGS; i++) {
            Expression error = slope.times(1000 + i).plus(offset).plus(-3 * i - (i % 5 == 0 ? 20 + i * i % 7 : 0));
            Expression outlier = outliers.get(i);
            Expression kept = outlier.times(-1).plus(1);
            List<Expression> excesses =
                    new ArrayList<>(List.of(error.plus(-0.5), error.times(-1).plus(-0.5)));
            switch (waiver) {
                case BIG_M -> excesses.replaceAll(excess -> excess.minus(outlier.times(1e4)));
                case PRODUCT -> excesses.replaceAll(kept::times);
                case COMPLEMENTARY_SLACK -> {
                    Expression slack = model.continuous("slack" + i, 0, far);
                    model.equal("either" + i, slack.times(kept), 0);
                    excesses.replaceAll(excess -> excess.minus(slack));
                }
            }
            model.atMost("above" + i, excesses.get(0), 0).atMost("below" + i, excesses.get(1), 0);
        }
        Problem problem =
                Reformulation.asProblem(model.minimise(Expression.sum(outliers)).build());
        Indicators indicators = Indicators.of(new Structure(problem)).orElseThrow();
        double[] point = new VertexWalk(problem, indicators, new SplittableRandom(1))
                .search(Optional.empty(), Deadline.after(0.05))
                .orElseThrow();
        assertThat(IntStream.range(0, READINGS).filter(i -> point[i] == 1)).containsExactly(0, 5, 10, 15, 20, 25);
    }
}
