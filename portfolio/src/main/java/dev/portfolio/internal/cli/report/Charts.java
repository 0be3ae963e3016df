package dev.portfolio.internal.cli.report;

import dev.portfolio.internal.cli.log.Wording;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Result.Improvement;
import dev.portfolio.internal.engine.Result.Span;
import dev.portfolio.internal.model.io.Html;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A run's two charts, as inline SVG. A heuristic has the same colour in both. */
final class Charts {
    private static final int WIDTH = 940;
    private static final int LEFT = 90;
    private static final int RIGHT = WIDTH - 20;
    private static final int TOP = 10;
    private static final int PLOT_BOTTOM = 290;
    private static final int LANE = 26;

    /** Ten colours that stay apart, which are then used again in other shades. */
    private static final List<String> COLOURS = List.of(
            "#2f6fde", "#e8710a", "#1a9e6c", "#d6336c", "#8250df", "#00a5c4", "#b8a000", "#8c564b", "#6b7785",
            "#7cb518", "#9ec1ff", "#ffbe85", "#8fdcbc", "#f7a1c0", "#c8aef7", "#8be0f0", "#eadb6b", "#c9a197",
            "#b9c1cc", "#c3e388", "#173a78", "#8a4205", "#0c5439", "#7a1a3c", "#452580");

    private final Result result;
    private final List<String> names;

    Charts(Result result) {
        this.result = result;
        names = Stream.concat(
                        result.trace().stream().map(Improvement::heuristic),
                        result.timeline().stream().map(Span::heuristic))
                .distinct()
                .toList();
    }

    /** Draws the incumbent's objective over time. There must be one. */
    String objective() {
        List<Improvement> trace = result.trace();
        double first = Math.max(1e-3, 0.8 * trace.get(0).seconds());
        Scale x = new Scale(first, Math.max(2 * first, result.seconds()), true, LEFT, RIGHT);
        Scale y = objectiveScale(trace);
        StringBuilder svg = new StringBuilder(timeAxis(x, PLOT_BOTTOM));
        for (double tick : y.ticks()) {
            svg.append("<path class=grid d='M%s %sH%s'/>".formatted(LEFT, y.at(tick), RIGHT));
            svg.append(rowLabel(y.at(tick), Wording.objective(tick)));
        }
        String steps = trace.stream()
                .map(found -> "H" + x.at(found.seconds()) + "V" + y.at(found.objective()))
                .collect(Collectors.joining());
        svg.append("<path class=steps d='M%s %s%sH%s'/>"
                .formatted(
                        x.at(trace.get(0).seconds()), y.at(trace.get(0).objective()), steps, x.at(result.seconds())));
        for (Improvement found : trace) {
            String hint = found.heuristic() + ": " + Wording.objective(found.objective()) + " at "
                    + Wording.duration(found.seconds());
            svg.append("<circle cx='%s' cy='%s' r='5' fill='%s'><title>%s</title></circle>"
                    .formatted(
                            x.at(found.seconds()),
                            y.at(found.objective()),
                            colour(found.heuristic()),
                            Html.escape(hint)));
        }
        return figure(
                "The objective over time", PLOT_BOTTOM, svg, trace.stream().map(Improvement::heuristic));
    }

    /** Draws a lane for each worker. */
    String timeline() {
        int lanes = result.timeline().stream().mapToInt(Span::worker).max().orElse(0) + 1;
        int bottom = TOP + lanes * LANE;
        Scale x = new Scale(0, Math.max(1e-3, result.seconds()), false, LEFT, RIGHT);
        StringBuilder svg = new StringBuilder(timeAxis(x, bottom));
        for (int lane = 0; lane < lanes; lane++) {
            svg.append(rowLabel(TOP + (lane + 0.5) * LANE, "worker " + (lane + 1)));
        }
        for (Span span : result.timeline()) {
            String hint =
                    span.heuristic() + ": " + Wording.duration(span.from()) + " to " + Wording.duration(span.to());
            svg.append("<path d='M%s %sH%sv%sH%sz' fill='%s'><title>%s</title></path>"
                    .formatted(
                            x.at(span.from()),
                            TOP + span.worker() * LANE + 3,
                            x.at(span.to()),
                            LANE - 6,
                            x.at(span.from()),
                            colour(span.heuristic()),
                            Html.escape(hint)));
        }
        return figure(
                "What each worker did when",
                bottom,
                svg,
                result.timeline().stream().map(Span::heuristic));
    }

    /** A first solution can be worse by orders of magnitude, and would flatten all the others. */
    private static Scale objectiveScale(List<Improvement> trace) {
        double best = trace.get(trace.size() - 1).objective();
        double worst = trace.get(0).objective();
        double median = trace.get((trace.size() - 1) / 2).objective();
        double reach = Math.min(Math.abs(worst - best), Math.max(10 * Math.abs(median - best), Math.abs(best)));
        double edge = best + Math.copySign(reach, worst - best);
        double margin = Math.max(0.06 * reach, 1e-4 * Math.max(1, Math.abs(best)));
        return new Scale(Math.min(best, edge) - margin, Math.max(best, edge) + margin, false, PLOT_BOTTOM, TOP);
    }

    private static String timeAxis(Scale x, int bottom) {
        StringBuilder svg = new StringBuilder();
        for (double tick : x.ticks()) {
            svg.append("<path class=grid d='M%s %sV%s'/>".formatted(x.at(tick), TOP, bottom));
            svg.append("<text x='%s' y='%s' text-anchor=middle>%s s</text>"
                    .formatted(x.at(tick), bottom + 18, Wording.number(tick, 4)));
        }
        return svg.toString();
    }

    private static String rowLabel(double y, String text) {
        return "<text x='%s' y='%s' dy='4' text-anchor=end>%s</text>".formatted(LEFT - 8, y, text);
    }

    private String figure(String label, int bottom, CharSequence drawing, Stream<String> heuristics) {
        String legend = heuristics
                .distinct()
                .map(name -> "<li><i style='background:%s'></i>%s</li>".formatted(colour(name), Html.escape(name)))
                .collect(Collectors.joining());
        return "<div class=wide><svg viewBox='0 0 %s %s' role=img aria-label='%s'>%s</svg></div><ul class=legend>%s</ul>"
                .formatted(WIDTH, bottom + 26, label, drawing, legend);
    }

    private String colour(String heuristic) {
        return COLOURS.get(names.indexOf(heuristic) % COLOURS.size());
    }
}
