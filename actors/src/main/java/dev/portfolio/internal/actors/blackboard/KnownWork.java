package dev.portfolio.internal.actors.blackboard;

import java.util.HashSet;
import java.util.Set;

/** The relaxations and completions that workers have lately announced, by their hashes. For one thread at a time. */
final class KnownWork {
    /** Two workers take on the same work only before either has heard of the other, so a short memory finds them all. */
    private static final int GENERATION = 20_000;

    private Set<Long> newer = new HashSet<>();
    private Set<Long> older = Set.of();

    /** Returns whether this work is new. */
    boolean add(long hash) {
        if (newer.size() == GENERATION) {
            older = newer;
            newer = new HashSet<>();
        }
        return newer.add(hash) && !older.contains(hash);
    }
}
