package dev.portfolio.internal.heuristics.rounding;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.toolkit.subproblem.PendingSolve;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Variety;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import java.util.List;

/**
 * F-IR, Algorithm 2 of Nannicini and Belotti, "Rounding-based heuristics for nonconvex MINLPs" (2012). It rounds an
 * optimum of the relaxation, and then points ever deeper inside: the solutions of the barrier problem with {@code μ = ω
 * j} for {@code j = 1 .. h - 1}. After those it begins again from another local optimum.
 */
public final class FeasibilityRounding extends IterativeRounding {
    static final Setting<Double> OMEGA = Setting.number(
            "f-ir.omega", 0.2, 0, 1000, "By how much the barrier parameter rises from one relaxed point to the next.");
    static final Setting<Integer> POINTS =
            Setting.integer("f-ir.points", 5, 1, 1000, "How many ever more interior points are rounded (h).");

    public static final HeuristicType TYPE = new HeuristicType(
            "f-ir",
            "Iterative rounding of ever more interior points, by MILPs over a linear relaxation",
            HeuristicType.Role.CONSTRUCTS,
            true,
            settingsWith(OMEGA, POINTS),
            FeasibilityRounding::new);

    private static final NlpOptions BARRIER =
            NlpOptions.DEFAULT.withTolerance(1e-4).withIterations(PendingSolve.NLP_ITERATIONS);

    private final double omega;
    private final int points;
    private int rounds;
    private double[] optimum;

    private FeasibilityRounding(Context context) {
        super(context);
        omega = context.settings().get(OMEGA);
        points = context.settings().get(POINTS);
        optimum = context.relaxation().modelStart();
    }

    @Override
    void prepareRound(Deadline deadline) {
        int j = rounds % points;
        if (j > 0) {
            pending.nlp(
                    problem,
                    optimum,
                    BARRIER.withBarrierFloor(omega * j),
                    (interior, later) -> round(interior.point()));
            return;
        }
        if (rounds == 0) {
            optimum = context.relaxation().point(deadline);
        } else {
            optimum = Variety.relaxedPoint(context, deadline);
            cut.cycle();
        }
        round(optimum);
    }

    private void round(double[] relaxed) {
        begin(new Round(
                List.of(rounds < points ? relaxed : shaken(relaxed)),
                measuredIn(rounds++),
                linearRelaxation(),
                new TwoTypeNoGoods(problem, context.random())));
    }
}
