package dev.portfolio.internal.heuristics.lns;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.toolkit.subsolver.SubsolverType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** The neighbourhood searches by name. Each is the one {@link NeighbourhoodSearch}, restricted to some scopes and sub-solvers. */
public final class Searches {
    static final Setting<Double> SECONDS = Setting.number(
            "lns.seconds", 0.2, 0.01, 600, "The time for one neighbourhood. It grows while the search stalls.");

    /**
     * The selectors of a scope with one sub-solver.
     *
     * @param share its claim on the time on a small model
     * @param pace its steps' time, as a multiple of {@link #SECONDS}
     */
    record Entry(Scope scope, SubsolverType solver, double share, double pace) {
        String name() {
            return scope.name().toLowerCase(Locale.ROOT) + "/" + solver.name();
        }
    }

    private static final Entry LNS_LP = new Entry(Scope.WHOLE, SubsolverType.BRANCH, 2, 0.25);
    private static final Entry LNS = new Entry(Scope.WHOLE, SubsolverType.SCIP, 1.2, 1);
    private static final Entry LNS_DIVE = new Entry(Scope.WHOLE, SubsolverType.DIVE, 0.7, 1);
    private static final Entry TRUST_REGION = new Entry(Scope.WHOLE, SubsolverType.LINEARISED, 0.6, 1);

    private static final Entry PATCH_LP = new Entry(Scope.NEAR, SubsolverType.BRANCH, 1, 0.4);
    private static final Entry UNDERCOVER = new Entry(Scope.COVER, SubsolverType.MILP, 0.5, 1);
    private static final List<Entry> RENS = List.of(
            new Entry(Scope.ROUNDINGS, SubsolverType.SCIP, 3, 2), new Entry(Scope.ROUNDINGS, SubsolverType.MILP, 1, 2));

    private static final double REGION_SHARE = 0.25;
    private static final double REGION_PACE = 1.5;

    /** The share of a scope and a sub-solver that have no name together. */
    private static final double OTHER_SHARE = 0.1;

    /** A cover leaves a MILP, on which the sub-solvers differ little. */
    private static final double OTHER_COVER_SHARE = 0.02;

    public static final List<HeuristicType> TYPES = List.of(
            type("alns", "Adaptive large-neighbourhood search over all selectors and sub-solvers", Searches::all),
            type(
                    "lns-lp",
                    "Adaptive large-neighbourhood search, with our branch and cut on the linear relaxation",
                    LNS_LP),
            type("lns", "Adaptive large-neighbourhood search, with SCIP on the sub-MINLPs", LNS),
            type("lns-dive", "Adaptive large-neighbourhood search, with NLP dives on the sub-MINLPs", LNS_DIVE),
            type("trust-region", "MILP steps on the model linearised at a solution", TRUST_REGION),
            type(
                    "patch",
                    "The steps of trust-region, with the distant continuous variables fixed",
                    context -> List.of(patch(context))),
            type("patch-lp", "The search of lns-lp, with the distant continuous variables fixed", PATCH_LP),
            type("undercover", "Fixes alternating sides of the products, and solves the MILP that is left", UNDERCOVER),
            type(
                    "region",
                    "Improves one region of a large model at a time, at a cost that depends on the region alone",
                    Searches::regions),
            new HeuristicType(
                    "rens",
                    "Searches all roundings of a relaxed optimum",
                    HeuristicType.Role.CONSTRUCTS,
                    true,
                    List.of(SECONDS),
                    context -> NeighbourhoodSearch.of(context, "rens", RENS)));

    private Searches() {}

    static Entry regionsFor(SubsolverType solver) {
        return new Entry(Scope.REGION, solver, REGION_SHARE * solver.share(), REGION_PACE * solver.pace());
    }

    /** A linear model is its own linearisation. */
    private static Entry patch(Context context) {
        return new Entry(
                Scope.NEAR, context.problem().isLinear() ? SubsolverType.MILP : SubsolverType.LINEARISED, 1.5, 0.4);
    }

    private static List<Entry> regions(Context context) {
        return SubsolverType.ALL.stream()
                .filter(solver -> solver.suits(context))
                .map(Searches::regionsFor)
                .toList();
    }

    private static List<Entry> all(Context context) {
        Map<String, Entry> entries = new LinkedHashMap<>();
        List.of(LNS_LP, patch(context), LNS, PATCH_LP, LNS_DIVE, TRUST_REGION, UNDERCOVER)
                .forEach(entry -> entries.put(entry.name(), entry));
        for (Entry region : regions(context)) {
            entries.put(region.name(), region);
            SubsolverType solver = region.solver();
            for (Scope scope : List.of(Scope.WHOLE, Scope.NEAR, Scope.COVER)) {
                Entry other = new Entry(
                        scope,
                        solver,
                        (scope == Scope.COVER ? OTHER_COVER_SHARE : OTHER_SHARE) * solver.share(),
                        solver.pace());
                entries.putIfAbsent(other.name(), other);
            }
        }
        return List.copyOf(entries.values());
    }

    private static HeuristicType type(String name, String summary, Entry entry) {
        return type(name, summary, context -> List.of(entry));
    }

    private static HeuristicType type(String name, String summary, Function<Context, List<Entry>> entries) {
        return new HeuristicType(
                name,
                summary,
                HeuristicType.Role.IMPROVES,
                true,
                List.of(SECONDS),
                context -> NeighbourhoodSearch.of(context, name, entries.apply(context)));
    }
}
