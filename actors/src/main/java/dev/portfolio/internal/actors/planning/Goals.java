package dev.portfolio.internal.actors.planning;

import dev.portfolio.internal.config.PlanningSettings;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.amendment.Amendment.GoalLimit;
import dev.portfolio.internal.model.expression.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The objectives of a run in their order of priority, by their numbers in the file. Most runs have one. */
final class Goals {
    private final List<Integer> order;
    private final Map<Integer, Model> models = new HashMap<>();
    private final Map<Integer, Term> terms = new HashMap<>();

    /** Throws an InputException if the model lacks one of them. */
    Goals(Request request) {
        List<Integer> asked = request.settings().get(PlanningSettings.GOALS);
        int own = request.source().objective();
        order = asked.size() < 2 ? List.of(own) : asked;
        for (int objno : order) {
            models.put(
                    objno,
                    objno == own
                            ? request.model()
                            : request.source().withObjective(objno).parse());
        }
    }

    List<Integer> order() {
        return order;
    }

    int last() {
        return order.get(order.size() - 1);
    }

    Model model(int objno) {
        return Objects.requireNonNull(models.get(objno));
    }

    /** Returns a goal's value in its own sense. */
    synchronized double value(int objno, double[] point) {
        return terms.computeIfAbsent(objno, key -> Term.of(model(key).objective()))
                .value(point);
    }

    /** Returns a goal's value in the minimising sense. */
    double minimised(int objno, double[] point) {
        return model(objno).flipIfMaximising(value(objno, point));
    }

    /** Lets a goal get worse than it is at a point by a fraction of its value. */
    GoalLimit limit(int objno, double[] point, double slack) {
        double reached = minimised(objno, point);
        return new GoalLimit(objno, model(objno).flipIfMaximising(reached + slack * Math.abs(reached)));
    }
}
