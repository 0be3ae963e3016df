package dev.portfolio.internal.display;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

class DisplayTest {
    @Test
    void namesStayTextInHtml() {
        Plot plot = new Plot(new Scale(0, 1, false, 0, 100), new Scale(0, 1, false, 100, 0));
        plot.dot(0.5, 0.25, "red", "<b>");

        assertThat(Html.escape("<b a=\"'\">&")).isEqualTo("&lt;b a=&quot;&#39;&quot;&gt;&amp;");
        assertThat(plot.toSvg(100, 100, "<b>")).contains("cx='50.0' cy='75.0'").doesNotContain("<b>");
        assertThat(Table.of("Name", List.of("<b>"), List::of).toHtml()).contains("<td>&lt;b&gt;</td>");
    }

    @Test
    void columnsAlignAndControlCharactersDoNotReachTheTerminal() {
        Table table = Table.of("Name|>Count", List.of("a\nb"), name -> List.of(name, "7"));

        assertThat(table.toText()).isEqualTo("Name  Count\na b       7\n");
    }

    @Test
    void ticksAreRoundAndReachBothEnds() {
        Offset<Double> rounding = Offset.offset(1e-12);

        assertThat(new Scale(0, 1, false, 0, 1).ticks())
                .containsExactly(new double[] {0, 0.2, 0.4, 0.6, 0.8, 1}, rounding);
        assertThat(new Scale(0.1, 2, true, 0, 1).ticks()).containsExactly(new double[] {0.1, 0.2, 0.5, 1, 2}, rounding);
        assertThat(new Scale(0.001, 1, true, 0, 1).ticks())
                .containsExactly(new double[] {0.001, 0.01, 0.1, 1}, rounding);
    }
}
