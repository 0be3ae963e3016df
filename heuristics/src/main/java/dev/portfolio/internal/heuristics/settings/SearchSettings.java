package dev.portfolio.internal.heuristics.settings;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import java.util.List;

/** The settings that concern all heuristics. */
public final class SearchSettings {

    public static final Setting<NlpSolvers.Engine> NLP_ENGINE = Setting.choice(
            "nlp.engine",
            NlpSolvers.Engine.AUTO,
            "Who solves NLPs: the built-in interior-point method (fast), Ipopt, or the first with the second behind it.");

    public static final Setting<Boolean> SCIP_NONLINEAR = Setting.flag(
            "scip.nonlinear",
            true,
            "Whether SCIP may solve nonlinear subproblems. It solves MILPs and MIQPs either way.");

    public static final List<Setting<?>> ALL = List.of(NLP_ENGINE, SCIP_NONLINEAR);

    private SearchSettings() {}
}
