package dev.portfolio.internal.engine;

import dev.portfolio.internal.model.plan.Prices;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.HdrHistogram.Histogram;

/** Makes a {@link Result}, or a changed copy of one. What is not set is empty, 0 or false. */
public final class ResultBuilder {
    private Status status;
    private Reason reason;
    private String detail = "";
    private double seconds;
    private List<Incumbent> pool = List.of();
    private OptionalDouble bound = OptionalDouble.empty();
    private Optional<double[]> leastViolating = Optional.empty();
    private List<Result.Improvement> trace = List.of();
    private List<Result.HeuristicStatistics> heuristics = List.of();
    private List<Result.Span> timeline = List.of();
    private Map<Latency, Histogram> latencies = Map.of();
    private int workers;
    private int workersLost;
    private long peakWorkerBytes;
    private Optional<Prices> prices = Optional.empty();
    private String whyNoPrices;
    private double work;
    private boolean repeatable;
    private Optional<Provenance> provenance = Optional.empty();
    private Planning planning = Planning.NONE;

    ResultBuilder(Status status, Reason reason) {
        this.status = status;
        this.reason = reason;
        whyNoPrices = reason == Reason.FAILED ? "the run failed" : Result.NO_TIME_FOR_PRICES;
    }

    ResultBuilder(Result from) {
        this(from.status(), from.reason());
        detail = from.detail();
        seconds = from.seconds();
        pool = from.pool();
        bound = from.bound();
        leastViolating = from.leastViolating();
        trace = from.trace();
        heuristics = from.heuristics();
        timeline = from.timeline();
        latencies = from.latencies();
        workers = from.workers();
        workersLost = from.workersLost();
        peakWorkerBytes = from.peakWorkerBytes();
        prices = from.prices();
        whyNoPrices = from.whyNoPrices();
        work = from.work();
        repeatable = from.repeatable();
        provenance = from.provenance();
        planning = from.planning();
    }

    public ResultBuilder status(Status value) {
        status = value;
        return this;
    }

    public ResultBuilder reason(Reason value) {
        reason = value;
        return this;
    }

    public ResultBuilder detail(String value) {
        detail = value;
        return this;
    }

    public ResultBuilder seconds(double value) {
        seconds = value;
        return this;
    }

    public ResultBuilder pool(List<Incumbent> value) {
        pool = value;
        return this;
    }

    public ResultBuilder bound(OptionalDouble value) {
        bound = value;
        return this;
    }

    public ResultBuilder leastViolating(Optional<double[]> value) {
        leastViolating = value;
        return this;
    }

    public ResultBuilder trace(List<Result.Improvement> value) {
        trace = value;
        return this;
    }

    public ResultBuilder heuristics(List<Result.HeuristicStatistics> value) {
        heuristics = value;
        return this;
    }

    public ResultBuilder timeline(List<Result.Span> value) {
        timeline = value;
        return this;
    }

    public ResultBuilder latencies(Map<Latency, Histogram> value) {
        latencies = value;
        return this;
    }

    public ResultBuilder workers(int value) {
        workers = value;
        return this;
    }

    public ResultBuilder workersLost(int value) {
        workersLost = value;
        return this;
    }

    public ResultBuilder peakWorkerBytes(long value) {
        peakWorkerBytes = value;
        return this;
    }

    public ResultBuilder prices(Optional<Prices> value) {
        prices = value;
        return this;
    }

    public ResultBuilder whyNoPrices(String value) {
        whyNoPrices = value;
        return this;
    }

    public ResultBuilder work(double value) {
        work = value;
        return this;
    }

    public ResultBuilder repeatable(boolean value) {
        repeatable = value;
        return this;
    }

    public ResultBuilder provenance(Optional<Provenance> value) {
        provenance = value;
        return this;
    }

    public ResultBuilder planning(Planning value) {
        planning = value;
        return this;
    }

    public Result build() {
        return new Result(
                status,
                reason,
                detail,
                seconds,
                pool,
                bound,
                leastViolating,
                trace,
                heuristics,
                timeline,
                latencies,
                workers,
                workersLost,
                peakWorkerBytes,
                prices,
                whyNoPrices,
                work,
                repeatable,
                provenance,
                planning);
    }
}
