package dev.portfolio.internal.solvers.dispatch;

import static dev.portfolio.internal.solvers.dispatch.CountedWorkTest.curved;
import static dev.portfolio.internal.solvers.dispatch.CountedWorkTest.packing;

import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.highs.HighsMilp;
import dev.portfolio.internal.solvers.highs.WarmLp;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.ipopt.Ipopt;
import dev.portfolio.internal.solvers.scip.Effort;
import dev.portfolio.internal.solvers.scip.Scip;
import dev.portfolio.internal.solvers.scip.Simplex;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A program that runs each native solver inside the callback of each, and throws from each. It fails if any of that goes wrong. */
final class NestedSolves {
    private NestedSolves() {}

    /** Each solves a small problem, and runs the action in its callback, if it has one. */
    private static List<Consumer<Runnable>> solvers() {
        List<Consumer<Runnable>> all = new ArrayList<>();
        all.add(action -> require(HighsMilp.solve(packing(16, true), calling(action), Deadline.after(60))
                .isComplete()));
        all.add(action -> {
            try (Scip scip = new Scip(curved(packing(10, true)), calling(action), Effort.BRIEF)) {
                require(scip.solve(Deadline.after(60), Deadline.after(60)).isComplete());
            }
        });
        if (Ipopt.loads()) {
            all.add(action -> {
                NlpOptions options = NlpOptions.DEFAULT.withEarlyExit(x -> {
                    action.run();
                    return false;
                });
                require(new Ipopt()
                        .solve(curved(packing(5, false)), new double[5], options, Deadline.after(60))
                        .isFeasible());
            });
        }
        return all;
    }

    public static void main(String[] unused) {
        Work.setExact(true);
        for (Consumer<Runnable> outer : solvers()) {
            int[] calls = {0};
            outer.accept(() -> {
                if (calls[0]++ < 2) {
                    require(WarmLp.solveOnce(packing(20, false), Deadline.after(60))
                            .isComplete());
                    require(Simplex.solve(packing(20, false), Deadline.after(60))
                            .isComplete());
                    require(!HighsMilp.solve(packing(60, true), MipOptions.DEFAULT, Deadline.after(0))
                            .isComplete());
                    solvers().forEach(inner -> inner.accept(() -> {}));
                    System.gc();
                }
            });
            require(calls[0] > 0);
            require(passesOnWhatIsThrown(outer));
        }
    }

    private static boolean passesOnWhatIsThrown(Consumer<Runnable> solver) {
        try {
            solver.accept(() -> {
                throw new ArithmeticException();
            });
            return false;
        } catch (ArithmeticException expected) {
            return true;
        }
    }

    private static MipOptions calling(Runnable action) {
        return MipOptions.DEFAULT.withListener(point -> action.run());
    }

    private static void require(boolean condition) {
        if (!condition) {
            throw new AssertionError();
        }
    }
}
