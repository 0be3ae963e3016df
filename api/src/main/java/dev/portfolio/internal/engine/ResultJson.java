package dev.portfolio.internal.engine;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.plan.Prices;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.HdrHistogram.Histogram;

/** The JSON forms of a result and of an event. Numbers have all their digits, and an absent one is null. */
public final class ResultJson {
    /** Rises when a field changes its meaning or goes away. */
    public static final int VERSION = 1;

    private static final JsonFactory FACTORY = new JsonFactory().disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
    private static final double MICROS_PER_MILLI = 1000;

    private final JsonGenerator json;

    private ResultJson(JsonGenerator json) {
        this.json = json;
    }

    /** Writes a result, with the solution under the model's names. The writer is flushed and stays open. */
    public static void write(Result result, String modelName, Model model, Writer out) throws IOException {
        write(result, modelName, Optional.of(model), out);
    }

    /** Like the other {@code write}. The model is absent if the run ended before it had been read. */
    public static void write(Result result, String modelName, Optional<Model> model, Writer out) throws IOException {
        try (JsonGenerator json = FACTORY.createGenerator(out).useDefaultPrettyPrinter()) {
            new ResultJson(json).result(result, modelName, model);
            json.writeRaw('\n');
        }
    }

    /** Returns an event as one line, without a point and without a line end. */
    public static String line(Event event) {
        StringWriter out = new StringWriter();
        try (JsonGenerator json = FACTORY.createGenerator(out)) {
            json.writeStartObject();
            new ResultJson(json).event(event);
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toString();
    }

    private void event(Event event) throws IOException {
        if (event instanceof Event.Improved improved) {
            head("incumbent", event);
            json.writeNumberField("objective", improved.incumbent().objective());
            json.writeStringField("heuristic", improved.incumbent().heuristic());
            seconds("work", improved.incumbent().work());
        } else if (event instanceof Event.Bound bound) {
            head("bound", event);
            number(
                    "bound",
                    DoubleStream.of(bound.value()).filter(Double::isFinite).findFirst());
        } else if (event instanceof Event.Remark remark) {
            head("remark", event);
            json.writeStringField("text", remark.text());
        } else if (event instanceof Event.WorkerLost lost) {
            head("worker-lost", event);
            json.writeNumberField("worker", lost.worker());
            json.writeStringField("cause", lost.cause());
        } else if (event instanceof Event.Retired retired) {
            head("retired", event);
            json.writeStringField("heuristic", retired.heuristic());
            json.writeStringField("cause", retired.cause());
        } else if (event instanceof Event.Finished finished) {
            head("finished", event);
            verdict(finished.result());
        }
    }

    private void head(String name, Event event) throws IOException {
        json.writeStringField("event", name);
        seconds("seconds", event.seconds());
    }

    private void result(Result result, String modelName, Optional<Model> model) throws IOException {
        json.writeStartObject();
        json.writeNumberField("version", VERSION);
        json.writeStringField("model", modelName);
        json.writeStringField(
                "sense", model.map(known -> known.maximises() ? "max" : "min").orElse(null));
        verdict(result);
        seconds("seconds", result.seconds());
        seconds("work", result.work());
        json.writeBooleanField("repeatable", result.repeatable());
        if (result.provenance().isPresent()) {
            provenance(result.provenance().get());
        }
        planning(result.planning());
        json.writeNumberField("workers", result.workers());
        json.writeNumberField("workersLost", result.workersLost());
        json.writeNumberField("peakWorkerBytes", result.peakWorkerBytes());
        objects("incumbents", result.trace(), this::improvement);
        objects("heuristics", result.heuristics(), this::statistics);
        json.writeObjectFieldStart("latencyMillis");
        for (Latency kind : Latency.values()) {
            Histogram histogram = result.latencies().get(kind);
            if (histogram != null && histogram.getTotalCount() > 0) {
                percentiles(kind, histogram);
            }
        }
        json.writeEndObject();
        if (result.pool().isEmpty()) {
            json.writeNullField("solution");
        } else {
            solution(result.pool().get(0), model.orElseThrow());
        }
        prices(result, model);
        objects("alternatives", result.pool().stream().skip(1).toList(), other -> {
            json.writeNumberField("objective", other.objective());
            solution(other, model.orElseThrow());
        });
        json.writeEndObject();
    }

    private void provenance(Provenance run) throws IOException {
        json.writeStringField("release", run.release());
        json.writeStringField("date", run.date().toString());
        json.writeStringField("modelSha256", run.modelSha256().isEmpty() ? null : run.modelSha256());
        json.writeNumberField("seed", run.seed());
        json.writeObjectFieldStart("settings");
        for (Map.Entry<String, String> setting : new TreeMap<>(run.settings().values()).entrySet()) {
            json.writeStringField(setting.getKey(), setting.getValue());
        }
        json.writeEndObject();
    }

    private void planning(Planning planning) throws IOException {
        if (planning.changes() != null) {
            json.writeNumberField("changes", planning.changes());
        }
        if (planning.restricted()) {
            json.writeBooleanField("restricted", true);
        }
        if (!planning.goals().isEmpty()) {
            objects("goals", planning.goals(), goal -> {
                json.writeNumberField("objno", goal.objno());
                json.writeNumberField("value", goal.value());
                json.writeBooleanField("proven", goal.proven());
            });
        }
        if (planning.pool() != null) {
            json.writeStringField("poolStatus", planning.pool().label());
        }
        if (!planning.notes().isEmpty()) {
            json.writeFieldName("notes");
            json.writeArray(
                    planning.notes().toArray(String[]::new), 0, planning.notes().size());
        }
    }

    private void prices(Result result, Optional<Model> model) throws IOException {
        Optional<Prices> prices = result.prices();
        numbers("duals", prices.map(Prices::duals));
        numbers("reducedCosts", prices.map(Prices::reducedCosts));
        if (prices.isPresent()) {
            json.writeArrayFieldStart("rowNames");
            for (int i = 0; i < prices.get().duals().length; i++) {
                json.writeString(model.orElseThrow().rowName(i));
            }
            json.writeEndArray();
        } else if (!result.pool().isEmpty()) {
            json.writeStringField("whyNoDuals", result.whyNoPrices());
        }
    }

    private void numbers(String name, Optional<double[]> values) throws IOException {
        json.writeFieldName(name);
        if (values.isPresent()) {
            json.writeArray(values.get(), 0, values.get().length);
        } else {
            json.writeNull();
        }
    }

    private void verdict(Result result) throws IOException {
        json.writeStringField("status", result.status().label());
        json.writeStringField("reason", result.reason().label());
        if (!result.detail().isEmpty()) {
            json.writeStringField("detail", result.detail());
        }
        number(
                "objective",
                result.pool().stream().mapToDouble(Incumbent::objective).findFirst());
        number("bound", result.bound());
        number("gap", result.gap());
    }

    private void improvement(Result.Improvement improvement) throws IOException {
        seconds("seconds", improvement.seconds());
        json.writeNumberField("objective", improvement.objective());
        json.writeStringField("heuristic", improvement.heuristic());
        seconds("work", improvement.work());
    }

    private void statistics(Result.HeuristicStatistics heuristic) throws IOException {
        json.writeStringField("name", heuristic.name());
        json.writeStringField("state", heuristic.state().label());
        json.writeNumberField("slices", heuristic.slices());
        seconds("seconds", heuristic.seconds());
        json.writeNumberField("found", heuristic.found());
        json.writeNumberField("improved", heuristic.improved());
        json.writeNumberField("refused", heuristic.refused());
        json.writeNumberField("solves", heuristic.solves());
        json.writeNumberField("duplicates", heuristic.duplicates());
        if (!heuristic.note().isEmpty()) {
            json.writeStringField("note", heuristic.note());
        }
    }

    private void percentiles(Latency kind, Histogram micros) throws IOException {
        json.writeObjectFieldStart(kind.label());
        json.writeNumberField("count", micros.getTotalCount());
        for (int percentile : new int[] {50, 90, 99}) {
            json.writeNumberField("p" + percentile, micros.getValueAtPercentile(percentile) / MICROS_PER_MILLI);
        }
        json.writeNumberField("max", micros.getMaxValue() / MICROS_PER_MILLI);
        ByteBuffer encoded = ByteBuffer.allocate(micros.getNeededByteBufferCapacity());
        int length = micros.copy().encodeIntoCompressedByteBuffer(encoded);
        json.writeFieldName("histogram");
        json.writeBinary(encoded.array(), 0, length);
        json.writeEndObject();
    }

    private void solution(Incumbent solution, Model model) throws IOException {
        json.writeObjectFieldStart("solution");
        for (int j = 0; j < solution.point().length; j++) {
            json.writeNumberField(model.variableName(j), solution.point()[j]);
        }
        json.writeEndObject();
    }

    private void seconds(String name, double seconds) throws IOException {
        json.writeNumberField(name, Math.rint(seconds * 1000) / 1000);
    }

    private void number(String name, OptionalDouble value) throws IOException {
        if (value.isPresent()) {
            json.writeNumberField(name, value.getAsDouble());
        } else {
            json.writeNullField(name);
        }
    }

    private <T> void objects(String name, List<T> items, Fields<T> fields) throws IOException {
        json.writeArrayFieldStart(name);
        for (T item : items) {
            json.writeStartObject();
            fields.write(item);
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private interface Fields<T> {
        void write(T item) throws IOException;
    }
}
