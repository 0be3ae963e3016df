package dev.portfolio.internal.bench.campaign;

import dev.portfolio.internal.bench.results.Configuration;
import dev.portfolio.internal.bench.results.Configuration.Mode;
import dev.portfolio.internal.bench.results.Configuration.StopAt;
import dev.portfolio.internal.bench.results.Journal;
import dev.portfolio.internal.bench.results.RecordedRun;
import dev.portfolio.internal.bench.run.WarmPool;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.NlSource;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Every model under every configuration with every seed. Configurations take turns on each model, so that a change in
 * the machine's load falls on all alike.
 *
 * @param totalCores the cores that the runs under way may hold together; empty for one run at a time
 */
public record Campaign(
        List<Instance> instances,
        List<Configuration> configurations,
        List<Long> seeds,
        References references,
        Optional<Integer> totalCores) {
    private static final int WIND_DOWN_SECONDS = 10;

    /** Makes the runs that the journal lacks, and returns all of this campaign's runs. */
    public List<RecordedRun> run(Journal journal, PrintWriter log) throws InterruptedException {
        List<Trial> trials = trials();
        requireUnchanged(journal, trials);
        // A model that could not be read may have been repaired, and costs nothing to try again.
        List<Trial> pending = trials.stream()
                .filter(trial -> journal.find(trial.key())
                        .map(run -> run.digest().isEmpty())
                        .orElse(true))
                .sorted(Comparator.comparingInt(this::width))
                .toList();
        ProgressLog progress = new ProgressLog(log, trials.size(), pending, this::machineShare);
        progress.begin();
        try (WarmPool pool = poolFor(pending)) {
            if (pool != null) {
                pool.warmUp();
            }
            execute(pending, new TrialRunner(references, Optional.ofNullable(pool)), run -> {
                journal.add(run);
                progress.ended(run);
            });
        }
        return trials.stream()
                .map(trial -> journal.find(trial.key()).orElseThrow())
                .map(run -> run.withReference(references.valueOf(run.model()).orElse(null)))
                .toList();
    }

    private List<Trial> trials() {
        List<Trial> trials = new ArrayList<>();
        for (long seed : seeds) {
            for (Instance instance : instances) {
                configurations.forEach(configuration -> trials.add(new Trial(instance, configuration, seed)));
            }
        }
        return trials;
    }

    /** Runs that share the machine go by size, or a wide one would wait for a narrow one beside idle cores. */
    private int width(Trial trial) {
        return totalCores.isPresent() ? trial.configuration().cores() : 0;
    }

    private @Nullable WarmPool poolFor(List<Trial> pending) {
        IntSummaryStatistics cores = pending.stream()
                .map(Trial::configuration)
                .filter(configuration -> configuration.mode() == Mode.WARM)
                .mapToInt(Configuration::cores)
                .summaryStatistics();
        return cores.getCount() == 0
                ? null
                : new WarmPool((int) Math.min(cores.getSum(), totalCores.orElse(cores.getMax())));
    }

    /** Returns the part of the machine that a run keeps from others like it. */
    private double machineShare(Configuration configuration) {
        int atOnce = totalCores.map(total -> total / configuration.cores()).orElse(1);
        return 1.0 / atOnce;
    }

    private void execute(List<Trial> pending, TrialRunner runner, Consumer<RecordedRun> ended)
            throws InterruptedException {
        ExecutorService threads = Executors.newCachedThreadPool();
        CompletionService<RecordedRun> running = new ExecutorCompletionService<>(threads);
        try {
            int busy = 0;
            int next = 0;
            while (next < pending.size() || busy > 0) {
                if (next < pending.size() && fits(pending.get(next), busy)) {
                    Trial trial = pending.get(next++);
                    busy += trial.configuration().cores();
                    var unused = running.submit(() -> runner.make(trial));
                } else {
                    RecordedRun run = running.take().get();
                    busy -= run.configuration().cores();
                    ended.accept(run);
                }
            }
        } catch (ExecutionException e) {
            throw new CompletionException(e.getCause());
        } finally {
            threads.shutdownNow();
            threads.awaitTermination(WIND_DOWN_SECONDS, TimeUnit.SECONDS);
        }
    }

    private boolean fits(Trial trial, int busyCores) {
        return busyCores == 0 || busyCores + trial.configuration().cores() <= totalCores.orElse(0);
    }

    private void requireUnchanged(Journal journal, List<Trial> trials) {
        configurations.forEach(journal::requireUnchanged);
        for (Instance instance : instances) {
            journal.requireUnchanged(instance.name(), () -> currentDigest(instance));
        }
        for (Trial trial : trials) {
            journal.find(trial.key())
                    .filter(run -> run.configuration().stopAt() == StopAt.BEST
                            && !run.digest().isEmpty())
                    .ifPresent(this::requireSameTarget);
        }
    }

    private void requireSameTarget(RecordedRun run) {
        if (!Objects.equals(run.reference(), references.valueOf(run.model()).orElse(null))) {
            throw new InputException(
                    "The best known value of " + run.model()
                            + " has changed since a stored run used it as its target. Use the earlier --reference, or choose another --out.");
        }
    }

    private static String currentDigest(Instance instance) {
        try {
            return TrialRunner.digest(NlSource.read(instance.file()));
        } catch (InputException unreadable) {
            return "";
        }
    }
}
