package dev.portfolio.internal.actors.planning;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.amendment.Amendment;
import java.util.Optional;

/**
 * Why a restricted model is infeasible. Stages lift the restriction part by part until there is a plan.
 *
 * @param restricted false if the model is infeasible without the restriction too
 */
record Diagnosis(boolean restricted, String sentence) {
    /** The user has the verdict already, and waits no longer than this for each part of its cause. */
    private static final double LONGEST_STAGE = 30;

    /** The stage is one on the user's own model. */
    static Diagnosis of(Reference reference, Stage plain, Stages stages, Budget budget) {
        boolean frozen = reference.frozen().size() > 0;
        Optional<Integer> most = reference
                .mostChanges()
                .filter(limit -> limit < reference.integers().size());
        Status known = Status.INFEASIBLE;
        if (most.isPresent()) {
            Amendment nearest = Amendment.NONE.fixing(reference.frozen()).nearestTo(reference.integers());
            Result result = run(
                    Stage.of(plain.objno(), nearest, plain.settings(), plain.start())
                            .auxiliary(),
                    stages,
                    budget.left() / (frozen ? 2 : 1));
            if (result.best().isPresent()) {
                int changes =
                        reference.integers().differences(result.best().get().point());
                return new Diagnosis(
                        true,
                        "The restriction max-changes=" + most.get() + " is what makes the model infeasible: "
                                + (result.status() == Status.OPTIMAL
                                        ? "the nearest plan has "
                                        : "there is a plan with ")
                                + Notes.count(changes, "change") + ".");
            }
            known = result.status();
        }
        if (frozen) {
            Result result = run(plain.auxiliary().with(RunSettings.FIRST, true), stages, budget.left());
            if (result.best().isPresent()) {
                return new Diagnosis(
                        true,
                        known == Status.INFEASIBLE
                                ? "The restriction freeze is what makes the model infeasible: there is a plan, but none with the start's values for the "
                                        + Notes.count(reference.frozen().size(), "frozen variable") + "."
                                : "The restriction (" + reference.describe()
                                        + ") is what makes the model infeasible: there is a plan without it.");
            }
            known = result.status();
        }
        return known == Status.INFEASIBLE
                ? new Diagnosis(false, "The model is infeasible without " + reference.describe() + " too.")
                : new Diagnosis(
                        true,
                        "The model as restricted by " + reference.describe()
                                + " is infeasible. Whether it has a plan without that is not known.");
    }

    private static Result run(Stage stage, Stages stages, double amount) {
        return stages.halt()
                .map(reason -> Result.builder(Status.UNKNOWN, reason).build())
                .orElseGet(() -> stages.run(stage, Math.min(LONGEST_STAGE, amount), event -> {}));
    }
}
