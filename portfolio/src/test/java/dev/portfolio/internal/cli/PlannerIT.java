package dev.portfolio.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.NlWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Prices and explanations, through the launcher. */
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PlannerIT {
    @TempDir
    Path folder;

    @Test
    void everyFileHasTheCleanPlanAndItsPrices() throws Exception {
        saveDispatch(60);
        try (Launched run = Launched.portfolio(
                folder, "run plan.nl --cores 1 --json r.json --csv x.csv --rows rows.csv --report r.html")) {
            run.exitsWith(0);
        }
        assertThat(folder.resolve("plan.sol"))
                .content()
                .contains(
                        "objective 2405;\nbound ",
                        "\n80\n0\n40\n20\n1\nobjno 0 0\n",
                        "\nrc\n",
                        "\nbestbound\n",
                        "\nrelmipgap\n");
        assertThat(json("r.json").get("duals")).map(JsonNode::asDouble).containsExactly(80.0, 0.0);
        assertThat(json("r.json").get("reducedCosts")).map(JsonNode::asDouble).containsExactly(0.0, 0.0, 5.0);
        assertThat(folder.resolve("x.csv")).hasContent("name,value\np,40\nq,20\non,1\n");
        assertThat(folder.resolve("rows.csv")).content().contains("demand,60,60,60,0,80", "capacity,,-10,0,10,0");
        assertThat(folder.resolve("r.html")).content().contains("<td>demand</td>", "Dual");
    }

    @Test
    void aRunWithoutAPlanPointsToExplainWhichNamesTheConflict() throws Exception {
        saveDispatch(115);
        try (Launched run = Launched.portfolio(folder, "run plan.nl --cores 1")) {
            assertThat(run.exitsWith(1).lines()).anyMatch(line -> line.endsWith("portfolio explain plan.nl"));
        }
        try (Launched explain = Launched.portfolio(folder, "explain plan.nl --json why.json")) {
            assertThat(explain.exitsWith(0).lines()).anyMatch(line -> line.contains("proven, and minimal"));
        }
        JsonNode why = json("why.json");
        assertThat(why.at("/conflict/rows")).map(JsonNode::asText).containsExactly("demand", "capacity");
        assertThat(why.at("/conflict/bounds")).map(JsonNode::asText).containsExactly("q", "on");
        assertThat(why.at("/conflict/minimal").asBoolean()).isTrue();
        assertThat(why.at("/leastViolation/total").asDouble()).isEqualTo(15);
    }

    @Test
    void explainRefusesToReplaceItsModel() throws Exception {
        saveDispatch(115);
        try (Launched explain = Launched.portfolio(folder, "explain plan.nl --json plan.row")) {
            assertThat(explain.exitsWith(2).errors()).contains("would replace");
        }
    }

    private void saveDispatch(double demand) {
        ModelBuilder model = new ModelBuilder();
        Expression p = model.continuous("p", 0, 100);
        Expression q = model.continuous("q", 0, 50);
        Expression on = model.binary("on");
        model.equal("demand", p.plus(q), demand).atMost("capacity", p.minus(on.times(50)), 0);
        new NlWriter(model.minimise(p.pow(2).plus(q.pow(2).times(2)).plus(on.times(5)))
                        .build())
                .save(folder.resolve("plan.nl"));
    }

    private JsonNode json(String name) throws Exception {
        return new ObjectMapper().readTree(folder.resolve(name).toFile());
    }
}
