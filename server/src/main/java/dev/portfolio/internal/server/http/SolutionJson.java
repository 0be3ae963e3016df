package dev.portfolio.internal.server.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.ResultJson;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.plan.Prices;
import dev.portfolio.internal.model.plan.RowState;
import dev.portfolio.internal.server.messages.JsonText;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobStore.Found;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A stored solution as openapi.json describes it. The fields of the prices are those of {@code portfolio run --json}. */
final class SolutionJson {
    private SolutionJson() {}

    static ObjectNode of(JobSnapshot job, Model model, @Nullable Found found) {
        ObjectNode json = JobJson.incumbent(job, found == null ? null : found.incumbent())
                .put("id", job.id())
                .put("status", JobResults.status(job, found));
        ArrayNode variables = json.putArray("variables");
        for (int j = 0; found != null && j < found.point().length; j++) {
            variables.addObject().put("name", model.variableName(j)).put("value", found.point()[j]);
        }
        json.putNull("duals").putNull("reducedCosts");
        if (found != null) {
            found.prices()
                    .ifPresentOrElse(
                            prices -> addPrices(json, model, prices),
                            () -> json.put("whyNoDuals", found.whyNoPrices()));
        }
        return json;
    }

    /** Where both have a field, the solution's own stays, but for {@code work}, which is the whole job's. A job that has not ended has no reason. */
    static void addResult(ObjectNode json, JobSnapshot job, Model model, Result result) {
        StringWriter text = new StringWriter();
        try {
            ResultJson.write(result, job.spec().name(), model, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (!job.hasEnded()) {
            json.putNull("reason");
        }
        json.remove("work");
        JsonText.parse(text.toString())
                .properties()
                .forEach(field -> json.putIfAbsent(field.getKey(), field.getValue()));
        json.put("totalSeconds", result.seconds());
        job.facts().warnings().forEach(json.putArray("warnings")::add);
    }

    static void addRows(ObjectNode json, List<RowState> states) {
        ArrayNode rows = json.putArray("rows");
        for (RowState row : states) {
            rows.addObject()
                    .put("name", row.name())
                    .put("lower", finite(row.lower()))
                    .put("activity", finite(row.activity()))
                    .put("upper", finite(row.upper()))
                    .put("slack", finite(row.slack()))
                    .put("dual", finite(row.dual().orElse(Double.NaN)));
        }
    }

    private static void addPrices(ObjectNode json, Model model, Prices prices) {
        Arrays.stream(prices.duals()).forEach(json.putArray("duals")::add);
        Arrays.stream(prices.reducedCosts()).forEach(json.putArray("reducedCosts")::add);
        IntStream.range(0, prices.duals().length).mapToObj(model::rowName).forEach(json.putArray("rowNames")::add);
    }

    private static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
