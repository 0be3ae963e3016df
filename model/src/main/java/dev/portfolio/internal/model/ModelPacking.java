package dev.portfolio.internal.model;

import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.ExpressionPacking;
import dev.portfolio.internal.model.util.Packer;
import dev.portfolio.internal.model.util.Unpacker;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** The form in which a parsed model goes to the workers. It arrives bit for bit. */
public final class ModelPacking {
    private ModelPacking() {}

    public static byte[] pack(Model model) {
        Packer out = new Packer().numbers(model.lower()).numbers(model.upper()).flags(model.integer());
        List<Expression> roots = new ArrayList<>();
        model.constraints().forEach(row -> roots.add(row.body()));
        roots.add(model.objective());
        roots.addAll(model.definitions());
        ExpressionPacking.pack(roots, out);
        return out.list(model.constraints(), row -> out.number(row.lower()).number(row.upper()))
                .flag(model.maximises())
                .list(model.orderedSets(), set -> out.count(set.type()).indices(set.members()))
                .list(model.complements(), pair -> out.count(pair.row()).count(pair.variable()))
                .numbers(model.start())
                .numbers(model.priorities())
                .texts(model.variableNames())
                .texts(model.rowNames())
                .texts(model.options())
                .flag(model.answersByName())
                .toBytes();
    }

    public static Model unpack(byte[] bytes) {
        Unpacker in = new Unpacker(bytes);
        double[] lower = in.numbers();
        double[] upper = in.numbers();
        boolean[] integer = in.flags();
        List<Expression> roots = ExpressionPacking.unpack(lower.length, in);
        Iterator<Expression> bodies = roots.iterator();
        List<Model.Constraint> rows = in.list(() -> new Model.Constraint(bodies.next(), in.number(), in.number()));
        return new Model(
                lower,
                upper,
                integer,
                rows,
                bodies.next(),
                in.flag(),
                in.list(() -> new Model.OrderedSet(in.count(), in.indices())),
                in.list(() -> new Model.Complement(in.count(), in.count())),
                List.copyOf(roots.subList(rows.size() + 1, roots.size())),
                in.numbers(),
                in.numbers(),
                in.texts(),
                in.texts(),
                in.texts(),
                in.flag());
    }
}
