package dev.portfolio.internal.model.io.nl;

import dev.portfolio.internal.model.Model.OrderedSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads the S segments of a .nl file, and keeps the suffixes of variables that mean something to us. */
final class Suffixes {
    /** {@code sosno} gives a variable one set. Each further set is a suffix of our own: this, its type, and its members in order. */
    static final String OVERLAPPING_SET = "portfolio_sos";

    private static final int TARGET_BITS = 3;
    private static final int REAL_BIT = 4;
    private static final List<String> KEPT = List.of("priority", "sosno", "ref");

    private final Tokens in;
    private final int variables;
    private final Map<String, double[]> values = new HashMap<>();

    private final List<OrderedSet> overlapping = new ArrayList<>();

    Suffixes(Tokens in, int variables) {
        this.in = in;
        this.variables = variables;
    }

    void read() {
        long kind = in.integer();
        int count = in.count();
        String name = in.name();
        in.endLine();
        boolean kept = (kind & TARGET_BITS) == 0 && KEPT.contains(name);
        // Pyomo declares suffixes to be integers and then prints fractions.
        boolean real = (kind & REAL_BIT) != 0 || in instanceof TextTokens;
        boolean set = name.equals(OVERLAPPING_SET + 1) || name.equals(OVERLAPPING_SET + 2);
        int[] members = new int[set ? count : 0];
        for (int k = 0; k < count; k++) {
            in.startLine();
            int index = in.index("the suffix's index", kept || set ? variables : Integer.MAX_VALUE);
            double value = !real ? (double) in.integer() : kept ? in.number() : in.real();
            in.endLine();
            if (kept) {
                of(name)[index] = value;
            } else if (set) {
                members[k] = index;
            }
        }
        if (members.length > 0) {
            overlapping.add(new OrderedSet(name.endsWith("1") ? 1 : 2, members));
        }
    }

    double[] priorities() {
        return of("priority");
    }

    /** Each nonzero {@code sosno} is a set, of type 2 if negative. Its members are in the order of {@code ref}. */
    List<OrderedSet> orderedSets() {
        double[] numbers = values.get("sosno");
        if (numbers == null) {
            return List.copyOf(overlapping);
        }
        Map<Double, List<Integer>> members = new TreeMap<>();
        for (int j = 0; j < variables; j++) {
            if (numbers[j] != 0) {
                members.computeIfAbsent(numbers[j], number -> new ArrayList<>()).add(j);
            }
        }
        double[] weights = of("ref");
        List<OrderedSet> sets = new ArrayList<>();
        members.forEach((number, set) -> sets.add(new OrderedSet(
                number > 0 ? 1 : 2,
                set.stream()
                        .sorted(Comparator.comparingDouble(j -> weights[j]))
                        .mapToInt(j -> j)
                        .toArray())));
        sets.addAll(overlapping);
        return List.copyOf(sets);
    }

    private double[] of(String name) {
        double[] known = values.get(name);
        if (known == null) {
            known = new double[variables];
            values.put(name, known);
        }
        return known;
    }
}
