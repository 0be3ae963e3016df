package dev.portfolio.internal.server.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.config.PlanningSettings;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.ResultSol;
import dev.portfolio.internal.engine.SolStatus;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.SolFile;
import dev.portfolio.internal.model.io.solution.PlanCsv;
import dev.portfolio.internal.model.plan.RowState;
import dev.portfolio.internal.server.diff.Plan;
import dev.portfolio.internal.server.messages.Presenter;
import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.messages.UnfinishedSol;
import dev.portfolio.internal.server.queue.JobFinder;
import dev.portfolio.internal.server.queue.JobRegistry;
import dev.portfolio.internal.server.store.Documents;
import dev.portfolio.internal.server.store.JobOutcome;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobState;
import dev.portfolio.internal.server.store.JobStore.Found;
import dev.portfolio.internal.server.store.UnmetRequirement;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Stored solutions as files to download, under their models' names. */
final class SolutionFiles {
    private final JobRegistry registry;
    private final StoredModels models;
    private final Presenter presenter;

    SolutionFiles(JobRegistry registry, StoredModels models, Presenter presenter) {
        this.presenter = presenter;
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
                                        ? (job.usage().turns() == 0
                                                ? " ended before it ran."
                                                : " found no feasible solution.")
                                        : " has no solution yet. Ask again later.")));
    }

    /** This and the other formats take null for a file which says that the job has no solution. */
    String sol(JobSnapshot job, @Nullable Found found) {
        if (found == null) {
            return solWithoutPoint(job);
        }
        String status = JobResults.status(job, found);
        int code =
                switch (status) {
                    case "optimal" -> 0;
                    case "unbounded" -> 300;
                    default -> 400;
                };
        Model model = models.of(job);
        SolStatus verdict = new SolStatus(code, status + " solution" + (code == 400 ? "" : caveat(job)));
        return new ResultSol("Portfolio", verdict, JobResults.of(job, found))
                .text(
                        model,
                        model.objective().isConstant()
                                ? 0
                                : PlanningSettings.objective(job.spec().settings())
                                        .orElse(1));
    }

    /** The codes and the words are those of {@code portfolio run}. */
    private String solWithoutPoint(JobSnapshot job) {
        JobOutcome ending = job.ending();
        if (ending == null) {
            return SolFile.text(models.of(job), UnfinishedSol.MESSAGE, UnfinishedSol.CODE, Optional.empty());
        }
        Result result = JobResults.of(job, null);
        SolStatus verdict = SolStatus.of(
                job.state() == JobState.FAILED
                        ? result.toBuilder().reason(Reason.FAILED).build()
                        : result);
        String advice = Objects.toString(JobJson.advice(job, new JobFinder(registry).previousPlan(job)), "");
        return SolFile.text(
                models.of(job),
                verdict.message("Portfolio", Optional.empty()) + "\n" + advice,
                verdict.code(),
                Optional.empty());
    }

    private static String caveat(JobSnapshot job) {
        JobOutcome ending = job.ending();
        return ending == null || ending.caveat() == null ? "" : "\n" + ending.caveat();
    }

    String csv(JobSnapshot job, @Nullable Found found) {
        return PlanCsv.variables(models.of(job), found == null ? new double[0] : found.point());
    }

    String rowsCsv(JobSnapshot job, @Nullable Found found) {
        return PlanCsv.rows(rows(job, found));
    }

    /** Unless it is to be brief, it also has every field of {@code portfolio run --json}, and the explanation. */
    String json(JobSnapshot job, @Nullable Found found, boolean withRows, boolean brief) {
        Model model = models.of(job);
        ObjectNode json = SolutionJson.of(job, model, found);
        if (!brief) {
            SolutionJson.addResult(json, job, model, JobResults.whole(job, found, registry.store()));
            registry.store()
                    .documents()
                    .find(job.id(), Documents.EXPLANATION)
                    .ifPresent(why -> json.set("explanation", why));
        }
        if (withRows) {
            SolutionJson.addRows(json, rows(job, found));
        }
        return json + "\n";
    }

    String report(JobSnapshot job, @Nullable Found found) {
        if (!job.hasEnded()) {
            throw new Refusal(404, "Job " + job.id() + " has no report until it ends. Wait for that, or stop it.");
        }
        return presenter.report(new Presenter.Subject(
                job.spec().name(),
                models.of(job),
                JobResults.whole(job, found, registry.store()),
                job.evidence().violations().stream()
                        .map(UnmetRequirement::toViolation)
                        .toList(),
                job.facts().warnings(),
                Objects.toString(job.facts().explanation(), "")));
    }

    private List<RowState> rows(JobSnapshot job, @Nullable Found found) {
        return found == null ? List.of() : RowState.of(models.of(job), found.point(), found.prices());
    }

    Plan plan(JobSnapshot job) {
        Found best = best(job);
        return Plan.of(job.id(), models.of(job), best.point(), best.incumbent().objective());
    }
}
