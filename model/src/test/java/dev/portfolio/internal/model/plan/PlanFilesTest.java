package dev.portfolio.internal.model.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.PointFiles;
import dev.portfolio.internal.model.io.SolFile;
import dev.portfolio.internal.model.io.solution.PlanCsv;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PlanFilesTest {
    private final Model model = model();
    private final double[] point = {40, 20};
    private final Optional<Prices> prices = Optional.of(new Prices(new double[] {80, 0}, new double[] {0, -1.5}));

    @Test
    void rowsShowTheirActivitySlackAndDual() {
        assertThat(PlanCsv.rows(RowState.of(model, point, prices)).lines())
                .containsExactly(
                        "name,lower,activity,upper,slack,dual", "demand,60,60,60,0,80", "\"cap[1,2]\",,40,70,30,0");
    }

    @Test
    void anUnknownDualIsAnEmptyFieldAndAViolationIsANegativeSlack() {
        assertThat(PlanCsv.rows(RowState.of(model, new double[] {40, 5}, Optional.empty())))
                .contains("demand,60,45,60,-15,\r\n");
    }

    @Test
    void aSolWithPricesIsStillAStart() {
        String sol = SolFile.text(model, "done", 0, Optional.of(point), prices);
        assertThat(sol).contains("\n2\n2\n2\n2\n80\n0\n40\n20\nobjno 0 0\nsuffix 4 2 3 0 0\nrc\n0 0\n1 -1.5\n");
        assertThat(PointFiles.parse("x.sol", sol.getBytes(UTF_8), model).values())
                .containsExactly(point);
    }

    @Test
    void theTableOfVariablesIsAStart() {
        byte[] table = PlanCsv.variables(model, point).getBytes(UTF_8);
        assertThat(PointFiles.parse("x.csv", table, model).values()).containsExactly(point);
    }

    private static Model model() {
        ModelBuilder builder = new ModelBuilder();
        Expression p = builder.continuous("p", 0, 100);
        Expression q = builder.continuous("q", 0, 100);
        return builder.equal("demand", p.plus(q), 60).atMost("cap[1,2]", p, 70).build();
    }
}
