package dev.portfolio.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Graph;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.util.Packer;
import dev.portfolio.internal.model.util.Unpacker;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ModelPackingTest {
    private final ModelBuilder builder = new ModelBuilder();
    private final Expression x = builder.continuous("débit", -0.0, Double.POSITIVE_INFINITY);
    private final Expression y = builder.integer("y", -3, 1 << 30);

    @Test
    void aModelArrivesWhole() {
        Expression z = builder.continuous("z", 1e-300, 0.1);
        builder.range("ratio", -1.5, x.dividedBy(y.plus(7)).plus(z.pow(2.5)), 1e20)
                .atMost("alone", z, 1)
                .equal("constant", Expression.constant(2), 2)
                .complement("pair", x.minus(y), x)
                .orderedSet(2, List.of(z, x, y))
                .maximise(Expression.ifThenElse(y, x, z.times(-3)));
        Model model = builder.build();

        assertThat(sent(model))
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .isEqualTo(model);
    }

    @Test
    void aDeepGraphKeepsWhatItShares() {
        Expression doubled = x;
        for (int level = 0; level < 100_000; level++) {
            doubled = doubled.times(doubled);
        }
        Model sent = sent(builder.atMost("one", doubled, 1).minimise(doubled).build());

        assertThat(new Graph(sent.objective()).size()).isEqualTo(100_001);
        assertThat(sent.constraints().get(0).body()).isSameAs(sent.objective());
    }

    @Test
    void numbersKeepTheirBits() {
        double[] values = {
            0.0,
            -0.0,
            1,
            -1,
            1 << 28,
            -(1 << 28),
            (1 << 28) + 1,
            Integer.MIN_VALUE,
            0.1,
            Double.MIN_VALUE,
            Double.NaN,
            Double.NEGATIVE_INFINITY
        };
        assertThat(Arrays.toString(new Unpacker(new Packer().numbers(values).toBytes()).numbers()))
                .isEqualTo(Arrays.toString(values));
    }

    @Test
    void rowsOfOneShapeShareTheirTape() {
        builder.atMost("first", Expression.of(Op.EXP, x), 5).atMost("second", Expression.of(Op.EXP, y), 9);
        List<Row> rows = Reformulation.unpack(Reformulation.of(builder.build()).pack())
                .problem()
                .rows();

        assertThat(rows.get(0).body().term(0).tape())
                .isSameAs(rows.get(1).body().term(0).tape());
    }

    private static Model sent(Model model) {
        return ModelPacking.unpack(ModelPacking.pack(model));
    }
}
