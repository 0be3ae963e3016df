package dev.portfolio.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.api.ModelBuilder;
import dev.portfolio.api.Options;
import dev.portfolio.api.Portfolio;
import dev.portfolio.api.Result;
import dev.portfolio.api.Variable;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** This module gets the API only through {@code portfolio-actors}, as a user's build does. */
class DependentBuildTest {
    private static final String API = "dev.portfolio.api.";

    @Test
    void everyReleasedTypeAndMemberIsThere() throws Exception {
        List<String> released;
        try (InputStream list = DependentBuildTest.class.getResourceAsStream("released-api.txt")) {
            released = new String(list.readAllBytes(), UTF_8).lines().toList();
        }

        assertThat(released).isNotEmpty();
        for (String line : released) {
            String[] typeAndSignature = line.split(": ", 2);
            assertThat(signatures(Class.forName(API + typeAndSignature[0]))).contains(typeAndSignature[1]);
        }
    }

    @Test
    @Timeout(120)
    void theApiFindsItsEngineAndWorkers() {
        ModelBuilder builder = new ModelBuilder();
        Variable n = builder.integer("n", 0, 10);
        builder.atMost("disc", n.pow(2), 13).maximise(n);

        try (Portfolio portfolio = Portfolio.start(1)) {
            Result result = portfolio
                    .submit(builder.build(), Options.defaults().target(3))
                    .await();

            assertThat(result.best().orElseThrow().objective()).isEqualTo(3);
        }
    }

    private static List<String> signatures(Class<?> type) {
        return Stream.of(
                        Stream.of(type.toGenericString()),
                        Stream.of(type.getConstructors()).map(Constructor::toGenericString),
                        Stream.of(type.getFields()).map(Field::toGenericString),
                        Stream.of(type.getMethods()).map(Method::toGenericString))
                .flatMap(Function.identity())
                .map(signature ->
                        signature.replaceAll("(dev\\.portfolio\\.api|java\\.lang|java\\.util)\\.(?=[A-Z])", ""))
                .toList();
    }
}
