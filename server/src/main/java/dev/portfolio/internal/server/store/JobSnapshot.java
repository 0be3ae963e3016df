package dev.portfolio.internal.server.store;

import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A job at one moment. */
public record JobSnapshot(
        String id,
        JobSpec spec,
        Instant submitted,
        JobState state,
        Usage usage,
        @Nullable StoredIncumbent best,
        Evidence evidence,
        JobFacts facts,
        @Nullable JobOutcome ending) {

    /**
     * What a job has had of the machine.
     *
     * @param started when its first turn began
     * @param turns how often its search was started, which is once more for every pause and restart
     */
    public record Usage(@Nullable Instant started, int turns, Duration time, List<HeuristicTotals> tallies) {}

    public static JobSnapshot queued(String id, JobSpec spec, JobFacts facts, Instant now) {
        return new JobSnapshot(
                id,
                spec,
                now,
                JobState.QUEUED,
                new Usage(null, 0, Duration.ZERO, List.of()),
                null,
                Evidence.NONE,
                facts,
                null);
    }

    public JobSnapshot starting(Instant now) {
        Instant started = usage.started() == null ? now : usage.started();
        Usage next = new Usage(started, usage.turns() + 1, usage.time(), usage.tallies());
        return new JobSnapshot(id, spec, submitted, JobState.RUNNING, next, best, evidence, facts, null);
    }

    public JobSnapshot paused() {
        return new JobSnapshot(id, spec, submitted, JobState.QUEUED, usage, best, evidence, facts, null);
    }

    public JobSnapshot having(Duration time, List<HeuristicTotals> tallies) {
        return new JobSnapshot(
                id,
                spec,
                submitted,
                state,
                new Usage(usage.started(), usage.turns(), time, tallies),
                best,
                evidence,
                facts,
                ending);
    }

    public JobSnapshot improved(StoredIncumbent incumbent) {
        return new JobSnapshot(id, spec, submitted, state, usage, incumbent, evidence, facts, ending).knowing(evidence);
    }

    /** Takes a proven bound, unless the job has a tighter one or a solution that refutes it. */
    public JobSnapshot bounded(double proven) {
        JobSnapshot next = knowing(evidence.tightenedBy(proven, spec.maximises()));
        return next.evidence.bound() == null ? this : next;
    }

    /** Replaces the bound, which may loosen it. */
    public JobSnapshot withBound(@Nullable Double bound) {
        return knowing(new Evidence(bound, evidence.violations()));
    }

    public JobSnapshot withFacts(JobFacts next) {
        return new JobSnapshot(id, spec, submitted, state, usage, best, evidence, next, ending);
    }

    /** Replaces what the nearest point breaks. */
    public JobSnapshot withViolations(List<UnmetRequirement> violations) {
        return knowing(new Evidence(evidence.bound(), violations));
    }

    /** Takes what a point breaks, unless the job has a nearer point or a solution. */
    public JobSnapshot nearlySolved(List<UnmetRequirement> violations) {
        return knowing(evidence.orNearer(violations));
    }

    private JobSnapshot knowing(Evidence next) {
        Evidence standing = best == null ? next : next.beside(best.objective(), spec.maximises());
        return new JobSnapshot(id, spec, submitted, state, usage, best, standing, facts, ending);
    }

    /** Every number bounds a model that has no solution, so none is given for it. */
    public @Nullable Double bound() {
        return status().equals(Status.INFEASIBLE.label()) ? null : evidence.bound();
    }

    /** The relative gap between a solution and the bound, if there are both. */
    public @Nullable Double gap(@Nullable StoredIncumbent solution) {
        Double bound = evidence.bound();
        return solution == null || bound == null ? null : Result.gap(solution.objective(), bound);
    }

    public JobSnapshot ended(JobState last, JobOutcome how) {
        return new JobSnapshot(id, spec, submitted, last, usage, best, evidence, facts, how);
    }

    public boolean hasEnded() {
        return ending != null;
    }

    public int incumbents() {
        return best == null ? 0 : best.number();
    }

    public boolean isImprovedBy(double objective) {
        return best == null || (spec.maximises() ? objective > best.objective() : objective < best.objective());
    }

    /** What is known of the model so far. */
    public String status() {
        if (ending != null) {
            return ending.status();
        }
        return best == null ? "unknown" : "feasible";
    }
}
