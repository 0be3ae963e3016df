package dev.portfolio.internal.actors;

import dev.portfolio.internal.actors.pool.WorkerCommand;
import dev.portfolio.internal.config.MemoryBudget;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Request;
import java.util.Optional;

/**
 * How a run fits into the memory of its engine, where each core that it asks for brings the share of one worker of the pool.
 *
 * @param request with no more cores than the memory holds
 * @param shortfall what to tell the user, if that is fewer or even one is too many
 * @param ownWorkers how to start workers for this run alone, if the heaps of the pool's are too small for its model
 */
record Allotment(Request request, Optional<String> shortfall, Optional<WorkerCommand> ownWorkers) {
    static Allotment of(Request asked, MemoryBudget engine, int poolSize) {
        Settings settings = asked.settings();
        int cores = RunSettings.cores(settings);
        long poolShare = engine.perWorker(poolSize);
        long ofOthers = poolShare * Math.max(0, poolSize - cores);
        MemoryBudget budget = new MemoryBudget(
                Math.min(
                        engine.bytes() - ofOthers,
                        settings.get(RunSettings.MEMORY).orElse(Long.MAX_VALUE)),
                asked.source().bytes().length);
        int workers = budget.affordable(cores);
        Request request = asked;
        if (workers < cores) {
            request = request.withSettings(settings.with(RunSettings.CORES.key(), Integer.toString(workers)));
        }
        boolean cramped = !MemoryBudget.isOverridden()
                && poolShare < budget.leastPerWorker()
                && poolShare < budget.perWorker(workers);
        return new Allotment(
                request,
                budget.shortfall(cores),
                cramped ? Optional.of(new WorkerCommand(workers, budget)) : Optional.empty());
    }
}
