package dev.portfolio.internal.cli.log;

import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Result;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The log's rows on a search under way: {@code *} for a better solution, {@code +} for a bound that has moved, and {@code .} while
 * nothing does. The last two come more rarely as the run goes on, so that a night takes a few screens.
 */
final class ProgressTable {
    private static final Pace BOUNDS = new Pace(1, 0.1, 300);
    private static final Pace QUIET = new Pace(5, 0.25, 900);

    /** A row is due after a share of the time so far, kept within these seconds. */
    private record Pace(double shortest, double share, double longest) {
        boolean isDue(double lastRow, double now) {
            return now - lastRow >= Math.min(longest, Math.max(shortest, share * lastRow));
        }
    }

    private final Screen screen;
    private OptionalDouble best = OptionalDouble.empty();
    private OptionalDouble bound = OptionalDouble.empty();
    private String shownBound = cell(bound);
    private double lastRow;
    private boolean headed;

    ProgressTable(Screen screen) {
        this.screen = screen;
    }

    void improved(Incumbent incumbent) {
        best = OptionalDouble.of(incumbent.objective());
        print(Screen.Style.PLAIN, "*", incumbent.seconds(), incumbent.heuristic());
    }

    /** A bound that is not finite takes the last one back. */
    void bounded(double seconds, double value) {
        bound = Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
        tick(seconds);
    }

    void tick(double seconds) {
        if (!cell(bound).equals(shownBound) && BOUNDS.isDue(lastRow, seconds)) {
            print(Screen.Style.PLAIN, "+", seconds, "");
        } else if (QUIET.isDue(lastRow, seconds)) {
            print(Screen.Style.FAINT, ".", seconds, "");
        }
    }

    /** Returns a phrase for the progress bar, once there is a solution. */
    Optional<String> standing() {
        return best.isEmpty()
                ? Optional.empty()
                : Optional.of("best " + cell(best) + (bound.isEmpty() ? "" : "  gap " + gap()));
    }

    private void print(Screen.Style style, String mark, double seconds, String heuristic) {
        if (!headed) {
            screen.print("");
            screen.print(Screen.Style.FAINT, row(" ", "Time", "Objective", "Bound", "Gap", "Heuristic"));
            headed = true;
        }
        lastRow = Math.max(lastRow, seconds);
        shownBound = cell(bound);
        screen.print(style, row(mark, Wording.duration(seconds), cell(best), shownBound, gap(), heuristic));
    }

    private String gap() {
        return best.isEmpty() || bound.isEmpty()
                ? "-"
                : Wording.percent(Result.gap(best.getAsDouble(), bound.getAsDouble()));
    }

    private static String cell(OptionalDouble value) {
        return value.isEmpty() ? "-" : Wording.objective(value.getAsDouble());
    }

    private static String row(String mark, String time, String objective, String bound, String gap, String heuristic) {
        return String.format("%s %9s %16s %16s %9s  %s", mark, time, objective, bound, gap, heuristic)
                .stripTrailing();
    }
}
