package dev.portfolio.internal.actors.planning;

import dev.portfolio.internal.config.PlanningSettings;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.amendment.Amendment;
import dev.portfolio.internal.model.amendment.Assignment;
import java.util.Optional;

/**
 * Goes back to the start's integers wherever no goal cares. One stage minimises the changes with every goal held to its value, and
 * if it saves any, another prices the plan.
 */
final class TieBreak {
    /** The part of the budget that a search without a proof leaves for this. */
    private static final double SHARE = 0.06;

    /** After a proof it takes at most half as long as the search did, or this long. */
    private static final double LEAST_PATIENCE = 2;

    /** A goal that gets worse by no more than this gap has not changed. */
    private static final double NOISE = 5e-7;

    private final Request request;
    private final Settings settings;
    private final Reference reference;
    private final Goals goals;
    private final Budget budget;
    private final Stages stages;

    TieBreak(Request request, Reference reference, Goals goals, Budget budget, Stages stages) {
        this.request = request;
        this.reference = reference;
        this.goals = goals;
        this.budget = budget;
        this.stages = stages;
        settings = request.settings();
    }

    /** Returns about what a stage needs to read, presolve and price a model, in seconds or units. */
    static double setUp(Model model) {
        return 0.2 + 4e-5 * model.size();
    }

    /** Returns the part of the budget to keep back. Values in a model's file are often a mere hint, and get none unless asked. */
    double share() {
        boolean meant = request.start().isPresent()
                || settings.has(PlanningSettings.PREFER_START)
                || !reference.limits().isEmpty();
        return applies() && meant && SHARE * budget.left() >= 2 * setUp(request.model()) ? SHARE : 0;
    }

    /** Returns the result of a stage with a plan that is as good and has fewer changes, or else the one given. */
    Result apply(Result main, Amendment searched) {
        double[] point = main.best().map(Incumbent::point).orElse(null);
        double pricing = setUp(request.model());
        if (point == null
                || !applies()
                || changes(point) == 0
                || stages.halt().isPresent()
                || budget.left() < 1.5 * pricing) {
            return main;
        }
        Amendment nearest = reference.limits().nearestTo(reference.integers());
        for (int objno : goals.order()) {
            nearest = nearest.with(goals.limit(objno, point, 0));
        }
        double amount = Math.min(budget.left() - pricing, Math.max(LEAST_PATIENCE, budget.used() / 2));
        amount = Alternatives.needTime(settings)
                ? Math.min(amount, Math.max(LEAST_PATIENCE, 2 * SHARE * budget.used()))
                : amount;
        return stages.run(
                        Stage.of(goals.last(), nearest, settings, Optional.of(point))
                                .auxiliary(),
                        Math.min(amount, budget.left() / (settings.get(RunSettings.POOL) > 1 ? 4 : 1)),
                        event -> {})
                .best()
                .filter(plan -> changes(plan.point()) < changes(point))
                .map(plan -> priced(plan, searched, main))
                .filter(result -> result.best()
                        .filter(plan -> isAsGood(plan.point(), point))
                        .isPresent())
                .orElse(main);
    }

    private Result priced(Incumbent plan, Amendment searched, Result main) {
        if (stages.halt().isPresent()) {
            return main;
        }
        boolean[] frozen = new boolean[plan.point().length];
        for (int j : reference.frozen().variables()) {
            frozen[j] = true;
        }
        Model model = request.model();
        Amendment fixed = searched.fixing(Assignment.of(model, plan.point(), j -> frozen[j] || model.integer()[j]));
        Stage stage = Stage.of(goals.last(), fixed, settings, Optional.of(plan.point()));
        return stages.run(stage.with(RunSettings.FIRST, true).with(RunSettings.POOL, 1), budget.left(), event -> {});
    }

    private boolean applies() {
        return settings.get(PlanningSettings.PREFER_START)
                && !settings.get(RunSettings.FIRST)
                && reference.integers().size() > 0
                && !reference.chargesForChanges();
    }

    private int changes(double[] point) {
        return reference.integers().differences(point);
    }

    private boolean isAsGood(double[] point, double[] other) {
        return goals.order().stream().allMatch(objno -> {
            double before = goals.minimised(objno, other);
            return goals.minimised(objno, point) <= before + NOISE * Math.max(Math.abs(before), 0.01);
        });
    }
}
