package dev.portfolio.internal.heuristics.host;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.bounding.BoundSearch;
import dev.portfolio.internal.heuristics.bounding.Branching;
import dev.portfolio.internal.heuristics.bounding.OuterApproximation;
import dev.portfolio.internal.heuristics.bounding.ScipSearch;
import dev.portfolio.internal.heuristics.decomposition.RepairSearch;
import dev.portfolio.internal.heuristics.decomposition.Sweep;
import dev.portfolio.internal.heuristics.diving.Diving;
import dev.portfolio.internal.heuristics.diving.Guess;
import dev.portfolio.internal.heuristics.diving.LpDive;
import dev.portfolio.internal.heuristics.diving.Penalty;
import dev.portfolio.internal.heuristics.diving.RelaxAndFix;
import dev.portfolio.internal.heuristics.diving.Satisfy;
import dev.portfolio.internal.heuristics.igma.Igma1;
import dev.portfolio.internal.heuristics.igma.Igma2;
import dev.portfolio.internal.heuristics.integerize.Integerize;
import dev.portfolio.internal.heuristics.lns.FlipSearch;
import dev.portfolio.internal.heuristics.lns.OnPatches;
import dev.portfolio.internal.heuristics.lns.Searches;
import dev.portfolio.internal.heuristics.local.LocalSearch;
import dev.portfolio.internal.heuristics.pump.Pump;
import dev.portfolio.internal.heuristics.recipe.Recipe;
import dev.portfolio.internal.heuristics.rounding.FeasibilityRounding;
import dev.portfolio.internal.heuristics.rounding.ImprovementRounding;
import dev.portfolio.internal.heuristics.rounding.LocalBranching;
import dev.portfolio.internal.heuristics.rounding.SlackRounding;
import dev.portfolio.internal.heuristics.settings.SearchSettings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The built-in heuristics. */
public final class Registry {
    private static final List<HeuristicType> ALL = Stream.of(
                    List.of(OnPatches.of(Igma1.TYPE.startingRelaxed()), OnPatches.of(Igma2.TYPE.startingRelaxed())),
                    Pump.TYPES.stream().map(HeuristicType::startingRelaxed).toList(),
                    List.of(FeasibilityRounding.TYPE.startingRelaxed(), OnPatches.of(ImprovementRounding.TYPE)),
                    List.of(
                            OnPatches.of(LocalBranching.TYPE),
                            SlackRounding.TYPE,
                            OnPatches.of(Recipe.TYPE),
                            Integerize.TYPE.startingRelaxed()),
                    List.of(
                            LocalSearch.JUMP,
                            LocalSearch.ANNEAL,
                            Guess.TYPE,
                            Satisfy.TYPE,
                            Diving.TYPE.startingRelaxed(),
                            Penalty.TYPE,
                            FlipSearch.TYPE),
                    List.of(BoundSearch.TYPE, ScipSearch.TYPE, Branching.TYPE, OuterApproximation.TYPE),
                    Searches.TYPES,
                    List.of(LpDive.TYPE, RelaxAndFix.TYPE, RepairSearch.TYPE, Sweep.TYPE))
            .flatMap(List::stream)
            .toList();

    private Registry() {}

    public static List<HeuristicType> all() {
        return ALL;
    }

    public static Optional<HeuristicType> find(String name) {
        return ALL.stream().filter(type -> type.name().equals(name)).findFirst();
    }

    /** Returns the settings that workers read: those of all searches, then each heuristic's own. */
    public static List<Setting<?>> settings() {
        return Stream.concat(SearchSettings.ALL.stream(), ALL.stream().flatMap(type -> type.settings().stream()))
                .distinct()
                .toList();
    }
}
