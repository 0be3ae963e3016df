package dev.portfolio.internal.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class OpenApiTest {
    private final JsonNode description;

    OpenApiTest() throws IOException {
        try (InputStream in = getClass().getResourceAsStream("/dev/portfolio/internal/server/web/openapi.json")) {
            description = new ObjectMapper().readTree(in);
        }
    }

    @Test
    void describesExactlyTheRoutesThatAreServed() {
        List<String> described = new ArrayList<>();
        description
                .path("paths")
                .properties()
                .forEach(path -> path.getValue().properties().stream()
                        .filter(entry -> entry.getValue().has("responses"))
                        .forEach(
                                entry -> described.add(entry.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey())));
        assertThat(Api.ROUTES)
                .map(route -> route.method().name() + " " + route.path())
                .containsExactlyInAnyOrderElementsOf(described);
    }

    @Test
    void describesExactlyTheFieldsThatASubmissionMayHave() {
        assertThat(description.at("/components/schemas/Submission/properties").fieldNames())
                .toIterable()
                .containsExactlyInAnyOrderElementsOf(SubmissionReader.FIELDS);
    }

    @Test
    void everyReferenceLeadsSomewhere() {
        assertThat(description.findValuesAsText("$ref"))
                .isNotEmpty()
                .allMatch(target -> description.at(target.substring(1)).isObject());
    }
}
