package dev.portfolio.internal.server.http;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.solution.SavedPoint;
import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.queue.JobFinder;
import dev.portfolio.internal.server.store.JobSnapshot;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The solutions of earlier jobs as starts for new ones. */
record EarlierPlans(JobFinder finder, SolutionFiles solutions, StoredModels models) {
    /** A start, and the id of the job whose plan it is. */
    record Start(String job, SavedPoint point) {}

    /**
     * A job that starts from its own name is one of a series, which has a first night and must not miss any. It does
     * without a start that cannot be had, where any other is refused.
     */
    Optional<Start> startFrom(String job, String ownName, Model model, Consumer<String> notices) {
        try {
            JobSnapshot earlier = finder.findPlan(job);
            return Optional.of(new Start(earlier.id(), matched(earlier, model)));
        } catch (Refusal | InputException e) {
            if (!job.equals(ownName)) {
                throw new InputException("Cannot start from that job. " + e.getMessage(), e);
            }
            notices.accept("No earlier job named \"" + job + "\" has a plan to start from, so this one starts afresh."
                    + (e instanceof Refusal ? "" : " " + e.getMessage()));
            return Optional.empty();
        }
    }

    /** Variables are matched by name if both models have names, since tonight's may have changed. */
    private SavedPoint matched(JobSnapshot earlier, Model model) {
        double[] point = solutions.best(earlier).point();
        Model old = models.of(earlier);
        boolean named = !old.variableNames().isEmpty() && !model.variableNames().isEmpty();
        if (point.length == model.variableCount()
                && (!named || old.variableNames().equals(model.variableNames()))) {
            return new SavedPoint(point, List.of());
        } else if (!named) {
            throw new InputException("Job " + earlier.id() + " has " + point.length + " variables and this model has "
                    + model.variableCount() + ". Submit both with their .col files, so that names can be matched.");
        }
        Map<String, Double> unused = new LinkedHashMap<>();
        IntStream.range(0, point.length).forEach(j -> unused.put(old.variableName(j), point[j]));
        double[] start = IntStream.range(0, model.variableCount())
                .mapToDouble(j -> unused.getOrDefault(model.variableName(j), Double.NaN))
                .toArray();
        if (Arrays.stream(start).allMatch(Double::isNaN)) {
            throw new InputException("Job " + earlier.id() + " shares no variable name with this model.");
        }
        model.variableNames().forEach(unused::remove);
        return new SavedPoint(
                start,
                SavedPoint.warningAbout("The start", List.copyOf(unused.keySet())).stream()
                        .toList());
    }
}
