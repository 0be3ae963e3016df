package dev.portfolio.internal.actors.run;

import dev.portfolio.internal.actors.blackboard.Findings;
import dev.portfolio.internal.actors.blackboard.News;
import dev.portfolio.internal.actors.context.Checkpoint;
import dev.portfolio.internal.actors.context.CheckpointFormat;
import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.actors.schedule.ChosenHeuristic;
import dev.portfolio.internal.actors.schedule.SchedulingPolicy;
import dev.portfolio.internal.actors.schedule.Turn;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.worker.wire.Order;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/**
 * The first moves of a run, made on the submitting thread so that the workers search while the actor system boots. The
 * actors take over these objects, and the submitting thread never touches them again.
 */
public record RunSetup(
        RunContext run,
        Launcher launcher,
        Findings findings,
        News news,
        SchedulingPolicy policy,
        List<Connection> connections) {
    /** With first slices of a quarter of a second, this many last until a cold actor system is up. */
    private static final int SLICES_AHEAD = 3;

    /** The worker that completes the start for all. Without sharing, each does it for itself. */
    static final int COMPLETING_WORKER = 0;

    public static RunSetup begin(RunContext run, Launcher launcher, List<ChosenHeuristic> chosen) {
        Request request = run.request();
        SchedulingPolicy policy = new SchedulingPolicy(chosen);
        Findings findings = new Findings(request.model(), request.settings());
        RunSetup setup = new RunSetup(
                run, launcher, findings, new News(findings, run.get(RunSettings.SHARING)), policy, new ArrayList<>());
        RunSettings.capNotice(request.settings()).ifPresent(run::remark);
        request.source().warnings().forEach(run::remark);
        request.warnings().forEach(run::remark);
        Optional<Start> start = Start.of(request);
        Optional<double[]> unfinished =
                start.filter(given -> !given.isDefault()).flatMap(setup::examine);
        request.checkpoint().ifPresent(setup::resume);
        Optional<Start> defaults =
                start.filter(given -> given.isDefault() && findings.incumbent().isEmpty());
        // A timed run's workers need not wait for this, but a repeatable run's must hear of it at a known moment.
        defaults.filter(unused -> run.countsWork()).ifPresent(setup::tryDefaults);
        int workers = RunSettings.workers(request.settings());
        IntStream.range(0, workers).forEach(policy::joined);
        for (int worker = 0; worker < workers; worker++) {
            boolean completes = worker == COMPLETING_WORKER || !run.get(RunSettings.SHARING);
            setup.connect(worker, completes ? unfinished : Optional.empty());
        }
        setup.planAhead();
        defaults.filter(unused -> !run.countsWork()).ifPresent(setup::tryDefaults);
        return setup;
    }

    boolean hasStartToComplete() {
        return connections.stream().anyMatch(Connection::hasStart);
    }

    /** Ends the run, when no actor will take it over. */
    public void abandon(String detail) {
        connections.forEach(connection -> connection.link().kill());
        run.abandon(detail);
    }

    /** Each turn goes to the worker that will be free soonest, so that none waits behind a long one. */
    private void planAhead() {
        List<Integer> open =
                new ArrayList<>(IntStream.range(0, connections.size()).boxed().toList());
        while (!open.isEmpty()) {
            Integer worker = Collections.min(open, Comparator.comparingDouble(policy::plannedSeconds));
            Optional<Turn> turn = policy.turnsOf(worker) < SLICES_AHEAD ? policy.nextAhead(worker) : Optional.empty();
            turn.ifPresentOrElse(next -> connections.get(worker).assign(next, 0), () -> open.remove(worker));
        }
    }

    /** Checks a start, and returns it if a worker has to complete it. */
    private Optional<double[]> examine(Start start) {
        if (start.fromModelFile() || !start.isWhole()) {
            run.remark(start.describe());
        }
        if (start.isWhole()) {
            if (adopt(start.values(), "The start is feasible, and is the first incumbent.")) {
                return Optional.empty();
            }
            findings.checker().worstViolations(start.values(), 1).stream()
                    .findFirst()
                    .ifPresent(worst -> run.remark("The start is not feasible: " + worst.describe() + "."));
        } else if (start.fromModelFile()) {
            adopt(start.filled(), "With 0 for the others, the start is feasible, and is the first incumbent.");
        }
        return Optional.of(start.values());
    }

    private void resume(byte[] checkpoint) {
        Checkpoint earlier = CheckpointFormat.read(checkpoint).orElse(null);
        if (earlier == null) {
            run.warn("The checkpoint is damaged or from a newer Portfolio, so the search goes on without it."
                    + " The best solution is kept, but the pool and the cuts must be found again.");
            return;
        }
        double best = findings.best();
        news.resume(earlier, run.now());
        policy.resume(earlier.experience());
        run.handle().learn(earlier.experience());
        if (findings.best() < best) {
            news.startFrom(findings.pooled().subList(0, 1));
            run.publish(new Event.Improved(findings.incumbent().orElseThrow()));
            policy.improved(Incumbent.START, findings.best(), 0);
        }
        findings.userBound().ifPresent(bound -> run.publish(new Event.Bound(run.now(), bound)));
        run.remark("The search resumes with what it learnt in %d s (solutions: %d, cuts: %d)."
                .formatted(
                        Math.round(earlier.experience().seconds()),
                        findings.pooled().size(),
                        earlier.notes().stream()
                                .filter(Note.Cut.class::isInstance)
                                .count()));
    }

    /** Defaults get one evaluation. */
    private void tryDefaults(Start start) {
        String subject = "The start values in the model's file look like defaults";
        if (adopt(start.filled(), subject + ", but are feasible, and are the first incumbent.")) {
            connections.forEach(this::replayTo);
        } else {
            run.remark(subject + " and are not feasible, so they are not repaired.");
        }
    }

    /** Makes a point the first incumbent if it is feasible, and says whether it was. */
    private boolean adopt(double[] point, String remark) {
        Optional<Incumbent> incumbent = findings.offerStart(point, run.now());
        news.startFrom(findings.pooled());
        incumbent.ifPresent(first -> {
            run.remark(remark);
            run.publish(new Event.Improved(first));
            policy.improved(Incumbent.START, findings.best(), 0);
        });
        return incumbent.isPresent();
    }

    private void replayTo(Connection connection) {
        connection.link().send(new Order.Relay(news.replay(), OptionalLong.empty()));
    }

    private void connect(int worker, Optional<double[]> start) {
        Connection connection = new Connection(run, launcher, worker, 0, start);
        connections.add(connection);
        replayTo(connection);
        policy.next(worker, 0)
                .or(() -> start.flatMap(point -> policy.any(worker)))
                .ifPresent(turn -> connection.assign(turn, 0));
    }
}
