package dev.portfolio.internal.model.analysis.reformulation;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.FormulaPacking;
import dev.portfolio.internal.model.util.Packer;
import dev.portfolio.internal.model.util.Unpacker;
import java.util.List;
import java.util.function.Supplier;

/** What a {@link Draft} has become: a problem, and the steps that carry points between it and the model. Immutable. */
public final class Rewritten {
    private final Problem problem;
    private final List<Step> liftSteps;
    private final List<Step> projectSteps;

    Rewritten(Problem problem, List<Step> liftSteps, List<Step> projectSteps) {
        this.problem = problem;
        this.liftSteps = List.copyOf(liftSteps);
        this.projectSteps = List.copyOf(projectSteps);
    }

    public Problem problem() {
        return problem;
    }

    /** Completes, in place, a point whose first entries are the model's variables. */
    public void lift(double[] x) {
        liftSteps.forEach(step -> step.apply(x, problem));
    }

    /** Corrects, in place, the model's variables in a point of the problem. */
    public void project(double[] x) {
        for (int s = projectSteps.size() - 1; s >= 0; s--) {
            projectSteps.get(s).apply(x, problem);
        }
    }

    public void pack(Packer out) {
        FormulaPacking formulas = new FormulaPacking();
        out.numbers(problem.lowerBounds()).numbers(problem.upperBounds()).count(problem.variableCount());
        for (int j = 0; j < problem.variableCount(); j++) {
            out.flag(problem.isInteger(j));
        }
        out.list(problem.rows(), row -> {
            formulas.pack(row.body(), out);
            out.number(row.lower()).number(row.upper());
        });
        formulas.pack(problem.objective(), out);
        out.list(liftSteps, step -> step.pack(formulas, out)).list(projectSteps, step -> step.pack(formulas, out));
    }

    public static Rewritten unpack(Unpacker in) {
        FormulaPacking formulas = new FormulaPacking();
        Problem problem = Problem.of(
                in.numbers(),
                in.numbers(),
                in.flags(),
                in.list(() -> new Row(formulas.formula(in), in.number(), in.number())),
                formulas.formula(in));
        Supplier<Step> step = () -> Step.unpack(formulas, in);
        return new Rewritten(problem, in.list(step), in.list(step));
    }
}
