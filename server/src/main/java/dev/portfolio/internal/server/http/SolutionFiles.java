package dev.portfolio.internal.server.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.Csv;
import dev.portfolio.internal.model.io.Numbers;
import dev.portfolio.internal.model.io.SolFile;
import dev.portfolio.internal.server.diff.Plan;
import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.messages.UnfinishedSol;
import dev.portfolio.internal.server.queue.JobRegistry;
import dev.portfolio.internal.server.store.JobOutcome;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobState;
import dev.portfolio.internal.server.store.JobStore.Found;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Stored solutions as files to download, under their models' names. */
final class SolutionFiles {
    private final JobRegistry registry;
    private final StoredModels models;

    SolutionFiles(JobRegistry registry, StoredModels models) {
        this.registry = registry;
        this.models = models;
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
        return SolFile.text(
                models.of(job), message + (code == 400 ? "" : caveat(job)), code, Optional.of(found.point()));
    }

    /** The codes and the words are those of {@code portfolio run}. */
    private String solWithoutPoint(JobSnapshot job) {
        JobOutcome ending = job.ending();
        if (ending == null) {
            return SolFile.text(models.of(job), UnfinishedSol.MESSAGE, UnfinishedSol.CODE, Optional.empty());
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
        String message = "Portfolio: " + verdict.words() + "\n" + Objects.toString(ending.message(), "") + caveat(job)
                + "\n" + Objects.toString(job.advice(), "");
        return SolFile.text(models.of(job), message, verdict.code(), Optional.empty());
    }

    private static String caveat(JobSnapshot job) {
        JobOutcome ending = job.ending();
        return ending == null || ending.caveat() == null ? "" : "\n" + ending.caveat();
    }

    String csv(JobSnapshot job, @Nullable Found found) {
        Model model = models.of(job);
        StringBuilder out = new StringBuilder("name,value\r\n");
        for (int j = 0; found != null && j < found.point().length; j++) {
            out.append(Csv.text(model.variableName(j)) + "," + Numbers.format(found.point()[j]) + "\r\n");
        }
        return out.toString();
    }

    String json(JobSnapshot job, @Nullable Found found) {
        Model model = models.of(job);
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

    Plan plan(JobSnapshot job) {
        Found best = best(job);
        return Plan.of(job.id(), models.of(job), best.point(), best.incumbent().objective());
    }
}
