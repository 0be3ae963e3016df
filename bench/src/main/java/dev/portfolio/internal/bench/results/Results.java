package dev.portfolio.internal.bench.results;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.model.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The runs of a campaign. They are stored in two forms that open with the same header: the journal, in which each
 * later line is a run, and {@code results.json}, which has them in its field {@code runs}.
 */
public record Results(Machine machine, List<RecordedRun> runs) {
    public static final int VERSION = 1;
    public static final String FILE = "results.json";

    /** Every field is required, and unknown fields are passed over. */
    public static final ObjectMapper JSON = mapper();

    private static final String FORMAT = "portfolio-bench";

    /** Reads either form, or from a campaign's folder its journal. */
    public static Results read(Path path) {
        Path file = Files.isDirectory(path) ? path.resolve(Journal.FILE) : path;
        if (!Files.isRegularFile(file)) {
            throw new InputException(
                    "There are no results at " + path + ". Name a folder that \"portfolio bench --out\" wrote.");
        }
        try {
            byte[] bytes = Files.readAllBytes(file);
            return parse(bytes, file.toString().endsWith(".jsonl") ? wholeLines(bytes) : bytes.length, file);
        } catch (IOException e) {
            throw new InputException("Cannot read " + file + " (" + e + "). Check its permissions.", e);
        }
    }

    public static ObjectNode header(Machine machine) {
        return JSON.createObjectNode()
                .put("format", FORMAT)
                .put("version", VERSION)
                .putPOJO("machine", machine);
    }

    /** Returns the length without a last line that was cut short. */
    static int wholeLines(byte[] bytes) {
        int length = bytes.length;
        while (length > 0 && bytes[length - 1] != '\n') {
            length--;
        }
        return length;
    }

    static Results parse(byte[] bytes, int length, Path file) throws IOException {
        List<RecordedRun> runs = new ArrayList<>();
        try (MappingIterator<JsonNode> values = JSON.readerFor(JsonNode.class).readValues(bytes, 0, length)) {
            JsonNode header = values.hasNextValue() ? values.nextValue() : JSON.missingNode();
            checkFormat(header, file);
            for (JsonNode run : header.path("runs")) {
                runs.add(parseRun(run));
            }
            while (values.hasNextValue()) {
                runs.add(parseRun(values.nextValue()));
            }
            return new Results(JSON.treeToValue(header.required("machine"), Machine.class), runs);
        } catch (InputException e) {
            throw e;
        } catch (JsonProcessingException | IllegalArgumentException e) {
            throw new InputException(
                    file + " is damaged after " + runs.size() + " runs, or holds no benchmark results. "
                            + "Delete the damaged line, and that run is made again.",
                    e);
        }
    }

    private static RecordedRun parseRun(JsonNode node) throws JsonProcessingException {
        for (String field : List.of("model", "digest", "configuration", "measurement")) {
            if (!node.hasNonNull(field)) {
                throw new IllegalArgumentException("A run has no " + field + ".");
            }
        }
        RecordedRun run = JSON.treeToValue(node, RecordedRun.class);
        run.measurement().latencies().values().forEach(StoredLatencies::decode);
        return run;
    }

    private static void checkFormat(JsonNode header, Path file) {
        if (!header.path("format").asText().equals(FORMAT)) {
            throw new InputException(
                    file + " holds no benchmark results. Name a campaign's folder, or its " + FILE + ".");
        }
        if (header.path("version").asInt() != VERSION) {
            throw new InputException(file + " has format version " + header.path("version")
                    + ", and this Portfolio reads version " + VERSION + ". Use the release that wrote it.");
        }
    }

    private static ObjectMapper mapper() {
        return JsonMapper.builder()
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
                .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
                .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
                .build();
    }
}
