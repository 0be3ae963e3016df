package dev.portfolio.internal.server.store;

import dev.portfolio.internal.config.PlanningSettings;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;

/** What was asked for at submission, and the size and sense of the model. It never changes. */
public record JobSpec(
        String name,
        int cores,
        int priority,
        Timing timing,
        Settings settings,
        int variables,
        int constraints,
        boolean maximises) {

    /** Whether the job was asked to be repeatable. */
    public boolean countsWork() {
        return RunSettings.countsWork(settings);
    }

    /** Whether goals or a cost of changes decide which solution is the best. */
    public boolean weighsMoreThanTheObjective() {
        return settings.get(PlanningSettings.GOALS).size() > 1 || settings.get(PlanningSettings.CHANGE_COST) > 0;
    }
}
