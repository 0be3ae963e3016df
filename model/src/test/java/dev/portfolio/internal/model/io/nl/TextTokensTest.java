package dev.portfolio.internal.model.io.nl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class TextTokensTest {
    @Test
    void numbersAreReadToTheLastBit() {
        Random random = new Random(4);
        for (int trial = 0; trial < 20_000; trial++) {
            String digits = Long.toString(random.nextLong() >> random.nextInt(60));
            int point = 1 + random.nextInt(digits.length());
            String text = digits.substring(0, point) + "." + digits.substring(point) + (trial % 9 == 0 ? "E-7" : "");

            assertThat(new TextTokens("", (text + "\n").getBytes(UTF_8), 0).real())
                    .isEqualTo(Double.parseDouble(text));
        }
    }
}
