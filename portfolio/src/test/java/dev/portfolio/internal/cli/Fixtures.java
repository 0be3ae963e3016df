package dev.portfolio.internal.cli;

import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.NlWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** Small models and results for the tests. */
public final class Fixtures {
    public static final Path ROOT = Path.of(System.getProperty("portfolio.root"));

    private Fixtures() {}

    /** Maximises {@code 10 - (x - 2.6)² + y} with {@code x + y <= 4}. The file has x first, and 11.64 at (2, 2). */
    public static NlWriter small(String integerName) {
        ModelBuilder model = new ModelBuilder();
        Expression x = model.integer(integerName, 0, 5);
        Expression y = model.continuous("y", 0, 10);
        model.atMost("room", x.plus(y), 4);
        return new NlWriter(
                model.maximise(y.plus(10).minus(x.plus(-2.6).pow(2))).build());
    }

    public static NlSource smallSource() {
        return small("x").toSource("small.nl");
    }

    /** Every point is feasible, and no search can prove one best, so a run lasts until it is stopped. */
    public static NlWriter endless() {
        Random random = new Random(1);
        ModelBuilder model = new ModelBuilder();
        List<Expression> x = new ArrayList<>();
        List<Expression> terms = new ArrayList<>();
        for (int j = 0; j < 60; j++) {
            x.add(model.integer("x" + j, -3, 3));
            for (int k = 0; k < j; k++) {
                terms.add(x.get(j).times(x.get(k)).times(random.nextInt(21) - 10));
            }
        }
        model.atMost("total", Expression.sum(x), 1000);
        return new NlWriter(model.minimise(Expression.sum(terms)).build());
    }

    public static NlWriter infeasible() {
        ModelBuilder model = new ModelBuilder();
        Expression x = model.integer("x", 0, 3);
        return new NlWriter(model.atLeast("orders", x.pow(2), 10).minimise(x).build());
    }

    public static Incumbent incumbent(double objective, double... point) {
        return new Incumbent(1.5, objective, "fp1", point);
    }

    /** Returns a result in which one worker ran one heuristic. Without solutions, its nearest point is (5, 5). */
    public static Result result(Status status, Reason reason, Incumbent... pool) {
        return Result.builder(status, reason)
                .seconds(3)
                .pool(List.of(pool))
                .leastViolating(pool.length == 0 ? Optional.of(new double[] {5, 5}) : Optional.empty())
                .trace(List.of(pool).stream()
                        .limit(1)
                        .map(Result.Improvement::of)
                        .toList())
                .heuristics(List.of(
                        new Result.HeuristicStatistics("fp1", Result.State.ACTIVE, 2, 2.5, 1, 1, 0, 0, 0, ""),
                        new Result.HeuristicStatistics(
                                "2opt", Result.State.SKIPPED, 1, 0, 0, 0, 0, 0, 0, "no binaries")))
                .timeline(List.of(new Result.Span(0, "fp1", 0.5, 3)))
                .workers(1)
                .build();
    }
}
