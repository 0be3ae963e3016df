package dev.portfolio.internal.cli.log;

import dev.portfolio.internal.display.Table;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.Model;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** How numbers, models and results are put to a reader, alike in the terminal and the report, and in every locale. */
public final class Wording {
    private static final int OBJECTIVE_DIGITS = 10;
    private static final int MINUTE = 60;
    private static final int HOUR = 3600;

    private Wording() {}

    public static String objective(double value) {
        return number(value, OBJECTIVE_DIGITS);
    }

    /** Rounds to some significant digits, and uses an exponent only for the very small and the very large. */
    public static String number(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "undefined" : value > 0 ? "infinite" : "-infinite";
        }
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        if (value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e12)) {
            return rounded.toPlainString();
        }
        int exponent = rounded.precision() - rounded.scale() - 1;
        return rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }

    public static String duration(double seconds) {
        long whole = Math.round(seconds);
        if (seconds < 2 * MINUTE) {
            return String.format(Locale.ROOT, "%.2f s", seconds);
        }
        return whole < HOUR
                ? String.format(Locale.ROOT, "%d m %02d s", whole / MINUTE, whole % MINUTE)
                : String.format(Locale.ROOT, "%d h %02d m", whole / HOUR, whole % HOUR / MINUTE);
    }

    /** Like {@link #duration}, for a time that is likely to be round. */
    public static String roundDuration(double seconds) {
        return duration(seconds).replace(".00 s", " s").replace(" 00 s", "").replace(" 00 m", "");
    }

    public static String percent(double share) {
        return share >= 1000 ? ">99999%" : number(100 * share, 3) + "%";
    }

    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** Keeps names from a user's files from steering the terminal. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }

    /** Returns a phrase such as {@code 40 variables (12 binary, 28 continuous)}. */
    public static String variables(Model model) {
        int all = model.variableCount();
        long integers = IntStream.range(0, all).filter(j -> model.integer()[j]).count();
        long binaries = IntStream.range(0, all)
                .filter(j -> model.integer()[j] && model.lower()[j] >= 0 && model.upper()[j] <= 1)
                .count();
        return count(all, "variable")
                + parts(List.of("binary", "integer", "continuous"), binaries, integers - binaries, all - integers);
    }

    /** Returns a phrase such as {@code " (3 linear, 1 quadratic)"}, without the kinds of which there is none. */
    public static String parts(List<String> kinds, long... counts) {
        List<String> parts = new ArrayList<>();
        for (int k = 0; k < counts.length; k++) {
            if (counts[k] > 0) {
                parts.add(String.format(Locale.ROOT, "%,d %s", counts[k], kinds.get(k)));
            }
        }
        return parts.isEmpty() ? "" : " (" + String.join(", ", parts) + ")";
    }

    public static String sense(Model model) {
        return model.maximises() ? "maximise" : "minimise";
    }

    public static String status(Result result) {
        return switch (result.status()) {
            case OPTIMAL -> "Optimal";
            case FEASIBLE -> "Feasible";
            case INFEASIBLE -> "Infeasible";
            case UNBOUNDED -> "Unbounded";
            case UNKNOWN -> "No solution found";
        };
    }

    /** Every number bounds a model that has no solution, so none is shown for it. */
    public static OptionalDouble bound(Result result) {
        return result.status() == Status.INFEASIBLE ? OptionalDouble.empty() : result.bound();
    }

    /** Returns a sentence on when and why the search ended. */
    public static String ending(Result result) {
        String why =
                switch (result.reason()) {
                    case TIME -> "the time was up";
                    case TARGET -> "the target was reached";
                    case WORK -> "the work was used up";
                    case STALL -> "the solution had stopped improving";
                    case GAP -> "the gap was small enough";
                    case OPTIMAL -> "no better solution exists";
                    case INFEASIBLE -> "the model has no solution";
                    case UNBOUNDED -> "the objective improves without limit";
                    case INTERRUPTED -> "it was interrupted";
                    case EXHAUSTED -> "no heuristic had anything left to try";
                    case FAILED -> "it could not go on";
                };
        return "The search ended after " + duration(result.seconds()) + " because " + why + ".";
    }

    public static Table heuristics(List<Result.HeuristicStatistics> heuristics) {
        return Table.of(
                "Heuristic|>Slices|>Time|>Found|>Improved|Note",
                heuristics,
                heuristic -> List.of(
                        heuristic.name(),
                        Integer.toString(heuristic.slices()),
                        duration(heuristic.seconds()),
                        Integer.toString(heuristic.found()),
                        Integer.toString(heuristic.improved()),
                        note(heuristic)));
    }

    /** Sums up in one line the heuristics that never had the best solution. */
    static String withoutImprovement(List<Result.HeuristicStatistics> heuristics, boolean others) {
        long skipped = heuristics.stream()
                .filter(each -> each.state() == Result.State.SKIPPED)
                .count();
        long retired = heuristics.stream()
                .filter(each -> each.state() == Result.State.RETIRED)
                .count();
        long waiting = heuristics.stream().filter(each -> each.slices() == 0).count();
        double seconds = heuristics.stream()
                .mapToDouble(Result.HeuristicStatistics::seconds)
                .sum();
        return "No improvement from " + count(heuristics.size(), others ? "other heuristic" : "heuristic") + " in "
                + duration(seconds)
                + parts(
                        List.of("ran", "skipped", "retired", "had no turn"),
                        heuristics.size() - skipped - retired - waiting,
                        skipped,
                        retired,
                        waiting)
                + ".";
    }

    private static String note(Result.HeuristicStatistics heuristic) {
        return switch (heuristic.state()) {
            case ACTIVE, IDLE -> heuristic.note();
            case SKIPPED, EXHAUSTED, RETIRED ->
                heuristic.state().label() + (heuristic.note().isEmpty() ? "" : ": " + heuristic.note());
        };
    }
}
