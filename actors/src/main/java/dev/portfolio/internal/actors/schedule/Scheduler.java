package dev.portfolio.internal.actors.schedule;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.heuristics.Outcome;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Gives free workers the turns that {@link SchedulingPolicy} picks, and notices when nobody has anything to do. */
public final class Scheduler {
    public sealed interface Command {}

    public record Joined(int worker, Consumer<Turn> turns) implements Command {}

    /** The worker has run all that it was assigned. */
    public record Free(int worker) implements Command {}

    /** The seconds of work that the worker does in a second, from now on. */
    public record Paced(int worker, double pace) implements Command {}

    public record Ended(Result.Span slice, Outcome outcome) implements Command {}

    /** The slice threw, or took its worker down. */
    public record Failed(Result.Span slice, String cause) implements Command {}

    public record Left(int worker) implements Command {}

    public record Improved(String heuristic, double objective) implements Command {}

    public record Counted(Map<String, Tally> tallies) implements Command {}

    /** Hand the timeline over, touch the policy no more, and stop. */
    public record Conclude(Consumer<Timeline> heir) implements Command {}

    private final RunContext run;
    private final SchedulingPolicy policy;
    private final BiConsumer<Reason, String> stop;
    private final Timeline timeline = new Timeline();
    private final Map<Integer, Consumer<Turn>> workers = new HashMap<>();
    private final Set<Integer> free = new TreeSet<>();
    private Map<String, Tally> tallies = Map.of();

    private Scheduler(RunContext run, SchedulingPolicy policy, BiConsumer<Reason, String> stop) {
        this.run = run;
        this.policy = policy;
        this.stop = stop;
    }

    /** The scheduler ends the run through {@code stop}, with a reason and its detail. */
    public static Behavior<Command> create(RunContext run, SchedulingPolicy policy, BiConsumer<Reason, String> stop) {
        return Behaviors.setup(context -> Behaviors.receiveMessage(new Scheduler(run, policy, stop)::receive));
    }

    private Behavior<Command> receive(Command command) {
        if (command instanceof Joined joined) {
            workers.put(joined.worker(), joined.turns());
        } else if (command instanceof Free idle) {
            free.add(idle.worker());
        } else if (command instanceof Paced paced) {
            policy.paced(paced.worker(), paced.pace());
            return Behaviors.same();
        } else if (command instanceof Ended ended) {
            ended(ended.slice(), ended.outcome());
        } else if (command instanceof Failed failed) {
            failed(failed.slice(), failed.cause());
        } else if (command instanceof Left left) {
            workers.remove(left.worker());
            free.remove(left.worker());
            policy.lost(left.worker());
        } else if (command instanceof Improved improved) {
            policy.improved(improved.heuristic(), improved.objective(), run.now());
        } else if (command instanceof Counted counted) {
            tallies = counted.tallies();
        } else if (command instanceof Conclude conclude) {
            conclude.heir().accept(timeline);
            return Behaviors.stopped();
        }
        dispatch();
        run.handle().update(Tally.statistics(tallies, policy));
        run.handle().learn(policy.experience(run.now()));
        return Behaviors.same();
    }

    private void ended(Result.Span slice, Outcome outcome) {
        timeline.add(slice);
        policy.ended(slice.worker(), slice.heuristic(), outcome, slice.to() - slice.from());
        if (outcome instanceof Outcome.Infeasible proof && !policy.hasIncumbent()) {
            stop.accept(Reason.INFEASIBLE, proof.reason());
        } else if (outcome instanceof Outcome.Unbounded && policy.hasIncumbent()) {
            stop.accept(Reason.UNBOUNDED, "");
        }
    }

    private void failed(Result.Span slice, String cause) {
        timeline.add(slice);
        if (policy.failed(slice.worker(), slice.heuristic(), cause, slice.to() - slice.from())) {
            run.publish(new Event.Retired(run.now(), slice.heuristic(), cause));
        }
    }

    private void dispatch() {
        if (free.isEmpty() || run.searchSecondsLeft() <= 0) {
            return;
        }
        for (int worker : List.copyOf(free)) {
            Consumer<Turn> turns = workers.get(worker);
            Optional<Turn> turn = policy.next(worker, run.now());
            if (turns != null && turn.isPresent()) {
                free.remove(worker);
                turns.accept(turn.get());
            }
        }
        if (free.size() == workers.size()) {
            stop.accept(Reason.EXHAUSTED, "");
        }
    }
}
