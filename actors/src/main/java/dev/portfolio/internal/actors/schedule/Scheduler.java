package dev.portfolio.internal.actors.schedule;

import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.config.Hardware;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.heuristics.Outcome;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/** Gives workers the turns that {@link SchedulingPolicy} picks, and notices when nobody has anything to do. For one thread. */
public final class Scheduler {
    public sealed interface Command {}

    /** The worker hears each turn with the time at which it was given, and how many idle workers' cores it may use. */
    public record Joined(int worker, ObjDoubleConsumer<Turn> turns, IntConsumer spareCores) implements Command {}

    /** A worker has done so much work. The scheduler's clock is that of the furthest. */
    public record Reached(double work) implements Command {}

    /** {@code wallTime}, here and below, is in seconds since the run's origin. */
    public record Began(int worker, double wallTime, Turn turn, boolean assigned) implements Command {}

    /** The worker's slice is near its end, and it wants the next turn in advance. */
    public record Asking(int worker) implements Command {}

    public record Ended(int worker, double wallTime, double work, Outcome outcome) implements Command {}

    /** The slice threw, or took its worker down. */
    public record Failed(int worker, double wallTime, double work, String cause) implements Command {}

    public record Evicted(int worker, String heuristic) implements Command {}

    public record Left(int worker) implements Command {}

    public record Improved(String heuristic, double objective) implements Command {}

    /** A bound has closed this part of the gap. */
    public record Narrowed(String heuristic, double part) implements Command {}

    public record Counted(Map<String, Tally> tallies) implements Command {}

    /** The scheduler's own word, come back through the blackboard, that nobody had anything to do after so many turns. */
    public record Quiet(long turns) implements Command {}

    /** Hand the timeline over, and touch the policy no more. */
    public record Conclude(Consumer<Timeline> heir) implements Command {}

    private final RunContext run;
    private final SchedulingPolicy policy;
    private final Consumer<Command> throughBlackboard;
    private final Runnable exhausted;
    private final Timeline timeline = new Timeline();
    private final Map<Integer, Joined> workers = new TreeMap<>();
    private final Map<Integer, Began> running = new TreeMap<>();
    private Map<String, Tally> tallies = Map.of();
    private double now;
    private long turns;
    private int spareCores;
    private long quietAfter = -1;
    private boolean concluded;

    /** @param throughBlackboard sends the scheduler a command behind all that the blackboard has yet to verify */
    public Scheduler(RunContext run, SchedulingPolicy policy, Consumer<Command> throughBlackboard, Runnable exhausted) {
        this.run = run;
        this.policy = policy;
        this.throughBlackboard = throughBlackboard;
        this.exhausted = exhausted;
    }

    public boolean hasWorkers() {
        return !workers.isEmpty();
    }

    public void receive(Command command) {
        if (concluded) {
            return;
        } else if (command instanceof Reached reached) {
            now = Math.max(now, reached.work());
        } else if (command instanceof Began began) {
            running.put(began.worker(), began);
            policy.began(began.worker(), began.turn(), began.assigned(), now);
        } else if (command instanceof Asking asking) {
            if (policy.turnsOf(asking.worker()) == 1 && !run.isOver(now)) {
                giveTurn(asking.worker());
            }
        } else if (command instanceof Evicted evicted) {
            policy.evicted(evicted.worker(), evicted.heuristic());
        } else if (command instanceof Narrowed narrowed) {
            policy.narrowed(narrowed.heuristic(), narrowed.part());
        } else if (command instanceof Quiet quiet) {
            if (quiet.turns() == turns) {
                exhausted.run();
            }
        } else if (command instanceof Conclude conclude) {
            concluded = true;
            List.copyOf(running.keySet()).forEach(this::cutShort);
            conclude.heir().accept(timeline);
        } else {
            learn(command);
            dispatch();
            run.handle().update(Tally.statistics(tallies, policy));
            run.handle().learn(policy.experience(now));
        }
    }

    private void learn(Command command) {
        if (command instanceof Joined joined) {
            workers.put(joined.worker(), joined);
            policy.joined(joined.worker());
        } else if (command instanceof Ended ended) {
            policy.ended(ended.worker(), ended.outcome(), ended.work(), close(ended.worker(), ended.wallTime()));
        } else if (command instanceof Failed failed) {
            String heuristic =
                    Objects.requireNonNull(running.get(failed.worker())).turn().heuristic();
            if (policy.failed(
                    failed.worker(), failed.cause(), failed.work(), close(failed.worker(), failed.wallTime()))) {
                run.publish(new Event.Retired(run.now(), heuristic, failed.cause()));
            }
        } else if (command instanceof Left left) {
            cutShort(left.worker());
            workers.remove(left.worker());
            policy.lost(left.worker());
            turns++;
        } else if (command instanceof Improved improved) {
            policy.improved(improved.heuristic(), improved.objective(), now);
        } else if (command instanceof Counted counted) {
            tallies = counted.tallies();
        }
    }

    private void cutShort(int worker) {
        if (running.containsKey(worker)) {
            policy.ended(worker, Outcome.PAUSED, 0, close(worker, run.now()));
        }
    }

    /** Puts a worker's slice on the timeline, and returns how long it took on the wall. */
    private double close(int worker, double wallTime) {
        Began began = Objects.requireNonNull(running.remove(worker));
        timeline.add(new Result.Span(worker, began.turn().heuristic(), began.wallTime(), wallTime));
        return wallTime - began.wallTime();
    }

    private void dispatch() {
        if (workers.isEmpty() || run.isOver(now)) {
            return;
        }
        for (int worker : workers.keySet()) {
            if (policy.turnsOf(worker) == 0) {
                giveTurn(worker);
            }
        }
        lendIdleCores();
        if (!policy.isAnyoneBusy() && quietAfter < turns) {
            quietAfter = turns;
            throughBlackboard.accept(new Quiet(turns));
        }
    }

    /** Only the workers that the run began with are on this machine. */
    private void lendIdleCores() {
        int local = RunSettings.workers(run.request().settings());
        int busy = (int) IntStream.range(0, local)
                .filter(worker -> policy.turnsOf(worker) > 0)
                .count();
        int each = busy == 0 ? 0 : Math.max(0, Math.min(local, Hardware.processors()) - busy) / busy;
        if (each != spareCores) {
            spareCores = each;
            workers.values().stream()
                    .filter(joined -> joined.worker() < local)
                    .forEach(joined -> joined.spareCores().accept(each));
        }
    }

    private void giveTurn(int worker) {
        policy.next(worker, now).ifPresent(turn -> {
            turns++;
            Objects.requireNonNull(workers.get(worker)).turns().accept(turn, now);
        });
    }
}
