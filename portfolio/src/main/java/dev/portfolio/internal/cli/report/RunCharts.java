package dev.portfolio.internal.cli.report;

import dev.portfolio.internal.cli.log.Wording;
import dev.portfolio.internal.display.Html;
import dev.portfolio.internal.display.Plot;
import dev.portfolio.internal.display.Scale;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Result.Improvement;
import dev.portfolio.internal.engine.Result.Span;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A run's two charts, as inline SVG. Each is drawn for a desk and for a phone, and the page shows the one that fits. A heuristic has the same colour in both. */
final class RunCharts {
    private static final int DESK = 940;
    private static final int PHONE = 360;
    private static final int LEFT = 84;
    private static final int RIGHT_MARGIN = 20;
    private static final int TOP = 10;
    private static final int PLOT_BOTTOM = 290;
    private static final int LANE = 26;
    private static final double LANE_MARGIN = 0.12;

    /** Ten colours that stay apart, which are then used again in other shades. */
    private static final List<String> COLOURS = List.of(
            "#2f6fde", "#e8710a", "#1a9e6c", "#d6336c", "#8250df", "#00a5c4", "#b8a000", "#8c564b", "#6b7785",
            "#7cb518", "#9ec1ff", "#ffbe85", "#8fdcbc", "#f7a1c0", "#c8aef7", "#8be0f0", "#eadb6b", "#c9a197",
            "#b9c1cc", "#c3e388", "#173a78", "#8a4205", "#0c5439", "#7a1a3c", "#452580");

    private final Result result;
    private final List<String> names;

    RunCharts(Result result) {
        this.result = result;
        names = Stream.concat(
                        result.trace().stream().map(Improvement::heuristic),
                        result.timeline().stream().map(Span::heuristic))
                .distinct()
                .toList();
    }

    /** Draws the incumbent's objective over time. There must be one. */
    String objective() {
        return figure(
                "The objective over time",
                PLOT_BOTTOM,
                this::objectivePlot,
                result.trace().stream().map(Improvement::heuristic));
    }

    private Plot objectivePlot(int right) {
        List<Improvement> trace = result.trace();
        double first = Math.max(1e-3, 0.8 * trace.get(0).seconds());
        Scale x = new Scale(first, Math.max(2 * first, result.seconds()), true, LEFT, right);
        Plot plot =
                new Plot(x, objectiveScale(trace)).gridOfX(RunCharts::seconds).gridOfY(Wording::objective);
        plot.steps(
                trace.stream().mapToDouble(Improvement::seconds).toArray(),
                trace.stream().mapToDouble(Improvement::objective).toArray(),
                result.seconds(),
                "class=steps",
                "The best objective so far");
        for (Improvement found : trace) {
            String hint = found.heuristic() + ": " + Wording.objective(found.objective()) + " at "
                    + Wording.duration(found.seconds()) + ", after work " + Wording.number(found.work(), 4);
            plot.dot(found.seconds(), found.objective(), colour(found.heuristic()), hint);
        }
        return plot;
    }

    /** Draws a lane for each worker. */
    String timeline() {
        int lanes = result.timeline().stream().mapToInt(Span::worker).max().orElse(0) + 1;
        int bottom = TOP + lanes * LANE;
        return figure(
                "What each worker did when",
                bottom,
                right -> timelinePlot(lanes, bottom, right),
                result.timeline().stream().map(Span::heuristic));
    }

    private Plot timelinePlot(int lanes, int bottom, int right) {
        Scale x = new Scale(0, Math.max(1e-3, result.seconds()), false, LEFT, right);
        // The first worker is on top, so the lanes are numbered downwards from 0.
        Plot plot = new Plot(x, new Scale(-lanes, 0, false, bottom, TOP)).gridOfX(RunCharts::seconds);
        for (int lane = 0; lane < lanes; lane++) {
            plot.labelY(-lane - 0.5, "worker " + (lane + 1));
        }
        for (Span span : result.timeline()) {
            String hint =
                    span.heuristic() + ": " + Wording.duration(span.from()) + " to " + Wording.duration(span.to());
            double top = -span.worker();
            plot.bar(span.from(), span.to(), top - 1 + LANE_MARGIN, top - LANE_MARGIN, colour(span.heuristic()), hint);
        }
        return plot;
    }

    /** A first solution can be worse by orders of magnitude, and would flatten all the others. */
    private static Scale objectiveScale(List<Improvement> trace) {
        double best = trace.get(trace.size() - 1).objective();
        // With goals in order, the last solution need not have the best objective.
        double worst = trace.get(0).objective();
        double beyond = trace.stream()
                .map(Improvement::objective)
                .max(Comparator.comparingDouble(each -> Math.abs(each - worst)))
                .orElse(best);
        double median = trace.get((trace.size() - 1) / 2).objective();
        double reach = Math.min(Math.abs(worst - best), Math.max(10 * Math.abs(median - best), Math.abs(best)));
        double edge = best + Math.copySign(reach, worst - best);
        double margin = Math.max(0.06 * reach, 1e-4 * Math.max(1, Math.abs(best)));
        return new Scale(
                Math.min(beyond, Math.min(best, edge)) - margin,
                Math.max(beyond, Math.max(best, edge)) + margin,
                false,
                PLOT_BOTTOM,
                TOP);
    }

    private static String seconds(double tick) {
        return Wording.number(tick, 4) + " s";
    }

    private String figure(String label, int bottom, IntFunction<Plot> upTo, Stream<String> heuristics) {
        String legend = heuristics
                .distinct()
                .map(name -> "<li><i style='background:%s'></i>%s</li>".formatted(colour(name), Html.escape(name)))
                .collect(Collectors.joining());
        return "<div class=desk>%s</div><div class=phone>%s</div><ul class=legend>%s</ul>"
                .formatted(
                        upTo.apply(DESK - RIGHT_MARGIN).toSvg(DESK, bottom + 26, label),
                        upTo.apply(PHONE - RIGHT_MARGIN).toSvg(PHONE, bottom + 26, label),
                        legend);
    }

    private String colour(String heuristic) {
        return COLOURS.get(names.indexOf(heuristic) % COLOURS.size());
    }
}
