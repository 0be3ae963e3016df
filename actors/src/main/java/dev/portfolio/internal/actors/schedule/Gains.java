package dev.portfolio.internal.actors.schedule;

import dev.portfolio.internal.actors.context.Checkpoint.Experience;
import dev.portfolio.internal.actors.context.Checkpoint.Lesson;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;

/** Credits the heuristics with what they gain, and lets gains and work fade with age. Objectives are minimised. */
final class Gains {
    /** The half-life is this part of the run so far, but no less than the first. */
    private static final double HALF_LIFE_PER_ELAPSED = 0.25;

    /** That of two workers. More of them gather the same evidence sooner, and are sooner done with what gained at first. */
    private static final double FIRST_HALF_LIFE = 4;

    /** It is never less than two slices. */
    private static final double LEAST_HALF_LIFE = 1;

    /** A slice that improves the objective by this part is a gain of 1. Less counts by its square root, and more by its logarithm. */
    private static final double FULL_IMPROVEMENT = 0.01;

    private static final double FIRST_SOLUTION_GAIN = 0.3;

    /** What a bound that closes the whole gap is worth. */
    private static final double PROOF_GAIN = 0.5;

    /** A smaller gain does not end a stall, and a smaller gain a half-life earns little weight. */
    private static final double REAL_GAIN = 0.05;

    private final Map<String, HeuristicRecord> records;
    private final DoubleSupplier smallness;
    private int incumbents;
    private double best = Double.POSITIVE_INFINITY;
    private double gainedAt;
    private double fadedAt;

    /** How long the runs lasted that this one resumes. */
    private double earlierSeconds;

    /** @param smallness two over the number of workers, and at most 1 */
    Gains(Map<String, HeuristicRecord> records, DoubleSupplier smallness) {
        this.records = records;
        this.smallness = smallness;
    }

    /** Returns how many incumbents there have been. */
    int incumbents() {
        return incumbents;
    }

    /** Returns for how long nothing worth the name has been gained. */
    double stalledFor(double now) {
        return now - gainedAt;
    }

    /** Returns the least rate that counts as gaining: one real gain in the work that all do in a half-life. */
    double leastRate(double now) {
        return REAL_GAIN * smallness.getAsDouble() / halfLife(now);
    }

    void improved(String heuristic, double objective, double now) {
        fade(now);
        HeuristicRecord finder = records.get(heuristic);
        double before = finder == null ? 0 : finder.improvementInSlice;
        double after =
                incumbents == 0 ? 0 : before + (best - objective) / Math.max(Math.abs(best), Math.abs(objective));
        double gain = incumbents++ == 0 ? FIRST_SOLUTION_GAIN : gainOf(after) - gainOf(before);
        best = objective;
        gainedAt = Math.max(gain, gainOf(after)) >= REAL_GAIN ? now : gainedAt;
        if (finder != null) {
            finder.recentGain += gain;
            finder.improvementInSlice = after;
        }
    }

    void narrowed(String heuristic, double part) {
        Optional.ofNullable(records.get(heuristic)).ifPresent(prover -> prover.recentGain += PROOF_GAIN * part);
    }

    void fade(double now) {
        double kept = Math.pow(0.5, Math.max(0, now - fadedAt) / halfLife(now));
        fadedAt = Math.max(fadedAt, now);
        for (HeuristicRecord known : records.values()) {
            known.recentSeconds *= kept;
            known.recentGain *= kept;
        }
    }

    Experience experience(double now) {
        return new Experience(
                earlierSeconds + now,
                records.values().stream()
                        .map(known -> new Lesson(known.name(), known.recentSeconds, known.recentGain))
                        .toList());
    }

    void resume(Experience earlier) {
        earlierSeconds = earlier.seconds();
        for (Lesson lesson : earlier.lessons()) {
            HeuristicRecord known = records.get(lesson.heuristic());
            if (known != null) {
                known.recentSeconds = lesson.seconds();
                known.recentGain = lesson.reward();
            }
        }
    }

    private static double gainOf(double improvement) {
        double full = improvement / FULL_IMPROVEMENT;
        return full <= 1 ? Math.sqrt(full) : 1 + Math.log(full) / 2;
    }

    private double halfLife(double now) {
        double first = Math.max(LEAST_HALF_LIFE, FIRST_HALF_LIFE * smallness.getAsDouble());
        return Math.max(first, HALF_LIFE_PER_ELAPSED * (earlierSeconds + now));
    }
}
