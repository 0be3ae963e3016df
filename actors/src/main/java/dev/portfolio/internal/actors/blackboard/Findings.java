package dev.portfolio.internal.actors.blackboard;

import dev.portfolio.internal.actors.schedule.Tally;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.Tolerance;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What the blackboard knows. It trusts nobody: a point counts only once it has been evaluated here, on the model as
 * read. Bare objectives are in the minimising sense. For one thread at a time.
 */
public final class Findings {

    /** 32 MB of points. */
    private static final int MOST_CHECKPOINT_VALUES = 4_000_000;

    private final Model model;
    private final Verifier verifier;
    private final CreditedPool pool;
    private final Map<String, Tally> tallies = new HashMap<>();
    private final KnownWork knownWork = new KnownWork();
    private double bound = Double.NEGATIVE_INFINITY;

    public Findings(Model model, Settings settings) {
        this.model = model;
        verifier = new Verifier(model);
        pool = new CreditedPool(model, settings.get(RunSettings.POOL));
    }

    /** Compiles the model for checking, which the first point would otherwise wait for. */
    public Checker checker() {
        return verifier.checker();
    }

    /** Returns the first incumbent, if the user's start is whole and feasible. */
    public Optional<Incumbent> offerStart(double[] point, double now) {
        offer(Incumbent.START, point, now, 0);
        return incumbent();
    }

    /** Puts the incumbent's final form, which has been verified, in its place. Nothing is offered after it. */
    public void conclude(Solution plan, double seconds) {
        double before = best();
        String heuristic = incumbent().orElseThrow().heuristic();
        pool.amendBest(plan, seconds);
        if (best() < before) {
            tallies.merge(heuristic, Tally.FOUND, Tally::plus);
            improvedBy(heuristic);
        }
    }

    /** Takes in any note but a remark, and returns it, as verified, if it is news. */
    Optional<Note> take(String heuristic, Note note, double now, double work) {
        if (note instanceof Note.Found found) {
            // Many workers can offer more than there is time to verify. A false objective only loses its own point
            // here.
            return pool.hasRoomFor(found.solution())
                    ? offer(heuristic, found.solution().point(), now, work)
                    : Optional.empty();
        } else if (note instanceof Note.NearMiss miss) {
            if (incumbent().isEmpty()) {
                verifier.weighNearMiss(miss.point());
            }
            return Optional.empty();
        } else if (note instanceof Note.Bound proven) {
            if (!Double.isFinite(proven.value()) || proven.value() <= bound || isRefuted(proven.value())) {
                return Optional.empty();
            }
            bound = proven.value();
        } else if (note instanceof Note.Completed done) {
            count(heuristic, done.assignment());
        } else if (note instanceof Note.Claim claim) {
            count(heuristic, claim.work().hashCode());
        } else if (note instanceof Note.Searched searched) {
            searched.trials().stream()
                    .filter(trial -> trial.bandit().equals(heuristic) && trial.reward() > 0)
                    .forEach(
                            trial -> tallies.merge(heuristic, Tally.gain(trial.option(), trial.reward()), Tally::plus));
        }
        return Optional.of(note);
    }

    /** Returns every solution in the pool, as workers hear of it. */
    public List<Note> pooled() {
        return pool.all().stream().<Note>map(Note.Found::new).toList();
    }

    List<Incumbent> poolForCheckpoint() {
        return pool.bestWithin(MOST_CHECKPOINT_VALUES);
    }

    /** Verifies an earlier run's solution like any other, but counts it for nobody. */
    void restore(Incumbent earlier, double now) {
        verifier.verify(earlier.point()).ifPresent(solution -> pool.offer(solution, earlier.heuristic(), now, 0));
    }

    Optional<Note> provenBound() {
        return Double.isFinite(bound) ? Optional.of(new Note.Bound(bound)) : Optional.empty();
    }

    /** Returns the incumbent's objective, or infinity. */
    public double best() {
        return pool.best();
    }

    /** Returns the proven bound, never above {@link #best}, or minus infinity. */
    public double bound() {
        return Math.min(bound, best());
    }

    public OptionalDouble userBound() {
        return Double.isFinite(bound) ? OptionalDouble.of(model.flipIfMaximising(bound())) : OptionalDouble.empty();
    }

    public Optional<Incumbent> incumbent() {
        return pool.incumbent();
    }

    public List<Incumbent> solutions() {
        return pool.wanted();
    }

    public Optional<double[]> leastViolating() {
        return incumbent().isPresent() ? Optional.empty() : verifier.nearest();
    }

    public List<Result.Improvement> trace() {
        return pool.trace();
    }

    public Map<String, Tally> tallies() {
        return Map.copyOf(tallies);
    }

    private Optional<Note> offer(String heuristic, double[] point, double now, double work) {
        Optional<Solution> solution = verifier.verify(point);
        tallies.merge(heuristic, solution.isPresent() ? Tally.FOUND : Tally.REFUSED, Tally::plus);
        double before = best();
        if (solution.isEmpty() || !pool.offer(solution.get(), heuristic, now, work)) {
            return Optional.empty();
        }
        if (best() < before) {
            improvedBy(heuristic);
        }
        return Optional.of(new Note.Found(solution.get()));
    }

    private void count(String heuristic, long work) {
        tallies.merge(heuristic, knownWork.add(work) ? Tally.SOLVE : Tally.DUPLICATE, Tally::plus);
    }

    private void improvedBy(String heuristic) {
        tallies.merge(heuristic, Tally.IMPROVED, Tally::plus);
        if (isRefuted(bound)) {
            bound = Double.NEGATIVE_INFINITY;
        }
    }

    private boolean isRefuted(double claimed) {
        return Tolerance.refutes(best(), claimed);
    }
}
