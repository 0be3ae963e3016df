package dev.portfolio.internal.model.io.mps;

import dev.portfolio.internal.model.io.quadratic.QuadraticModel;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Member;
import dev.portfolio.internal.model.io.solution.SavedNumbers;
import dev.portfolio.internal.model.io.text.Messages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The ordered sets of an MPS file. A set opens with {@code S1}, {@code S1 name}, {@code S1 name 5} or {@code S1 SOS name 5}, and a
 * member is {@code x}, {@code x 1} or {@code x:1}, with or without its set's name in front. Sets and variables may be called S1 too.
 */
final class MpsSets {
    private record Open(int type, int indent, List<Member> members) {}

    private final MpsLines in;
    private final QuadraticModel model;
    private final List<Open> sets = new ArrayList<>();
    private final Map<String, Open> byName = new HashMap<>();
    private int memberIndent = -1;

    MpsSets(MpsLines in, QuadraticModel model) {
        this.in = in;
        this.model = model;
    }

    void readLine() {
        if (opensSet()) {
            open();
        } else if (sets.isEmpty()) {
            throw in.error("expected S1 or S2, found " + Messages.quote(in.field(0)));
        } else {
            readMembers();
        }
    }

    /** Opens the set whose type the line begins with. */
    void open() {
        Open set = new Open(in.field(0).charAt(1) - '0', in.indent(), new ArrayList<>());
        sets.add(set);
        for (int k = 1; k < Math.min(3, in.size()); k++) {
            if (k == 1 || in.field(1).equalsIgnoreCase("SOS")) {
                byName.put(in.field(k), set);
            }
        }
    }

    /** Adds a variable at the end of the latest set, unless it stands there. */
    void append(QuadraticModel.Column column) {
        List<Member> members = latest().members;
        if (members.isEmpty() || !members.get(members.size() - 1).variable().equals(column)) {
            members.add(new Member(column, members.size()));
        }
    }

    void close() {
        sets.forEach(set -> model.addOrderedSet(set.type, set.members));
    }

    private boolean opensSet() {
        if (!in.field(0).matches("[Ss][12]")) {
            return false;
        } else if (sets.isEmpty()) {
            return true;
        }
        boolean ofThatSet = byName.containsKey(in.field(0)) && in.size() > 1 && isMember(in.field(1));
        boolean thatVariable = model.hasColumn(in.field(0))
                && (in.size() == 1 || (in.size() == 2 && SavedNumbers.isNumber(in.field(1))));
        boolean indentsDiffer = memberIndent >= 0 && memberIndent != latest().indent;
        return !(ofThatSet || thatVariable) || (in.indent() == latest().indent && (indentsDiffer || in.size() == 1));
    }

    private boolean isMember(String field) {
        return model.hasColumn(field) || model.hasColumn(field.substring(0, Math.max(0, field.lastIndexOf(':'))));
    }

    private void readMembers() {
        memberIndent = in.indent();
        boolean named = in.size() > 1
                && !SavedNumbers.isNumber(in.field(1))
                && !in.field(0).contains(":");
        named |= in.size() % 2 == 1 && in.size() > 1 && model.hasColumn(in.field(1));
        List<Member> members = (named ? byName.getOrDefault(in.field(0), latest()) : latest()).members;
        for (int k = named ? 1 : 0; k < in.size(); k++) {
            String field = in.field(k);
            int colon = model.hasColumn(field) ? -1 : field.lastIndexOf(':');
            String name = colon > 0 ? field.substring(0, colon) : field;
            double weight = members.size();
            if (colon > 0 && colon + 1 < field.length()) {
                weight = in.number(field.substring(colon + 1));
            } else if (k + 1 < in.size()) {
                weight = in.number(++k);
            }
            members.add(new Member(model.declared(name), weight));
        }
    }

    private Open latest() {
        return sets.get(sets.size() - 1);
    }
}
