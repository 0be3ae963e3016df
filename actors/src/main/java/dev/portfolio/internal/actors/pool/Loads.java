package dev.portfolio.internal.actors.pool;

import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelPacking;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.util.Daemons;
import dev.portfolio.internal.worker.wire.Order;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** Prepares a model once for all its workers. That takes seconds on a large one and looks at no deadline, so it has a thread of its own. */
public final class Loads {
    /** Presolve follows nested operators by recursion. Only what is touched takes memory. */
    private static final long STACK_BYTES = 256L << 20;

    private static final Executor OWN_THREAD = Daemons.executor("presolve", STACK_BYTES);

    private Loads() {}

    public static CompletableFuture<Order.Load> forSearch(Request request) {
        Model model = request.model();
        return CompletableFuture.supplyAsync(() -> Reformulation.of(model).pack(), OWN_THREAD)
                .thenCombine(
                        packed(model),
                        (presolved, parsed) -> new Order.Load(request.source().name(), parsed, presolved));
    }

    /** A task works on the model as read. */
    public static CompletableFuture<Order.Load> forTask(Request request) {
        return packed(request.model())
                .thenApply(parsed -> new Order.Load(request.source().name(), parsed, new byte[0]));
    }

    private static CompletableFuture<byte[]> packed(Model model) {
        return CompletableFuture.supplyAsync(() -> ModelPacking.pack(model), OWN_THREAD);
    }
}
