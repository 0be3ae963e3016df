package dev.portfolio.internal.bench.nlp;

import dev.portfolio.internal.bench.report.TitledTable;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The same NLP, solved by the fast path with its fallback and by Ipopt alone. */
public record Duel(NlpResult fast, double fastSeconds, NlpResult ipopt, double ipoptSeconds) {
    private static final double AGREEMENT = 1e-6;

    /** The fast path starts afresh, without the orderings that it would remember in a search. */
    public static Duel fight(Sample.Subproblem posed, double limit) {
        long began = System.nanoTime();
        NlpResult fast = solve(NlpSolvers.Engine.AUTO, posed, limit);
        long between = System.nanoTime();
        NlpResult ipopt = solve(NlpSolvers.Engine.IPOPT, posed, limit);
        return new Duel(fast, (between - began) * 1e-9, ipopt, (System.nanoTime() - between) * 1e-9);
    }

    private static NlpResult solve(NlpSolvers.Engine engine, Sample.Subproblem posed, double limit) {
        return NlpSolvers.create(engine)
                .solve(posed.problem(), posed.start().clone(), posed.options(), Deadline.after(limit));
    }

    public boolean bothOptimal() {
        return Stream.of(fast, ipopt)
                .allMatch(result -> result.isFeasible() && result.status() == NlpResult.Status.OPTIMAL);
    }

    /** Returns the fast path's objective minus Ipopt's, relative to the larger of that and 1. */
    public double difference() {
        return (fast.objective() - ipopt.objective()) / Math.max(1, Math.abs(ipopt.objective()));
    }

    public boolean agrees() {
        return bothOptimal() && Math.abs(difference()) <= AGREEMENT;
    }

    /** Returns a table with a row for each named group of duels, and one for all. */
    public static TitledTable table(String title, Map<String, List<Duel>> groups) {
        List<List<String>> rows = new ArrayList<>();
        groups.forEach((name, duels) -> rows.add(row(name, duels)));
        rows.add(row("all", groups.values().stream().flatMap(List::stream).toList()));
        return new TitledTable(
                title,
                "",
                List.of(
                        "model",
                        "NLPs",
                        "fast ms",
                        "Ipopt ms",
                        "speed-up",
                        "fast feasible",
                        "Ipopt feasible",
                        "both optimal",
                        "agree",
                        "worst difference"),
                rows);
    }

    private static List<String> row(String name, List<Duel> duels) {
        double fast = geometricMean(duels, Duel::fastSeconds);
        double ipopt = geometricMean(duels, Duel::ipoptSeconds);
        double worst = duels.stream()
                .filter(Duel::bothOptimal)
                .map(Duel::difference)
                .max(Comparator.comparingDouble(Math::abs))
                .orElse(0.0);
        return List.of(
                name,
                count(duels, duel -> true),
                String.format(Locale.ROOT, "%.2f", 1000 * fast),
                String.format(Locale.ROOT, "%.2f", 1000 * ipopt),
                String.format(Locale.ROOT, "%.1f", ipopt / fast),
                count(duels, duel -> duel.fast.isFeasible()),
                count(duels, duel -> duel.ipopt.isFeasible()),
                count(duels, Duel::bothOptimal),
                count(duels, Duel::agrees),
                String.format(Locale.ROOT, "%.1E", worst));
    }

    private static String count(List<Duel> duels, Predicate<Duel> test) {
        return Long.toString(duels.stream().filter(test).count());
    }

    private static double geometricMean(List<Duel> duels, ToDoubleFunction<Duel> seconds) {
        return Math.exp(
                duels.stream().mapToDouble(seconds).map(Math::log).average().orElse(0));
    }
}
