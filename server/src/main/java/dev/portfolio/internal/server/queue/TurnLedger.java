package dev.portfolio.internal.server.queue;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Planning;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.text.Numbers;
import dev.portfolio.internal.server.metrics.Metrics;
import dev.portfolio.internal.server.store.Documents;
import dev.portfolio.internal.server.store.HeuristicTotals;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobStore;
import dev.portfolio.internal.server.store.JobStore.Found;
import dev.portfolio.internal.server.store.LogLine;
import dev.portfolio.internal.server.store.SearchStatistics;
import dev.portfolio.internal.server.store.StoreException;
import dev.portfolio.internal.server.store.StoredIncumbent;
import dev.portfolio.internal.server.store.UnmetRequirement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns what a search reports into changes of its job, and stores them. It belongs to the turn's thread. */
final class TurnLedger {

    /** Cleaning changes an objective by less than this gap. */
    private static final double SAME_SOLUTION = 1e-6;

    private final TurnTools tools;
    private final JobStore store;
    private final JobSnapshot before;
    private final List<Found> news = new ArrayList<>();
    private final List<LogLine> lines = new ArrayList<>();
    private @Nullable Double earlierBound;
    private JobSnapshot job;

    TurnLedger(JobSnapshot job, TurnTools tools) {
        this.job = job;
        this.tools = tools;
        store = tools.registry().store();
        before = job;
        // Where changes cost, a bound holds only beside the plan that it came with.
        earlierBound =
                job.spec().weighsMoreThanTheObjective() ? null : job.evidence().bound();
    }

    JobSnapshot job() {
        return job;
    }

    void change(UnaryOperator<JobSnapshot> change) {
        job = change.apply(job);
    }

    void tell(String sentence) {
        lines.add(LogLine.now(sentence));
    }

    void warn(String sentence) {
        tell(sentence);
        job = job.withFacts(job.facts().warnedOf(sentence));
    }

    void commit() {
        tools.registry().commit(job, news, lines);
        news.clear();
        lines.clear();
    }

    void count(Duration used, List<Result.HeuristicStatistics> thisTurn) {
        Map<String, HeuristicTotals> sums = new LinkedHashMap<>();
        before.usage().tallies().forEach(tally -> sums.put(tally.name(), tally));
        for (Result.HeuristicStatistics each : thisTurn) {
            if (each.slices() > 0 || each.improved() > 0) {
                sums.merge(
                        each.name(),
                        new HeuristicTotals(each.name(), each.seconds(), each.slices(), each.improved()),
                        HeuristicTotals::plus);
            }
        }
        job = job.having(used, List.copyOf(sums.values()));
    }

    void hear(Event event) {
        if (event instanceof Event.Improved improved) {
            offer(improved.incumbent());
        } else if (event instanceof Event.Bound bound) {
            earlierBound = Double.isFinite(bound.value()) ? earlierBound : null;
            job = job.withBound(earlierBound).bounded(bound.value());
        } else if (event instanceof Event.WorkerLost lost) {
            tools.metrics().count(Metrics.Count.INTERRUPTIONS, "worker_lost");
            tools.log().note("Job " + job.id() + " lost a worker, which " + lost.cause());
            tell("Worker " + (lost.worker() + 1) + " " + lost.cause() + ", and is replaced.");
        } else if (event instanceof Event.Retired retired) {
            tell(retired.heuristic() + " kept failing and is retired: " + retired.cause());
        } else if (event instanceof Event.Remark remark && remark.warning()) {
            tools.log().note("Job " + job.id() + " warns: " + remark.text());
            warn(remark.text());
        } else if (event instanceof Event.Remark remark) {
            tell(remark.text());
        }
    }

