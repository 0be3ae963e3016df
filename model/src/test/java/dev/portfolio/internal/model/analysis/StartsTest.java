package dev.portfolio.internal.model.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.expression.Expression;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StartsTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void voltagesStartOnTheirRingsAndInPhaseWithTheReference(int heldAxis) {
        ModelBuilder model = new ModelBuilder();
        for (int bus = 0; bus < 3; bus++) {
            Expression square = Expression.constant(0);
            for (int axis = 0; axis < 2; axis++) {
                double reach = bus == 1 && axis == heldAxis ? 0 : 1.1;
                square = square.plus(
                        model.continuous("v" + bus + axis, -reach, reach).pow(2));
            }
            model.atMost("least" + bus, square.times(-1), -0.81);
        }
        Problem problem = Reformulation.asProblem(model.build());
        double[] start = Starts.central(problem);
        for (int j = 0; j < start.length; j++) {
            assertThat(start[j]).isCloseTo(j % 2 == heldAxis ? 0 : 1, within(1e-9));
        }
    }
}
