package dev.portfolio.internal.engine;

import dev.portfolio.internal.config.PlanningSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.solution.SavedPoint;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What to search. Every limit and choice is among the settings.
 *
 * @param model what the source parses to
 * @param start a value for each variable, NaN where none is given. Without it, the values in the model's file count
 * @param warnings sentences about the input, for the run's log
 * @param origin the {@link System#nanoTime} from which the budget and all reported seconds count
 * @param checkpoint that of an earlier run with the same model and settings
 * @param reference the plan to stay close to and to count changes from, where that is not the start
 */
public record Request(
        NlSource source,
        Model model,
        Settings settings,
        Optional<double[]> start,
        List<String> warnings,
        long origin,
        Optional<byte[]> checkpoint,
        Optional<double[]> reference) {
    /** Parses the source with the objective that the settings choose. The budget counts from this call. */
    public static Request of(NlSource source, Settings settings) {
        long origin = System.nanoTime();
        NlSource chosen =
                PlanningSettings.objective(settings).map(source::withObjective).orElse(source);
        return new Request(
                chosen,
                chosen.parse(),
                settings,
                Optional.empty(),
                List.of(),
                origin,
                Optional.empty(),
                Optional.empty());
    }

    /** For a source that is parsed already. The budget counts from this call. */
    public static Request of(NlSource source, Model model, Settings settings) {
        return new Request(
                source,
                model,
                settings,
                Optional.empty(),
                List.of(),
                System.nanoTime(),
                Optional.empty(),
                Optional.empty());
    }

    public Request withStart(double[] point) {
        if (point.length != model.variableCount()) {
            throw new InputException("The start has " + point.length + " values, but the model has "
                    + model.variableCount() + " variables. Use a solution of this model.");
        }
        return new Request(
                source, model, settings, Optional.of(point.clone()), warnings, origin, checkpoint, reference);
    }

    public Request withStart(SavedPoint point) {
        return withStart(point.values()).withWarnings(point.warnings());
    }

    /** Goes on from an earlier run's best solution. The start that was given stays the plan to keep close to. */
    public Request continuingFrom(double[] best) {
        Optional<double[]> first = reference.or(() -> start).or(() -> Optional.of(model.start()));
        return new Request(source, model, settings, withStart(best).start, warnings, origin, checkpoint, first);
    }

    public Request withSettings(Settings other) {
        return new Request(source, model, other, start, warnings, origin, checkpoint, reference);
    }

    /** Adds to the warnings. */
    public Request withWarnings(List<String> more) {
        List<String> all = Stream.concat(warnings.stream(), more.stream()).toList();
        return new Request(source, model, settings, start, all, origin, checkpoint, reference);
    }

    public Request withOrigin(long nanoTime) {
        return new Request(source, model, settings, start, warnings, nanoTime, checkpoint, reference);
    }

    /** Goes on from a {@link RunHandle#checkpoint}. One that cannot be read is passed over, with a remark. */
    public Request resuming(byte[] earlier) {
        return new Request(source, model, settings, start, warnings, origin, Optional.of(earlier), reference);
    }
}
