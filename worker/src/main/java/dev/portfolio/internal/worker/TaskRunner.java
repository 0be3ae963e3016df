package dev.portfolio.internal.worker;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.heuristics.explain.ConflictSearch;
import dev.portfolio.internal.heuristics.settings.SearchSettings;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelPacking;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.conflict.Conflict;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import dev.portfolio.internal.solvers.duals.Pricer;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Carries out an {@link Order.Task}. */
final class TaskRunner implements Engagement, ConflictSearch.Listener {
    private final Order.Task task;
    private final Consumer<Report> coordinator;
    private final Deadline deadline;
    private volatile Optional<double[]> nearest = Optional.empty();
    private volatile boolean stopped;
    private @Nullable Model loaded;

    TaskRunner(Order.Task task, Consumer<Report> coordinator) {
        this.task = task;
        this.coordinator = coordinator;
        deadline = Deadline.onTheWall(task.seconds(), () -> stopped);
    }

    @Override
    public void load(Order.Load packed) {
        loaded = ModelPacking.unpack(packed.model());
    }

    @Override
    public void run() {
        Model model = Objects.requireNonNull(loaded);
        try {
            NlpSolver nlp = NlpSolvers.create(task.settings().get(SearchSettings.NLP_ENGINE));
            if (task instanceof Order.Price price) {
                Work.setExact(RunSettings.countsWork(task.settings()));
                Pricer.price(model, price.plan(), nlp, deadline.within(Pricer.mostWork(model.size())))
                        .map(Report.Priced::new)
                        .ifPresent(coordinator);
            } else {
                new ConflictSearch(model, nlp, () -> nearest, this).run(deadline);
            }
            coordinator.accept(new Report.Ended(deadline.expired() ? Outcome.PAUSED : new Outcome.Exhausted()));
        } catch (RuntimeException | StackOverflowError | LinkageError | AssertionError e) {
            e.printStackTrace();
            coordinator.accept(new Report.Threw(e.toString()));
        } finally {
            Work.setExact(false);
        }
    }

    @Override
    public void receive(Order.Relay relay) {
        for (Note note : relay.notes()) {
            if (note instanceof Note.NearMiss miss) {
                nearest = Optional.of(miss.point());
            }
        }
    }

    @Override
    public void stop() {
        stopped = true;
    }

    @Override
    public void conflict(Conflict conflict) {
        coordinator.accept(new Report.Conflicting(conflict));
    }

    @Override
    public void feasible(double[] point) {
        coordinator.accept(new Report.Noted(List.of(new Note.Found(new Solution(point, 0))), OptionalLong.empty()));
    }
}
