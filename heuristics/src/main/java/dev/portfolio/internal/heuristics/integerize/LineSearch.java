package dev.portfolio.internal.heuristics.integerize;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.dive.Dive;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.Deadline;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/**
 * Stage 2: moves each integer of a solution up and down in unit steps for as long as the objective falls, until no step
 * helps. The other integers stay unless the rows force them to follow, and the continuous variables are solved for.
 */
final class LineSearch {
    private static final double LEAST_GAIN = 1e-7;

    private final Context context;

    /** Move {@code 2j} raises variable {@code j}, and move {@code 2j + 1} lowers it. */
    private final List<Integer> moves = new ArrayList<>();

    private Solution current;
    private int position;
    private int failures;

    LineSearch(Context context, Solution start) {
        this.context = context;
        current = start;
        for (int j : context.structure().integers()) {
            moves.addAll(List.of(2 * j, 2 * j + 1));
        }
        Collections.shuffle(moves, new Random(context.random().nextLong()));
    }

    Solution current() {
        return current;
    }

    /** Tries a step, and returns whether there are more to try. */
    boolean advance(Deadline deadline) {
        int move = moves.get(position);
        Optional<Solution> better = stepped(move / 2, move % 2 == 0 ? 1 : -1, deadline)
                .filter(next -> next.objective()
                        < current.objective() - LEAST_GAIN * Math.max(1, Math.abs(current.objective())));
        if (better.isPresent()) {
            current = better.get();
            failures = 0;
        } else {
            failures++;
            position = (position + 1) % moves.size();
        }
        return failures < moves.size();
    }

    private Optional<Solution> stepped(int j, int step, Deadline deadline) {
        Problem problem = context.problem();
        double[] point = current.point().clone();
        point[j] += step;
        if (point[j] < problem.lower(j) || point[j] > problem.upper(j)) {
            return Optional.empty();
        }
        return new Dive(context, problem.fixing(new int[] {j}, point)).roundAll(point, Dive.Rule.NEAREST, deadline);
    }
}
