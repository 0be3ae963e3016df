package dev.portfolio.internal.bench.report;

import dev.portfolio.internal.bench.results.Decimals;
import dev.portfolio.internal.display.Html;
import dev.portfolio.internal.display.Plot;
import dev.portfolio.internal.display.Scale;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Curves over a logarithmic x-axis. */
record Chart(String title, String note, Axis x, Axis y, List<Curve> curves) {
    private static final int WIDTH = 560;
    private static final int HEIGHT = 320;
    private static final int LEFT = 62;
    private static final int RIGHT = WIDTH - 22;
    private static final int TOP = 12;
    private static final int BOTTOM = HEIGHT - 46;

    /** One sample for each unit of width shows every step that can be seen. */
    private static final int SAMPLES = RIGHT - LEFT;

    private static final int COLOURS = 8;
    private static final List<String> DASHES = List.of("none", "7 4", "2 3", "9 3 2 3");

    /** A curve. Those with the same style number look alike in every chart. */
    record Curve(String name, int style, DoubleUnaryOperator function) {}

    record Axis(String title, double least, double most, boolean logarithmic, DoubleFunction<String> label) {
        static Axis share(String title) {
            return new Axis(title, 0, 1, false, value -> Decimals.percent(value, 0));
        }

        static Axis logarithmic(String title, double least, double most) {
            return new Axis(title, least, most, true, value -> Decimals.significant(value, 3));
        }

        Scale over(int from, int to) {
            return new Scale(least, most, logarithmic, from, to);
        }
    }

    String toHtml() {
        Scale across = x.over(LEFT, RIGHT);
        Plot plot = new Plot(across, y.over(BOTTOM, TOP))
                .gridOfX(x.label())
                .gridOfY(y.label())
                .titles(x.title(), y.title());
        double[] places = IntStream.rangeClosed(0, SAMPLES)
                .mapToDouble(k -> across.valueAt((double) k / SAMPLES))
                .toArray();
        for (Curve curve : curves) {
            plot.steps(
                    places,
                    DoubleStream.of(places).map(curve.function()).toArray(),
                    x.most(),
                    stroke(curve),
                    curve.name());
        }
        StringBuilder html = new StringBuilder("<figure><h3>" + Html.escape(title) + "</h3>");
        html.append(plot.toSvg(WIDTH, HEIGHT, title)).append("<ul class='legend'>");
        for (Curve curve : curves) {
            html.append("<li><svg viewBox='0 0 26 6'><path d='M0 3H26' %s/></svg>%s</li>"
                    .formatted(stroke(curve), Html.escape(curve.name())));
        }
        return html + "</ul><figcaption>" + Html.escape(note) + "</figcaption></figure>\n";
    }

    private static String stroke(Curve curve) {
        return "class='curve c%s' stroke-dasharray='%s'"
                .formatted(curve.style() % COLOURS, DASHES.get(curve.style() / COLOURS % DASHES.size()));
    }
}
