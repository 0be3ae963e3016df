package dev.portfolio.internal.model.expression;

import dev.portfolio.internal.model.util.Packer;
import dev.portfolio.internal.model.util.Unpacker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The packed form of formulas and terms. One instance writes or reads all of a model's, so that those of one shape get one tape. */
public final class FormulaPacking {
    private static final Op[] OPS = Op.values();
    private static final Term[] NO_TERMS = {};

    private final Map<Tape, Integer> written = new HashMap<>();
    private final List<Tape> read = new ArrayList<>();

    public void pack(Formula formula, Packer out) {
        out.number(formula.constant()).indices(formula.variables).numbers(formula.linear);
        out.indices(formula.first).indices(formula.second).numbers(formula.coefficients);
        out.count(formula.termCount());
        for (int t = 0; t < formula.termCount(); t++) {
            pack(formula.term(t), out);
        }
    }

    public Formula formula(Unpacker in) {
        return new Formula(
                in.number(), in.indices(), in.numbers(), in.indices(), in.indices(), in.numbers(), terms(in));
    }

    public void pack(Term term, Packer out) {
        Tape tape = term.tape();
        int next = written.size();
        Integer known = written.putIfAbsent(tape, next);
        out.number(term.weight()).count(known == null ? next : known);
        if (known == null) {
            out.count(tape.inputs).list(Arrays.asList(tape.ops), op -> out.tag(op));
            out.numbers(tape.constants)
                    .indices(tape.edgeStart)
                    .indices(tape.edgeNode)
                    .numbers(tape.edgeWeight);
        }
        out.indices(term.variables());
    }

    public Term term(Unpacker in) {
        double weight = in.number();
        int number = in.count();
        if (number == read.size()) {
            read.add(new Tape(
                    in.count(),
                    in.list(() -> in.tag(OPS)).toArray(new Op[0]),
                    in.numbers(),
                    in.indices(),
                    in.indices(),
                    in.numbers()));
        }
        return new Term(weight, read.get(number), in.indices());
    }

    private Term[] terms(Unpacker in) {
        int count = in.count();
        Term[] terms = count == 0 ? NO_TERMS : new Term[count];
        for (int t = 0; t < count; t++) {
            terms[t] = term(in);
        }
        return terms;
    }
}