    /**
     * The first turn's word holds. A later one begins by announcing the job's best solution again, and may prefer a worse objective
     * only for a further goal or for fewer changes.
     */
    private void offer(Incumbent solution) {
        boolean preferred = before.best() == null
                || (job.spec().weighsMoreThanTheObjective()
                        && !solution.heuristic().equals(Incumbent.START));
        if (!preferred && !job.isImprovedBy(solution.objective())) {
            return;
        }
        Found found = found(job.incumbents() + 1, solution);
        if (job.best() == null) {
            tools.metrics().time(Metrics.Time.JOB, "first_solution", job.usage().time());
            tell("The first solution is by " + solution.heuristic() + ", with the objective "
                    + Numbers.format(solution.objective()) + ".");
        }
        news.add(found);
        double work = Math.max(job.facts().work(), found.incumbent().work());
        job = job.improved(found.incumbent()).withFacts(job.facts().searched(work, false, Planning.NONE));
    }

    /** The result has the last word on this turn's bounds, since a search may take one back. */
    void close(Result result, Model model) {
        result.latencies().forEach((kind, micros) -> tools.metrics().time(Metrics.Time.SEARCH, kind.label(), micros));
        job = job.withBound(result.status() == Status.UNBOUNDED ? null : earlierBound);
        result.bound().ifPresent(bound -> job = job.bounded(bound));
        result.leastViolating()
                .filter(point -> Arrays.stream(point).anyMatch(value -> value != 0))
                .ifPresent(point -> job = job.nearlySolved(UnmetRequirement.worstAt(point, model)));
        StoredIncumbent best = job.best();
        tell("Turn " + job.usage().turns() + " ends "
                + (best == null
                        ? "without a solution."
                        : "with solution " + best.number() + ", by " + best.heuristic() + ", of the objective "
                                + Numbers.format(best.objective()) + "."));
        // A turn may be over before it has reached the job's best solution, and then has nothing to add to that.
        boolean current = best == null
                || result.best()
                        .filter(last -> Result.gap(best.objective(), last.objective()) <= SAME_SOLUTION)
                        .isPresent();
        job = job.withFacts(job.facts()
                .searched(
                        before.facts().work() + result.work(),
                        result.repeatable() && job.usage().turns() == 1,
                        current ? result.planning() : job.facts().planning()));
        saveAlternatives(result);
        if (best != null && current) {
            saveFinalPlan(best, result);
        }
        saveIfThereIsRoom("The statistics", () -> {
            SearchStatistics earlier =
                    store.documents().find(job.id(), Documents.STATISTICS).orElse(SearchStatistics.NONE);
            store.documents()
                    .save(
                            job.id(),
                            Documents.STATISTICS,
                            earlier.plus(result, before.usage().time().toMillis() / 1000.0));
        });
    }

    private void saveAlternatives(Result result) {
        List<Found> alternatives = new ArrayList<>();
        for (int rank = 1; rank < result.pool().size(); rank++) {
            alternatives.add(found(rank, result.pool().get(rank)));
        }
        if (!result.pool().isEmpty() && job.spec().settings().get(RunSettings.POOL) > 1) {
            store.saveAlternatives(job.id(), alternatives);
        }
    }

    private void saveFinalPlan(StoredIncumbent best, Result result) {
        commit();
        Incumbent last = result.best().orElseThrow();
        StoredIncumbent clean =
                new StoredIncumbent(best.number(), last.objective(), best.heuristic(), best.seconds(), best.work());
        saveIfThereIsRoom("The dual values", () -> {
            store.saveFinalPlan(job.id(), new Found(clean, last.point(), result.prices(), result.whyNoPrices()));
            result.noteOnPrices().ifPresent(this::tell);
        });
    }

    private void saveIfThereIsRoom(String what, Runnable saving) {
        try {
            saving.run();
        } catch (StoreException noRoom) {
            tell(what + " could not be stored. " + noRoom.getMessage());
        }
    }

    private Found found(int number, Incumbent solution) {
        double seconds = (before.usage().time().toMillis() + Math.rint(1000 * solution.seconds())) / 1000;
        double work = before.facts().work() + solution.work();
        return new Found(
                new StoredIncumbent(number, solution.objective(), solution.heuristic(), seconds, work),
                solution.point());
    }
}
