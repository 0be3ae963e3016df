package dev.portfolio.internal.display;

import java.util.function.DoubleFunction;

/** A drawing over two scales, as inline SVG, so that a page needs no library and no network. The page has the styles. */
public final class Plot {
    /** From the plotting area to its labels. */
    private static final int BELOW = 18;

    private static final int BESIDE = 8;
    private static final int LABEL_WIDTH = 40;

    private final Scale x;
    private final Scale y;
    private final StringBuilder svg = new StringBuilder();

    /** {@code x} runs from left to right, and {@code y} from the bottom to the top. */
    public Plot(Scale x, Scale y) {
        this.x = x;
        this.y = y;
    }

    /** Draws a vertical line and a label at each round value that there is room for. */
    public Plot gridOfX(DoubleFunction<String> label) {
        double taken = Double.NEGATIVE_INFINITY;
        for (double tick : x.ticks()) {
            if (x.at(tick) - taken < LABEL_WIDTH) {
                continue;
            }
            taken = x.at(tick);
            svg.append("<path class=grid d='M%s %sV%s'/>".formatted(x.at(tick), y.to(), y.from()));
            text("x='%s' y='%s' text-anchor=middle".formatted(x.at(tick), y.from() + BELOW), label.apply(tick));
        }
        return this;
    }

    /** Draws a horizontal line and a label at each round value. */
    public Plot gridOfY(DoubleFunction<String> label) {
        for (double tick : y.ticks()) {
            svg.append("<path class=grid d='M%s %sH%s'/>".formatted(x.from(), y.at(tick), x.to()));
            labelY(tick, label.apply(tick));
        }
        return this;
    }

    public void labelY(double value, String label) {
        text("x='%s' y='%s' dy='4' text-anchor=end".formatted(x.from() - BESIDE, y.at(value)), label);
    }

    public Plot titles(String ofX, String ofY) {
        text("x='%s' y='%s' text-anchor=middle".formatted((x.from() + x.to()) / 2, y.from() + 2 * BELOW + 4), ofX);
        text("transform='translate(12 %s) rotate(-90)' text-anchor=middle".formatted((y.from() + y.to()) / 2), ofY);
        return this;
    }

    /** Draws a line that keeps each level until the next place, and the last until {@code end}. There must be a first. */
    public void steps(double[] places, double[] levels, double end, String style, String hint) {
        StringBuilder path = new StringBuilder("M" + x.at(places[0]) + " " + y.at(levels[0]));
        for (int k = 1; k < places.length; k++) {
            if (y.at(levels[k]) != y.at(levels[k - 1])) {
                path.append('H').append(x.at(places[k])).append('V').append(y.at(levels[k]));
            }
        }
        shape("path", "d='%sH%s' %s".formatted(path, x.at(end), style), hint);
    }

    public void dot(double place, double level, String colour, String hint) {
        shape("circle", "cx='%s' cy='%s' r='5' fill='%s'".formatted(x.at(place), y.at(level), colour), hint);
    }

    public void bar(double from, double to, double low, double high, String colour, String hint) {
        String outline = "M%s %sH%sV%sH%sz".formatted(x.at(from), y.at(low), x.at(to), y.at(high), x.at(from));
        shape("path", "d='%s' fill='%s'".formatted(outline, colour), hint);
    }

    public String toSvg(int width, int height, String label) {
        return "<svg viewBox='0 0 %s %s' role=img aria-label='%s'>%s</svg>"
                .formatted(width, height, Html.escape(label), svg);
    }

    private void shape(String element, String attributes, String hint) {
        svg.append("<%s %s><title>%s</title></%s>".formatted(element, attributes, Html.escape(hint), element));
    }

    private void text(String attributes, String content) {
        svg.append("<text ")
                .append(attributes)
                .append('>')
                .append(Html.escape(content))
                .append("</text>");
    }
}
