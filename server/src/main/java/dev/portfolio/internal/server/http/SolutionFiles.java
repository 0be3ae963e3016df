package dev.portfolio.internal.server.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.Csv;
import dev.portfolio.internal.model.io.Numbers;
import dev.portfolio.internal.model.io.SolFile;
import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.messages.UnfinishedSol;
import dev.portfolio.internal.server.queue.JobRegistry;
import dev.portfolio.internal.server.store.JobOutcome;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobState;
import dev.portfolio.internal.server.store.JobStore.Found;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Stored solutions under their models' names: as files to download, and as starts for other jobs. */
final class SolutionFiles {
    private final JobRegistry registry;

    /** The model that was read last, since a page that watches a job asks for one solution after another. */
    private WeakReference<Parsed> last = new WeakReference<>(null);

    private record Parsed(String id, Model model) {}

    SolutionFiles(JobRegistry registry) {
        this.registry = registry;
    }

    Found best(JobSnapshot job) {
        return registry.store()
                .incumbent(job.id(), job.incumbents())
                .orElseThrow(() -> new Refusal(
                        404,
                        "Job " + job.id()
                                + (job.hasEnded()
                                        ? " found no feasible solution."
                                        : " has no solution yet. Ask again later.")));
    }

    /** This and the other formats take null for a file which says that the job has no solution. */
    String sol(JobSnapshot job, @Nullable Found found) {
        if (found == null) {
            return solWithoutPoint(job);
        }
        String status = status(job, found);
        int code =
                switch (status) {
                    case "optimal" -> 0;
                    case "unbounded" -> 300;
                    default -> 400;
                };
        String message = "Portfolio: " + status + " solution; objective "
                + Numbers.format(found.incumbent().objective());
        return SolFile.text(model(job), message + (code == 400 ? "" : caveat(job)), code, Optional.of(found.point()));
    }

    /** The codes and the words are those of {@code portfolio run}. */
    private String solWithoutPoint(JobSnapshot job) {
        JobOutcome ending = job.ending();
        if (ending == null) {
            return SolFile.text(model(job), UnfinishedSol.MESSAGE, UnfinishedSol.CODE, Optional.empty());
        }
        record Verdict(int code, String words) {}
        Verdict verdict;
        if (job.status().equals("infeasible")) {
            verdict = new Verdict(200, "infeasible problem");
        } else if (job.state() == JobState.FAILED) {
            verdict = new Verdict(500, "failure, no feasible solution");
        } else {
            verdict = switch (ending.reason()) {
                case "time" -> new Verdict(472, "time limit, no feasible solution");
                case "interrupted" -> new Verdict(471, "interrupted, no feasible solution");
                default -> new Verdict(470, "nothing left to try, no feasible solution");
            };
        }
        String message = "Portfolio: " + verdict.words() + "\n" + Objects.toString(ending.message(), "") + caveat(job);
        return SolFile.text(model(job), message, verdict.code(), Optional.empty());
    }

    private static String caveat(JobSnapshot job) {
        JobOutcome ending = job.ending();
        return ending == null || ending.caveat() == null ? "" : "\n" + ending.caveat();
    }

    String csv(JobSnapshot job, @Nullable Found found) {
        Model model = model(job);
        StringBuilder out = new StringBuilder("name,value\r\n");
        for (int j = 0; found != null && j < found.point().length; j++) {
            out.append(Csv.text(model.variableName(j)) + "," + Numbers.format(found.point()[j]) + "\r\n");
        }
        return out.toString();
    }

    String json(JobSnapshot job, @Nullable Found found) {
        Model model = model(job);
        ObjectNode json = JobJson.incumbent(job, found == null ? null : found.incumbent())
                .put("id", job.id())
                .put("status", status(job, found));
        ArrayNode variables = json.putArray("variables");
        for (int j = 0; found != null && j < found.point().length; j++) {
            variables.addObject().put("name", model.variableName(j)).put("value", found.point()[j]);
        }
        return json + "\n";
    }

    private static String status(JobSnapshot job, @Nullable Found found) {
        return found == null || found.incumbent().equals(job.best()) ? job.status() : "feasible";
    }

    /** An earlier job's best solution, matched by name if both models have names, since tonight's may have changed. */
    double[] startFrom(String id, Model model) {
        JobSnapshot earlier;
        double[] point;
        try {
            earlier = registry.get(id);
            point = best(earlier).point();
        } catch (Refusal e) {
            throw new InputException("Cannot start from that job. " + e.getMessage(), e);
        }
        Model old = model(earlier);
        if (old.variableNames().isEmpty() || model.variableNames().isEmpty()) {
            if (point.length != model.variableCount()) {
                throw new InputException("Job " + id + " has " + point.length + " variables and this model has "
                        + model.variableCount() + ". Submit both with their .col files, so that names can be matched.");
            }
            return point;
        }
        if (old.variableNames().equals(model.variableNames()) && point.length == model.variableCount()) {
            return point;
        }
        Map<String, Double> values = new HashMap<>();
        IntStream.range(0, point.length).forEach(j -> values.put(old.variableName(j), point[j]));
        double[] start = IntStream.range(0, model.variableCount())
                .mapToDouble(j -> values.getOrDefault(model.variableName(j), Double.NaN))
                .toArray();
        if (Arrays.stream(start).allMatch(Double::isNaN)) {
            throw new InputException("Job " + id + " shares no variable name with this model. Start from another job.");
        }
        return start;
    }

    /** One at a time, so that many downloads of a large model cannot fill the heap. */
    private synchronized Model model(JobSnapshot job) {
        Parsed parsed = last.get();
        if (parsed == null || !parsed.id().equals(job.id())) {
            Model model = registry.store()
                    .inputs(job.id())
                    .orElseThrow(() -> Refusal.noSuchJob(job.id()))
                    .source(job.spec().name())
                    .withObjective(job.spec().settings().get(RunSettings.OBJNO))
                    .parse();
            parsed = new Parsed(job.id(), model);
            last = new WeakReference<>(parsed);
        }
        return parsed.model();
    }
}
