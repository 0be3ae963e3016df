package dev.portfolio.internal.bench.score;

import static java.util.stream.Collectors.groupingBy;

import dev.portfolio.internal.bench.results.RecordedRun;
import dev.portfolio.internal.bench.results.Results;
import dev.portfolio.internal.model.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Two campaigns scored together, on the models that all their configurations have run.
 *
 * @param caveats what makes the comparison less than fair or whole
 */
public record Comparison(Scoreboard board, List<String> caveats) {

    public static Comparison of(Results a, Results b) {
        List<RecordedRun> all =
                Stream.concat(labelled("A:", a), labelled("B:", b)).toList();
        long configurations = distinct(all, run -> run.configuration().name());
        Map<String, List<RecordedRun>> byModel = all.stream().collect(groupingBy(RecordedRun::model));
        int models = byModel.size();
        byModel.values()
                .removeIf(runs -> distinct(runs, run -> run.configuration().name()) < configurations
                        || distinct(
                                        runs.stream()
                                                .filter(run -> !run.digest().isEmpty())
                                                .toList(),
                                        RecordedRun::digest)
                                > 1);
        if (byModel.isEmpty() || a.runs().isEmpty() || b.runs().isEmpty()) {
            throw new InputException(
                    "No model was run by every configuration of both campaigns. Run them on the same models.");
        }
        List<String> caveats = new ArrayList<>();
        if (byModel.size() < models) {
            caveats.add("Left out " + (models - byModel.size()) + " of " + models
                    + " models, which not every configuration ran or whose files differ.");
        }
        if (distinct(all, run -> run.configuration().seconds()) > 1) {
            caveats.add("The budgets differ, and each integral is taken over its own budget.");
        }
        if (!a.machine().equals(b.machine())) {
            caveats.add("The machines differ.\n  A: " + a.machine().describe() + "\n  B: "
                    + b.machine().describe());
        }
        return new Comparison(
                Scoreboard.of(all.stream()
                        .filter(run -> byModel.containsKey(run.model()))
                        .toList()),
                caveats);
    }

    /** A run that was made again replaces the earlier one. */
    private static Stream<RecordedRun> labelled(String label, Results results) {
        Map<RecordedRun.Key, RecordedRun> latest = new LinkedHashMap<>();
        results.runs().forEach(run -> latest.put(run.key(), run));
        return latest.values().stream()
                .map(run -> run.renamed(label + run.configuration().name()));
    }

    private static long distinct(List<RecordedRun> runs, Function<RecordedRun, Object> property) {
        return runs.stream().map(property).distinct().count();
    }
}
