package dev.portfolio.internal.bench.nlp;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.host.Registry;
import dev.portfolio.internal.heuristics.host.Workspace;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** A uniform, seeded sample of the NLPs that the heuristics pose on a model. */
public final class Sample implements NlpSolver {
    /** One NLP, as it was posed but without its early exit, which belongs to a search that is over. */
    public record Subproblem(Problem problem, double[] start, NlpOptions options) {}

    private final NlpSolver solver = NlpSolvers.create(NlpSolvers.Engine.AUTO);
    private final List<Subproblem> kept = new ArrayList<>();
    private final SplittableRandom random;
    private final int size;
    private int seen;

    private Sample(int size, long seed) {
        this.size = size;
        random = new SplittableRandom(seed);
    }

    /** Gives every heuristic an equal turn of that many seconds in all, constructors first. */
    public static List<Subproblem> record(Model model, int size, double seconds, long seed) {
        Sample sample = new Sample(size, seed);
        List<HeuristicType> types = new ArrayList<>(Registry.all());
        types.sort(Comparator.comparing(type -> type.role() == HeuristicType.Role.IMPROVES));
        try (Workspace workspace = Workspace.open(
                model, Settings.DEFAULTS, seed, Optional.empty(), note -> {}, (kind, nanos) -> {}, sample)) {
            Deadline end = Deadline.after(2 * seconds);
            for (HeuristicType type : types) {
                if (!end.expired()) {
                    workspace.run(type, Slice.of(seconds / types.size(), end));
                }
            }
        }
        return List.copyOf(sample.kept);
    }

    @Override
    public NlpResult solve(Problem problem, double[] start, NlpOptions options, Deadline deadline) {
        int place = ++seen <= size ? kept.size() : random.nextInt(seen);
        if (place < size) {
            Subproblem posed =
                    new Subproblem(problem, start.clone(), options.withEarlyExit(NlpOptions.DEFAULT.earlyExit()));
            if (place < kept.size()) {
                kept.remove(place);
            }
            kept.add(posed);
        }
        return solver.solve(problem, start, options, deadline);
    }
}
