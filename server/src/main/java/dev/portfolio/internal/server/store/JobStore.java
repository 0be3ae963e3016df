package dev.portfolio.internal.server.store;

import dev.portfolio.internal.model.InputException;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Jobs, their inputs and their incumbents on the disk. Thread-safe; failures are {@link StoreException}s. */
public final class JobStore implements AutoCloseable {
    private final Database database;
    private final DiskReserve reserve;

    /** An incumbent with its values. */
    public record Found(StoredIncumbent incumbent, double[] point) {}

    public JobStore(Path folder) {
        Path file = folder.resolve("portfolio.db");
        reserve = new DiskReserve(folder.resolve("reserve"));
        reserve.release();
        try {
            database = new Database(file, Schema.MIGRATIONS);
        } catch (SQLException e) {
            throw new InputException(
                    "Cannot open the database " + file + ": " + e.getMessage()
                            + ". Check its permissions and the free space, or restore it from a backup.",
                    e);
        }
        reserve.restore();
    }

    public void add(JobSnapshot job, JobInputs inputs) {
        byte[] model = Blobs.pack(inputs.model());
        byte[] start = inputs.start() == null ? null : Blobs.packPoint(inputs.start());
        database.write(session -> {
            JobRows.insert(session, job);
            session.update(
                    "INSERT INTO inputs (job, column_names, row_names, start, model) VALUES (?, ?, ?, ?, ?)",
                    job.id(),
                    inputs.columns(),
                    inputs.rows(),
                    start,
                    model);
        });
        reserve.restore();
    }

    /** Records a job's progress together with its new incumbents, or neither. */
    public void save(JobSnapshot job, List<Found> news) {
        Database.Change change = session -> {
            insert(session, "incumbents", job.id(), news);
            JobRows.update(session, job);
        };
        if (job.hasEnded()) {
            writeUsingReserve(change);
        } else {
            database.write(change);
        }
    }

    /** Records the runners-up of a job's pool, numbered from 1. */
    public void saveAlternatives(String id, List<Found> alternatives) {
        database.write(session -> {
            session.update("DELETE FROM alternatives WHERE job = ?", id);
            insert(session, "alternatives", id, alternatives);
        });
    }

    private static void insert(SqlConnection session, String table, String id, List<Found> solutions)
            throws SQLException {
        for (Found found : solutions) {
            StoredIncumbent incumbent = found.incumbent();
            session.update(
                    "INSERT INTO " + table
                            + " (job, number, objective, heuristic, seconds, point) VALUES (?, ?, ?, ?, ?, ?)",
                    id,
                    incumbent.number(),
                    incumbent.objective(),
                    incumbent.heuristic(),
                    incumbent.seconds(),
                    Blobs.packPoint(found.point()));
        }
    }

    public void delete(String id) {
        writeUsingReserve(session -> {
            session.update("DELETE FROM jobs WHERE id = ?", id);
            session.script("PRAGMA incremental_vacuum");
        });
    }

    private void writeUsingReserve(Database.Change change) {
        try {
            database.write(change);
        } catch (StoreException e) {
            if (!reserve.release()) {
                throw e;
            }
            database.write(change);
        }
    }

    public Optional<JobSnapshot> find(String id) {
        return first(JobRows.SELECT + "WHERE id = ?", JobRows::job, id);
    }

    /** The jobs that have not ended, oldest first. */
    public List<JobSnapshot> unfinished() {
        return all(JobRows.SELECT + "WHERE ended IS NULL ORDER BY sequence", JobRows::job);
    }

    /** The jobs that ended last, latest first. */
    public List<JobSnapshot> ended(int limit) {
        return all(JobRows.SELECT + "WHERE ended IS NOT NULL ORDER BY ended DESC LIMIT ?", JobRows::job, limit);
    }

    public List<String> endedBefore(Instant moment) {
        return all("SELECT id FROM jobs WHERE ended < ?", row -> row.getString(1), moment.toEpochMilli());
    }

    public Optional<JobInputs> inputs(String id) {
        return first(
                "SELECT * FROM inputs WHERE job = ?",
                row -> {
                    byte[] start = row.getBytes("start");
                    return new JobInputs(
                            Blobs.unpack(row.getBytes("model")),
                            row.getString("column_names"),
                            row.getString("row_names"),
                            start == null ? null : Blobs.unpackPoint(start));
                },
                id);
    }

    /** A job's incumbents with numbers above {@code after} and up to {@code upTo}, in order. */
    public List<StoredIncumbent> incumbents(String id, int after, int upTo) {
        return all(
                "SELECT number, objective, heuristic, seconds FROM incumbents"
                        + " WHERE job = ? AND number > ? AND number <= ? ORDER BY number",
                JobRows::incumbent,
                id,
                after,
                upTo);
    }

    public Optional<Found> incumbent(String id, int number) {
        return first("SELECT * FROM incumbents WHERE job = ? AND number = ?", JobStore::found, id, number);
    }

    public Optional<Found> alternative(String id, int number) {
        return first("SELECT * FROM alternatives WHERE job = ? AND number = ?", JobStore::found, id, number);
    }

    private static Found found(ResultSet row) throws SQLException {
        return new Found(JobRows.incumbent(row), Blobs.unpackPoint(row.getBytes("point")));
    }

    private <T> Optional<T> first(String sql, SqlConnection.RowReader<T> reader, Object... values) {
        return all(sql, reader, values).stream().findFirst();
    }

    private <T> List<T> all(String sql, SqlConnection.RowReader<T> reader, Object... values) {
        return database.read(session -> session.query(sql, reader, values));
    }

    @Override
    public void close() {
        database.close();
    }
}
