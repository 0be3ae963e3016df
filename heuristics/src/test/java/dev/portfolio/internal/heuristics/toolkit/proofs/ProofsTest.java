package dev.portfolio.internal.heuristics.toolkit.proofs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.heuristics.IllScaledModels;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.analysis.LinearRelaxation;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.solvers.mip.MipOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProofsTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final List<String> PROVERS = List.of("bound", "oa", "scip", "igma1", "igma2", "lp-dive");
    private static final int FIRST_SEED = Integer.getInteger("proofs.first", 0);
    private static final int SEEDS = Integer.getInteger("proofs.seeds", 60);
    private static final double SECONDS = 0.05;

    private final ModelBuilder model = new ModelBuilder();

    /** What one heuristic made of a model in a short time. */
    private record Answer(String heuristic, Outcome outcome, double bound, List<Solution> solutions) {
        static Answer of(Model model, String heuristic) {
            try (Trial trial = new Trial(model)) {
                Outcome outcome = trial.runFor(heuristic, SECONDS);
                return new Answer(
                        heuristic,
                        outcome,
                        trial.context().board().bound(),
                        trial.sent(Note.Found.class).stream()
                                .map(Note.Found::solution)
                                .toList());
            }
        }

        boolean denies(double objective) {
            return outcome instanceof Outcome.Infeasible || bound > objective + 1e-4 * Math.max(1, Math.abs(objective));
        }
    }

    private static void assertNobodyDenies(Model built, double... witness) {
        Verdict verdict = new Checker(built).check(witness);
        assertThat(verdict.isFeasible()).isTrue();
        for (String heuristic : PROVERS) {
            assertThat(Answer.of(built, heuristic))
                    .matches(answer ->
                            !answer.denies(verdict.objective()) && !(answer.outcome() instanceof Outcome.Unbounded));
        }
    }

    /** The check allows a row of tiny numbers to be missed altogether, so a witness must hold relative to the row's own limits. */
    private static boolean holdsExactly(Model built, double[] point) {
        return IntStream.range(0, point.length)
                        .allMatch(j -> built.lower()[j] <= point[j] && point[j] <= built.upper()[j])
                && built.constraints().stream().allMatch(row -> {
                    double value = Term.of(row.body()).value(point);
                    return value >= row.lower() - 1e-9 * Math.abs(row.lower())
                            && value <= row.upper() + 1e-9 * Math.abs(row.upper());
                });
    }

    @Test
    void noProofDeniesAFeasiblePointOfAnIllScaledModel() {
        List<String> denials = new ArrayList<>();
        int proven = 0;
        for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
            IllScaledModels sample = new IllScaledModels(seed);
            List<Answer> answers =
                    PROVERS.stream().map(name -> Answer.of(sample.model, name)).toList();
            double best = answers.stream()
                    .flatMap(answer -> answer.solutions().stream())
                    .filter(found -> holdsExactly(sample.model, found.point()))
                    .mapToDouble(Solution::objective)
                    .reduce(new Checker(sample.model).check(sample.planted).objective(), Math::min);
            for (Answer answer : answers) {
                if (answer.denies(best)) {
                    denials.add("seed " + seed + ": " + answer.heuristic() + " " + answer.outcome() + " "
                            + answer.bound() + " > " + best);
                }
            }
            proven += answers.stream().anyMatch(answer -> answer.bound() >= best - 1e-4 * Math.abs(best)) ? 1 : 0;
        }
        assertThat(denials).isEmpty();
        assertThat(proven).as("models solved with a proof").isGreaterThan(SEEDS / 4);
    }

    @Test
    void aTinyTermUnderAHugeFactorIsNotZero() {
        Expression heat = model.continuous("heat", 400, 800);
        Expression rate = model.continuous("rate", 0.5, 50);
        model.equal(
                "law",
                rate.minus(Expression.of(Op.EXP, Expression.constant(-22000).dividedBy(heat))
                        .times(2e12)),
                0);
        model.minimise(model.integer("n", 0, 3).plus(heat.times(0.002)).minus(rate));
        assertNobodyDenies(model.build(), 800, 2e12 * Math.exp(-27.5), 0);
    }

    @Test
    void aTinyCoefficientOfAHugeVariableCounts() {
        Expression joules = model.continuous("joules", 0, 1e13);
        Expression trucks = model.integer("trucks", 0, 30);
        model.atLeast("demand", joules.times(2e-11).plus(trucks), 20)
                .minimise(joules.times(1e-11).plus(trucks));
        try (Trial trial = new Trial(model.build())) {
            trial.runOut("oa");
            assertThat(trial.best()).isCloseTo(10, within(1e-5));
            assertThat(trial.context().board().bound()).isCloseTo(10, within(1e-4));
        }
    }

    @Test
    void aLogarithmTellsTinyValuesApart() {
        Expression trace = model.continuous("trace", 0, 1);
        Expression order = model.integer("order", 15, 18);
        model.equal("scale", order.plus(Expression.of(Op.LOG10, trace)), 0)
                .maximise(order.plus(-3).pow(2));
        assertNobodyDenies(model.build(), 1e-18, 18);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e12, INFINITY})
    void aNearlyFlatSlopeGivesNoBound(double most) {
        Expression x = model.continuous("x", 2, most);
        model.maximise(Expression.of(Op.LOG, x).times(0.01).plus(model.binary("b")));
        assertNobodyDenies(model.build(), Math.min(most, 1e200), 1);
    }

    @Test
    void aHugeObjectiveIsNotUnbounded() {
        Expression x = model.continuous("x", -INFINITY, INFINITY);
        Expression y = model.continuous("y", -INFINITY, INFINITY);
        model.atMost("sum", x.plus(y), 100)
                .atMost("difference", x.minus(y), 20)
                .maximise(Expression.of(Op.EXP, x).plus(model.binary("b")));
        try (Trial trial = new Trial(model.build())) {
            trial.context().board().offer(new double[] {60, 40, 1});
            assertThat(trial.runFor("dive", SECONDS)).isNotInstanceOf(Outcome.Unbounded.class);
            assertThat(trial.best()).isLessThan(-1e26);
        }
    }

    @Test
    void aStraightRayIsUnbounded() {
        Expression x = model.continuous("x", 0, INFINITY);
        Expression y = model.continuous("y", 0, INFINITY);
        model.equal("lead", x.minus(y).plus(model.integer("n", 1, 4).pow(2)), 7).maximise(x);
        try (Trial trial = new Trial(model.build())) {
            assertThat(trial.runOut("guess")).isInstanceOf(Outcome.Unbounded.class);
        }
    }

    /** No entry of its ray is a short decimal, and the search that finds the solution asks no solver. */
    @Test
    void anLpIsUnboundedFromWhicheverSolutionComesFirst() {
        SplittableRandom random = new SplittableRandom(4);
        List<Expression> x = IntStream.range(0, 120)
                .mapToObj(j -> model.continuous("x" + j, 0, INFINITY))
                .toList();
        for (int i = 0; i < 80; i++) {
            Expression body = x.get(i).times(-random.nextDouble(0.1, 30));
            for (int k = 0; k < 3; k++) {
                body = body.plus(x.get(random.nextInt(i + 1, x.size())).times(random.nextDouble(0.1, 7)));
            }
            model.equal("mix" + i, body, 0);
        }
        try (Trial trial =
                new Trial(model.maximise(x.get(0).minus(x.get(119).times(1e-3))).build())) {
            trial.receive(new double[x.size()]);
            assertThat(new Unboundedness(trial.context()).isShown(Trial.ample()))
                    .isTrue();
        }
    }

    @Test
    void anLpWhoseRowsMeetFarOutIsNotUnbounded() {
        Expression x = model.continuous("x", 0, INFINITY);
        Expression y = model.continuous("y", 0, INFINITY);
        model.atMost("lead", x.minus(y), 1)
                .atMost("lag", y.minus(x.times(1 - 1e-10)), 1)
                .maximise(x);
        try (Trial trial = new Trial(model.build())) {
            trial.receive(0, 0);
            assertThat(new Unboundedness(trial.context()).isShown(Trial.ample()))
                    .isFalse();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"EXP", "COSH"})
    void aCurvedRayIsUnbounded(Op op) {
        model.maximise(Expression.of(op, model.continuous("x", 0, INFINITY)).plus(model.binary("b")));
        try (Trial trial = new Trial(model.build())) {
            trial.context().board().offer(new double[] {60, 1});
            assertThat(trial.runFor("dive", SECONDS)).isInstanceOf(Outcome.Unbounded.class);
        }
    }

    @Test
    void aVerdictThatRejectsAKnownSolutionProvesNothing() {
        Expression n = model.integer("n", 0, 9);
        Expression x = model.continuous("x", 0, 9);
        model.atLeast("cover", n.plus(x), 4.5).minimise(n.plus(x.times(3)));
        try (Trial trial = new Trial(model.build())) {
            trial.receive(6, 0);
            LinearRelaxation relaxation = LinearRelaxation.of(trial.context().problem());
            Problem wrong = relaxation.problem().withRow(Row.atMost(Formula.of(n), 4));
            assertThat(new Proofs(trial.context())
                            .byRelaxation(relaxation, wrong, MipOptions.DEFAULT, Trial.ample())
                            .proven())
                    .isEqualTo(Proofs.NOTHING);
            assertThat(new Proofs(trial.context())
                            .byRelaxation(relaxation, relaxation.problem(), MipOptions.DEFAULT, Trial.ample())
                            .proven())
                    .isCloseTo(5, within(1e-6));
        }
    }

    @Test
    void aFeasibleSetThatIsOnePointOnABoundIsNotEmpty() {
        ModelBuilder thin = new ModelBuilder();
        Expression a = thin.continuous("a", -1, -0.1);
        Expression b = thin.continuous("b", 0, 10);
        Expression c = thin.continuous("c", 0, 1);
        thin.atMost(
                "first",
                a.times(-17_000).plus(c.times(0.011)).plus(b.times(c).times(0.002)),
                17_000 * 0.45 + 0.011 * 0.8);
        thin.equal("second", c.pow(4).times(3600).minus(b.times(9200)), 3600 * Math.pow(0.8, 4));
        thin.equal("third", a.times(0.39).plus(b.times(3.1)).minus(c.times(0.63)), -0.39 * 0.45 - 0.63 * 0.8);
        assertNobodyDenies(thin.minimise(a.times(340).minus(c)).build(), -0.45, 0, 0.8);
    }

    @Test
    void aPointThatHasRunAwayBesideAPoleDoesNotReplaceASoundOne() {
        ModelBuilder steep = new ModelBuilder();
        Expression x = steep.continuous("x", 0, 1);
        Expression cost = steep.continuous("cost", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        steep.equal("defines", cost.plus(x.pow(-2)), 0);
        try (Trial trial = new Trial(steep.minimise(cost).build())) {
            trial.receive(0.5, -4);

            assertThat(trial.context().board().offer(new double[] {0x1p-40, -0x1p80}))
                    .isEmpty();
            assertThat(trial.context().board().offer(new double[] {0.25, -16})).isPresent();
        }
    }
}
