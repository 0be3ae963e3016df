package dev.portfolio.internal.actors.run;

import dev.portfolio.internal.actors.blackboard.Findings;
import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.plan.PricedPlan;
import dev.portfolio.internal.model.plan.Snapper;
import java.util.List;
import java.util.Optional;

/** Makes the plan that a run hands over from its incumbent: the priced one if that is as good, and without noise. */
final class FinalPlan {
    /** An incumbent that leans on the tolerance can beat its clean form by this gap, which is no real gain. */
    private static final double NOISE = 1e-7;

    /** A plan that gains less than this gap keeps the time at which it was found. */
    private static final double NEWS = 1e-6;

    private FinalPlan() {}

    static void settle(RunContext run, Findings findings, Optional<PricedPlan> priced) {
        if (findings.incumbent().isEmpty()) {
            return;
        }
        Model model = run.request().model();
        Incumbent incumbent = findings.incumbent().get();
        double best = findings.best();
        double ceiling = ceiling(run, findings);
        // The user's own plan does not give way to one that is only as good.
        double toBeat = incumbent.heuristic().equals(Incumbent.START) ? best - noise(best) : ceiling;
        Verdict chosen = priced.map(plan -> findings.checker().check(plan.point()))
                .filter(verdict -> verdict.isFeasible() && verdict.objective() <= toBeat)
                .orElseGet(() -> findings.checker().check(incumbent.point()));
        Verdict clean = Snapper.snap(
                model, findings.checker(), chosen, Math.min(ceiling, chosen.objective() + noise(chosen.objective())));
        double seconds = Result.gap(best, clean.objective()) > NEWS ? run.now() : incumbent.seconds();
        findings.conclude(new Solution(clean.point(), clean.objective()), seconds);
        if (clean.objective() < best) {
            run.publish(new Event.Improved(findings.incumbent().orElseThrow()));
        }
    }

    /** Returns the worst objective that leaves the order of the pool, and the reason to stop, as they are. */
    private static double ceiling(RunContext run, Findings findings) {
        double best = findings.best();
        List<Incumbent> pool = findings.solutions();
        double second = pool.size() > 1
                ? run.request().model().flipIfMaximising(pool.get(1).objective())
                : Double.POSITIVE_INFINITY;
        double ceiling = Math.min(second, best + noise(best));
        boolean same = StopRules.reasonToStop(run, ceiling, findings.bound(), false)
                .equals(StopRules.reasonToStop(run, best, findings.bound(), false));
        return same ? ceiling : best;
    }

    private static double noise(double objective) {
        return NOISE * Math.max(Math.abs(objective), 0.01);
    }
}
