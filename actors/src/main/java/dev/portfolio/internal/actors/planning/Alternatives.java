package dev.portfolio.internal.actors.planning;

import dev.portfolio.internal.config.PlanningSettings;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Planning.PoolStatus;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.amendment.Amendment;
import dev.portfolio.internal.model.amendment.Assignment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * The pool as it is filled. Each next plan is the best that keeps its distance from all that are chosen, so at a distance of 1 they
 * are the best there are. Whatever else the stages find is a candidate, for a later stage to start from or to fill up with.
 */
final class Alternatives {
    /** Scores within this gap of each other are equal, as far as a proof can tell. */
    private static final double TIE = 1e-6;

    private record Member(Incumbent plan, double score, Assignment integers) {}

    private final Model model;
    private final int wanted;
    private final int distance;
    private final Optional<Double> gap;
    private final ToDoubleFunction<double[]> score;
    private final List<Member> chosen = new ArrayList<>();

    /** Best first. All keep their distance from those that are chosen. */
    private final List<Member> candidates = new ArrayList<>();

    private boolean proven = true;
    private boolean exhausted;

    /** The score is what the stages minimise. */
    Alternatives(Model model, Settings settings, ToDoubleFunction<double[]> score) {
        this.model = model;
        this.score = score;
        wanted = settings.get(RunSettings.POOL);
        distance = settings.get(PlanningSettings.POOL_DISTANCE);
        gap = settings.get(PlanningSettings.POOL_GAP);
    }

    /** Whether the solutions that a search passes on its way are unlikely to qualify, so that stages need time of their own. */
    static boolean needTime(Settings settings) {
        return settings.get(RunSettings.POOL) > 1
                && (settings.get(PlanningSettings.POOL_DISTANCE) > 1
                        || settings.get(PlanningSettings.POOL_GAP).isPresent());
    }

    /** Takes the plan if it qualifies, and says whether it did. Nothing that qualifies is better than one that is proven. */
    boolean choose(Incumbent plan, boolean isProven) {
        Member member = member(plan);
        if (chosen.size() == wanted || !keepsDistance(member) || member.score() > cutoff()) {
            return false;
        }
        proven &= isProven;
        chosen.add(member);
        candidates.removeIf(other -> member.integers().differences(other.plan().point()) < distance);
        double cutoff = cutoff();
        chosen.removeIf(earlier -> earlier.score() > cutoff);
        exhausted |= distance > member.integers().size();
        return true;
    }

    void consider(List<Incumbent> plans) {
        plans.stream().map(this::member).filter(member -> keepsDistance(member)).forEach(candidates::add);
        candidates.sort(Comparator.comparingDouble(Member::score));
        candidates
                .subList(Math.min(candidates.size(), 2 * wanted), candidates.size())
                .clear();
    }

    /** Takes the candidates that tie with the last proven plan, which no stage could beat. */
    void chooseTies() {
        while (proven
                && !candidates.isEmpty()
                && Result.gap(
                                chosen.get(chosen.size() - 1).score(),
                                candidates.get(0).score())
                        <= TIE) {
            choose(candidates.remove(0).plan(), true);
        }
    }

    /** Takes what a stage proved: no plan that keeps its distance scores less than this. */
    void bound(double least) {
        exhausted |= least == Double.POSITIVE_INFINITY || least > cutoff();
    }

    int missing() {
        return exhausted ? 0 : wanted - chosen.size();
    }

    /** Returns the amendment that keeps a stage away from all that are chosen. */
    Amendment excludedFrom(Amendment base) {
        Amendment amendment = base;
        for (Member member : chosen) {
            amendment = amendment.with(Amendment.Distance.atLeast(member.integers(), distance));
        }
        return amendment;
    }

    /** Returns the best candidate, or else the best plan, which the stage then has to move away from. */
    double[] nextStart() {
        return candidates.isEmpty()
                ? plans().get(0).point()
                : candidates.get(0).plan().point();
    }

    void fillUp() {
        while (!candidates.isEmpty()) {
            choose(candidates.remove(0).plan(), false);
        }
    }

    /** Returns those that are chosen, best first. The first keeps its place against one that only ties with it. */
    List<Incumbent> plans() {
        List<Member> sorted = new ArrayList<>(chosen);
        sorted.sort(Comparator.comparingDouble(Member::score));
        if (!beats(sorted.get(0).score(), chosen.get(0).score())) {
            sorted.remove(chosen.get(0));
            sorted.add(0, chosen.get(0));
        }
        return sorted.stream().map(Member::plan).toList();
    }

    boolean isProven() {
        return proven;
    }

    PoolStatus status() {
        if (proven && missing() == 0) {
            return PoolStatus.PROVEN;
        }
        return chosen.size() == wanted ? PoolStatus.UNPROVEN : PoolStatus.SHORT;
    }

    private static boolean beats(double score, double other) {
        return score < other && Result.gap(other, score) > TIE;
    }

    private double cutoff() {
        double best = chosen.stream().mapToDouble(Member::score).min().orElse(Double.POSITIVE_INFINITY);
        return gap.filter(fraction -> Double.isFinite(best) && Double.isFinite(fraction))
                .map(fraction -> best + fraction * Math.abs(best) + TIE * Math.max(Math.abs(best), 0.01))
                .orElse(Double.POSITIVE_INFINITY);
    }

    boolean keepsDistance(Incumbent plan) {
        return keepsDistance(member(plan));
    }

    private boolean keepsDistance(Member member) {
        return chosen.stream()
                .allMatch(other -> other.integers().differences(member.plan().point()) >= distance);
    }

    private Member member(Incumbent plan) {
        return new Member(plan, score.applyAsDouble(plan.point()), Assignment.ofIntegers(model, plan.point()));
    }
}
