package dev.portfolio.internal.actors.run;

import dev.portfolio.internal.actors.blackboard.Findings;
import dev.portfolio.internal.actors.schedule.SchedulingPolicy;
import dev.portfolio.internal.actors.schedule.Tally;
import dev.portfolio.internal.actors.schedule.Timeline;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Result.HeuristicStatistics;
import dev.portfolio.internal.engine.Result.State;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.plan.PricedPlan;
import dev.portfolio.internal.worker.wire.Latencies;
import java.util.List;
import java.util.OptionalDouble;

/** The final records of the blackboard and the scheduler, from which the result is made. */
record FinalRecords(Findings findings, SchedulingPolicy policy, Timeline timeline, Pricing pricing) {
    Result result(
            Supervisor.Stop asked,
            double seconds,
            Latencies latencies,
            int workers,
            int lost,
            long peakBytes,
            double work,
            boolean repeatable) {
        List<HeuristicStatistics> heuristics = Tally.statistics(findings.tallies(), policy);
        Supervisor.Stop stop = reconsider(asked, heuristics);
        Status status = status(stop.reason());
        return Result.builder(status, stop.reason())
                .detail(stop.detail())
                .seconds(seconds)
                .pool(findings.solutions())
                .bound(status == Status.UNBOUNDED ? OptionalDouble.empty() : findings.userBound())
                .leastViolating(findings.leastViolating())
                .trace(findings.trace())
                .heuristics(heuristics)
                .timeline(timeline.spans())
                .latencies(latencies.drainAll())
                .workers(workers)
                .workersLost(lost)
                .peakWorkerBytes(peakBytes)
                .prices(pricing.plan().map(PricedPlan::prices))
                .whyNoPrices(pricing.whyNone())
                .work(work)
                .repeatable(repeatable)
                .build();
    }

    /** A solution that came in while the run was ending can refute the proof that ended it. */
    private Supervisor.Stop reconsider(Supervisor.Stop stop, List<HeuristicStatistics> heuristics) {
        boolean solved = findings.incumbent().isPresent();
        if ((stop.reason() == Reason.INFEASIBLE && solved) || (stop.reason() == Reason.OPTIMAL && !isOptimal())) {
            return new Supervisor.Stop(Reason.EXHAUSTED, "A late solution refuted the proof that ended the search.");
        }
        List<HeuristicStatistics> retired = inState(heuristics, State.RETIRED);
        if (stop.reason() == Reason.EXHAUSTED
                && !solved
                && retired.size() > inState(heuristics, State.EXHAUSTED).size()) {
            HeuristicStatistics first = retired.get(0);
            return new Supervisor.Stop(
                    Reason.FAILED, "No heuristic is left: " + first.name() + " " + first.note() + ".");
        }
        return stop;
    }

    private Status status(Reason reason) {
        if (findings.incumbent().isEmpty()) {
            return reason == Reason.INFEASIBLE ? Status.INFEASIBLE : Status.UNKNOWN;
        } else if (reason == Reason.UNBOUNDED) {
            return Status.UNBOUNDED;
        }
        return isOptimal() ? Status.OPTIMAL : Status.FEASIBLE;
    }

    private boolean isOptimal() {
        return Tolerance.isOptimal(findings.best(), findings.bound());
    }

    private static List<HeuristicStatistics> inState(List<HeuristicStatistics> heuristics, State state) {
        return heuristics.stream().filter(each -> each.state() == state).toList();
    }
}
