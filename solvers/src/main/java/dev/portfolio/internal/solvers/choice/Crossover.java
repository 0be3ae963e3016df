package dev.portfolio.internal.solvers.choice;

import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;

/**
 * The groups in which two points differ fall into clusters with no pair cost between them, so each cluster can come from the point where it
 * is cheaper (Möbius, Freisleben, Merz and Schreiber, "Combinatorial optimization by iterative partial transcription", 1999). With sparse
 * costs, that keeps what a round did well although it ended worse.
 */
final class Crossover {
    private Crossover() {}

    /** Moves the table's point, which is feasible, towards another wherever that gains and keeps it so. */
    static void apply(MoveTable table, int[] other) {
        int[] own = table.chosen.clone();
        boolean[] seen = new boolean[own.length];
        IntList cluster = new IntList();
        for (int seed = 0; seed < own.length; seed++) {
            if (seen[seed] || own[seed] == other[seed]) {
                continue;
            }
            cluster.clear();
            cluster.add(seed);
            seen[seed] = true;
            double before = table.objective;
            for (int k = 0; k < cluster.size(); k++) {
                int group = cluster.get(k);
                for (int option : new int[] {own[group], other[group]}) {
                    for (int partner : table.options.partners[option]) {
                        int next = table.options.group[partner];
                        if (!seen[next]
                                && own[next] != other[next]
                                && (partner == own[next] || partner == other[next])) {
                            seen[next] = true;
                            cluster.add(next);
                        }
                    }
                    Work.charge(20 + 5L * table.options.partners[option].length);
                }
                table.move(other[group]);
            }
            if (table.objective > before || !table.side.hold()) {
                for (int k = 0; k < cluster.size(); k++) {
                    table.move(own[cluster.get(k)]);
                }
            }
        }
    }
}
