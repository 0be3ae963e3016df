package dev.portfolio.internal.server.store;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The values of one job's incumbents. Each is stored exactly, as its {@link PointChange} from the one before, and now
 * and then whole so that reading one never goes far back.
 *
 * <p>No encoding fits thousands of points that share nothing into a little space, and a rounded point would not be a
 * solution. So a history that outgrows its allowance gives up the values of some incumbents, the more the older they are.
 *
 * <p>An instance mirrors the table for the one thread that writes, and is useless after a transaction has failed.
 */
final class PointHistory {
    /** Leaves room within 200 MB for the job's model and checkpoint, and for what SQLite adds. */
    static final long ALLOWANCE = 120_000_000;

    /** A point is stored whole once the changes since the last whole one take this many times its space. */
    private static final int CHANGES_PER_WHOLE = 8;

    /** The latest incumbents always stay, since a client that was told of one is about to ask for it. */
    private static final int ALWAYS_KEPT = 16;

    /** Bounds the time for which one incumbent holds the database. */
    private static final int MOST_MERGES_AT_ONCE = 64;

    private record Entry(int number, boolean whole, int bytes) {}

    private final String job;
    private final List<Entry> entries;
    private double[] latest;

    PointHistory(SqlConnection session, String job) throws SQLException {
        this.job = job;
        entries = new ArrayList<>(session.query(
                "SELECT number, whole, length(change) FROM points WHERE job = ? ORDER BY number",
                row -> new Entry(row.getInt(1), row.getBoolean(2), row.getInt(3)),
                job));
        latest = entries.isEmpty()
                ? new double[0]
                : read(session, job, entries.get(entries.size() - 1).number()).orElseThrow();
    }

    /** One statement reads the whole chain, so a merge that is made meanwhile cannot tear it. */
    static Optional<double[]> read(SqlConnection session, String job, int number) throws SQLException {
        PointChange sum = new PointChange();
        List<Integer> chain = session.query(
                """
                SELECT number, change FROM points WHERE job = ?1 AND number <= ?2 AND number >=
                    (SELECT number FROM points WHERE job = ?1 AND number <= ?2 AND whole ORDER BY number DESC LIMIT 1)
                """,
                row -> {
                    sum.addPacked(row.getBytes(2));
                    return row.getInt(1);
                },
                job,
                number);
        return chain.contains(number) ? Optional.of(sum.point()) : Optional.empty();
    }

    void append(SqlConnection session, int number, double[] point) throws SQLException {
        PointChange change = PointChange.to(point);
        boolean whole = isWholeDue();
        entries.add(write(session, number, whole, whole ? change : change.add(latest)));
        latest = point;
    }

    /** Gives up incumbents until the rest fit into so many bytes, or it has worked long enough for one call. */
    void thin(SqlConnection session, long allowance) throws SQLException {
        for (int merges = 0;
                merges < MOST_MERGES_AT_ONCE
                        && entries.size() > ALWAYS_KEPT + 1
                        && entries.stream().mapToLong(Entry::bytes).sum() > allowance;
                merges++) {
            drop(session, leastMissed());
        }
    }

    private boolean isWholeDue() {
        long since = 0;
        for (int k = entries.size() - 1; k >= 0; k--) {
            if (entries.get(k).whole()) {
                return since > (long) CHANGES_PER_WHOLE * entries.get(k).bytes();
            }
            since += entries.get(k).bytes();
        }
        return true;
    }

    /** The one that leaves the smallest hole for its age. The first stays: it is often the user's own plan. */
    private int leastMissed() {
        return IntStream.range(1, entries.size() - ALWAYS_KEPT)
                .reduce((one, other) -> hole(other) < hole(one) ? other : one)
                .orElseThrow();
    }

    private double hole(int k) {
        int age = entries.get(entries.size() - 1).number() - entries.get(k).number();
        return (entries.get(k + 1).number() - entries.get(k - 1).number()) / (double) age;
    }

    private void drop(SqlConnection session, int k) throws SQLException {
        Entry dropped = entries.remove(k);
        Entry next = entries.get(k);
        if (!next.whole()) {
            PointChange both = new PointChange();
            session.query(
                    "SELECT change FROM points WHERE job = ? AND number IN (?, ?)",
                    row -> both.addPacked(row.getBytes(1)),
                    job,
                    dropped.number(),
                    next.number());
            entries.set(k, write(session, next.number(), dropped.whole(), both));
        }
        session.update("DELETE FROM points WHERE job = ? AND number = ?", job, dropped.number());
    }

    private Entry write(SqlConnection session, int number, boolean whole, PointChange change) throws SQLException {
        byte[] packed = change.pack();
        session.update(
                "REPLACE INTO points (job, number, whole, change) VALUES (?, ?, ?, ?)", job, number, whole, packed);
        return new Entry(number, whole, packed.length);
    }
}
