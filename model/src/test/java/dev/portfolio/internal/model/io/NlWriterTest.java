package dev.portfolio.internal.model.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.RandomExpressions;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.io.nl.NlOrder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NlWriterTest {
    /** Returns a model with variables in every block of the format, in no order. */
    static Model randomModel(Random random) {
        ModelBuilder builder = new ModelBuilder();
        List<Expression> all = new ArrayList<>();
        for (int j = 0; j < 10; j++) {
            all.add(
                    switch (random.nextInt(3)) {
                        case 0 -> builder.binary("b" + j);
                        case 1 -> builder.integer("n" + j, -2, 2);
                        default -> builder.continuous("x" + j, -1.5, Double.POSITIVE_INFINITY);
                    });
        }
        Collections.shuffle(all, random);
        RandomExpressions inRows = new RandomExpressions(random, all.subList(0, 4));
        RandomExpressions inObjective = new RandomExpressions(random, all.subList(3, 6));
        return builder.range("linear", -1, Expression.sum(all).plus(2), 4)
                .atMost("first", inRows.next(), 3)
                .complement("pair", all.get(8).minus(all.get(0)), all.get(9))
                .equal("second", inRows.next().plus(all.get(7)), 1)
                .orderedSet(2, List.of(all.get(7), all.get(1), all.get(4)))
                .start(all.get(2), 0.5)
                .priority(all.get(5), 3)
                .maximise(inObjective.next().plus(random.nextBoolean() ? inRows.next() : all.get(6)))
                .build();
    }

    @Test
    void aModelReadBackIsTheSameInAnotherOrder() {
        Random random = new Random(5);
        for (int trial = 0; trial < 200; trial++) {
            Model model = randomModel(random);
            NlWriter writer = new NlWriter(model);
            Model read = writer.toSource("a.nl").parse();
            NlOrder order = writer.order();
            double[] x = random.doubles(10, -1, 1).toArray();

            assertSameVariables(model, read, order);
            assertThat(order.toModel(order.toFile(x))).containsExactly(x);
            assertThat(new Checker(read).check(order.toFile(x)).objective())
                    .isCloseTo(new Checker(model).check(x).objective(), within(1e-9));
            for (int i = 0; i < model.constraints().size(); i++) {
                Model.Constraint row = model.constraints().get(i);
                Model.Constraint again = read.constraints().get(read.rowNames().indexOf(model.rowName(i)));
                assertThat(List.of(again.lower(), again.upper())).containsExactly(row.lower(), row.upper());
                assertThat(Term.of(again.body()).value(order.toFile(x)))
                        .isCloseTo(Term.of(row.body()).value(x), within(1e-9));
            }
        }
    }

    private static void assertSameVariables(Model model, Model read, NlOrder order) {
        for (int j = 0; j < model.variableCount(); j++) {
            assertThat(read.variableName(order.position(j))).isEqualTo(model.variableName(j));
            assertThat(read.integer()[order.position(j)]).isEqualTo(model.integer()[j]);
        }
        assertThat(order.toModel(read.lower())).isEqualTo(model.lower());
        assertThat(order.toModel(read.upper())).isEqualTo(model.upper());
        assertThat(order.toModel(read.start())).isEqualTo(model.start());
        assertThat(order.toModel(read.priorities())).isEqualTo(model.priorities());
        assertThat(read.complements().get(0).variable())
                .isEqualTo(order.position(model.complements().get(0).variable()));
        assertThat(read.orderedSets().get(0).members()[2])
                .isEqualTo(order.position(model.orderedSets().get(0).members()[2]));
    }

    @Test
    void sharedNodesAreWrittenOnce() throws IOException {
        ModelBuilder builder = new ModelBuilder();
        Expression node = builder.continuous("x", 0, 1);
        for (int level = 0; level < 100; level++) {
            node = Expression.of(Op.SIGNED_POWER, Expression.of(Op.MAX, node, node.times(node)), 0.5);
        }
        StringBuilder text = new StringBuilder();

        NlWriter.write(builder.minimise(node).build(), text);

        assertThat(text.length()).isLessThan(20_000);
        assertThat(Term.of(Samples.parse(text.toString()).objective()).value(new double[] {0.3}))
                .isEqualTo(Term.of(node).value(new double[] {0.3}));
    }

    @Test
    void aSharedNodeThatIsGuardedStaysGuarded() {
        ModelBuilder builder = new ModelBuilder();
        Expression x = builder.continuous("x", -1, 1);
        Expression log = Expression.of(Op.LOG, x);
        builder.minimise(Expression.ifThenElse(Expression.of(Op.LESS, Expression.constant(0), x), log.times(log), x));

        Model read = new NlWriter(builder.build()).toSource("a.nl").parse();

        assertThat(new Checker(read).check(new double[] {-1}).isFeasible()).isTrue();
    }

    @Test
    void whatNoFileCanHoldIsRefused() {
        ModelBuilder builder = new ModelBuilder();
        assertThatThrownBy(() -> new NlWriter(builder.build())).hasMessageContaining("no variables");
        Expression x = builder.binary("x");
        assertThatThrownBy(
                        () -> new NlWriter(builder.minimise(x.times(Double.NaN)).build()).toSource("a.nl"))
                .hasMessageContaining("NaN");
        assertThatThrownBy(() ->
                        new NlWriter(builder.minimise(Expression.variable(1)).build()))
                .hasMessageContaining("another model");
    }
}
