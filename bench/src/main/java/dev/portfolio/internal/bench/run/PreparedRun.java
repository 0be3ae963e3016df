package dev.portfolio.internal.bench.run;

import dev.portfolio.internal.bench.results.Configuration;
import dev.portfolio.internal.bench.results.Configuration.StopAt;
import dev.portfolio.internal.bench.score.Gap;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.SolFile;
import dev.portfolio.internal.model.io.text.Numbers;
import java.nio.file.Path;
import java.util.Optional;

/** A run that is ready to start: its model has been read, which is not timed. */
public record PreparedRun(
        NlSource source, Model model, Configuration configuration, long seed, Optional<Double> bestKnown) {
    /** A run that ends later than this after its budget is late. */
    static final double GRACE_SECONDS = 2;

    /** Returns all that Portfolio is told. */
    Settings settings() {
        Settings settings = new Settings(configuration.settings())
                .with(RunSettings.CORES.key(), Integer.toString(configuration.cores()))
                .with(
                        (configuration.countsWork() ? RunSettings.WORK : RunSettings.TIME).key(),
                        Numbers.format(configuration.seconds()))
                .with(RunSettings.SEED.key(), Long.toString(seed))
                .with(RunSettings.FIRST.key(), Boolean.toString(configuration.stopAt() == StopAt.FIRST));
        return bestKnown
                .filter(best -> configuration.stopAt() == StopAt.BEST)
                .map(best -> settings.with(
                        RunSettings.TARGET.key(), Numbers.format(new Gap(best, model.maximises()).target())))
                .orElse(settings);
    }

    /** A run that counts work takes as long as it takes. */
    double secondsOnTheWall() {
        return RunSettings.timeLimit(settings());
    }

    boolean isLate(double wall) {
        return wall > secondsOnTheWall() + GRACE_SECONDS;
    }

    /**
     * Judges the point of a .sol file as it stands.
     *
     * @throws InputException if the file does not hold a whole point
     */
    Verdict judge(Path solution) {
        return new Checker(model).checkUnrounded(SolFile.read(solution, model));
    }
}
