package dev.portfolio.internal.server.store;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.plan.Prices;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Jobs, their inputs and their incumbents on the disk. Thread-safe; failures are {@link StoreException}s. */
public final class JobStore implements AutoCloseable {
    /** A job's log keeps this many of its first lines, and as many of its last. */
    private static final int LOG_LINES_AT_EACH_END = 1000;

    private final Database database;
    private final DiskReserve reserve;
    private final long pointAllowance;

    /** Those of the running jobs. Only one thread at a time saves a job. */
    private final Map<String, PointHistory> histories = new ConcurrentHashMap<>();

    /**
     * An incumbent with its values.
     *
     * @param whyNoPrices a phrase such as "there was no time to compute them", if there are none
     */
    public record Found(StoredIncumbent incumbent, double[] point, Optional<Prices> prices, String whyNoPrices) {
        public Found(StoredIncumbent incumbent, double[] point) {
            this(
                    incumbent,
                    point,
                    Optional.empty(),
                    "only the best solution has them, once a turn of the job has ended");
        }
    }

    public JobStore(Path folder) {
        this(folder, PointHistory.ALLOWANCE);
    }

    JobStore(Path folder, long pointAllowance) {
        this.pointAllowance = pointAllowance;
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

    public Documents documents() {
        return new Documents(database);
    }

    public void add(JobSnapshot job, JobInputs inputs, List<LogLine> lines) {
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
            appendLog(session, job.id(), lines);
        });
        reserve.restore();
    }

    /** Records a job's progress together with its new incumbents and the new lines of its log, or none of them. */
    public void save(JobSnapshot job, List<Found> news, List<LogLine> lines) {
        Database.Change change = session -> {
            addIncumbents(session, job.id(), news);
            appendLog(session, job.id(), lines);
            JobRows.update(session, job);
            if (job.hasEnded()) {
                session.update("DELETE FROM checkpoints WHERE job = ?", job.id());
                session.script("PRAGMA incremental_vacuum");
            }
        };
        if (job.hasEnded()) {
            writeUsingReserve(change);
        } else {
            write(change);
        }
        if (job.state() != JobState.RUNNING) {
            histories.remove(job.id());
        }
    }

    private void addIncumbents(SqlConnection session, String id, List<Found> news) throws SQLException {
        for (Found found : news) {
            StoredIncumbent incumbent = found.incumbent();
            session.update(
                    "INSERT INTO incumbents (job, number, objective, heuristic, seconds, work) VALUES (?, ?, ?, ?, ?, ?)",
                    id,
                    incumbent.number(),
                    incumbent.objective(),
                    incumbent.heuristic(),
                    incumbent.seconds(),
                    incumbent.work());
            PointHistory known = histories.get(id);
            PointHistory history = known == null ? new PointHistory(session, id) : known;
            histories.put(id, history);
            history.append(session, incumbent.number(), found.point());
            history.thin(session, pointAllowance);
        }
    }

    private static void appendLog(SqlConnection session, String id, List<LogLine> lines) throws SQLException {
        for (LogLine line : lines) {
            int number = session.query(
                            "SELECT coalesce(max(number), 0) + 1 FROM log WHERE job = ?", row -> row.getInt(1), id)
                    .get(0);
            session.update(
                    "INSERT INTO log (job, number, at, text) SELECT id, ?, ?, ? FROM jobs WHERE id = ?",
                    number,
                    line.at().toEpochMilli(),
                    line.text(),
                    id);
            if (number > 2 * LOG_LINES_AT_EACH_END) {
                session.update("DELETE FROM log WHERE job = ? AND number = ?", id, number - LOG_LINES_AT_EACH_END);
            }
        }
    }

    /** Records the runners-up of a job's pool, numbered from 1. */
    public void saveAlternatives(String id, List<Found> alternatives) {
        database.write(session -> {
            session.update("DELETE FROM alternatives WHERE job = ?", id);
            for (Found found : alternatives) {
                StoredIncumbent incumbent = found.incumbent();
                session.update(
                        "INSERT INTO alternatives (job, number, objective, heuristic, seconds, work, point)"
                                + " VALUES (?, ?, ?, ?, ?, ?, ?)",
                        id,
                        incumbent.number(),
                        incumbent.objective(),
                        incumbent.heuristic(),
                        incumbent.seconds(),
                        incumbent.work(),
                        Blobs.packPoint(found.point()));
            }
        });
    }

    /** Records the clean form and the prices of an incumbent that has been saved. */
    public void saveFinalPlan(String id, Found plan) {
        database.write(session -> FinalPlanRows.write(session, id, plan));
    }

    /** Replaces what the engine needs to resume a job. It is kept until the job ends. */
    public void saveCheckpoint(String id, byte[] state) {
        byte[] packed = Blobs.pack(state);
        database.write(session -> session.update("REPLACE INTO checkpoints (job, state) VALUES (?, ?)", id, packed));
    }

    public Optional<byte[]> checkpoint(String id) {
        return first("SELECT state FROM checkpoints WHERE job = ?", row -> Blobs.unpack(row.getBytes(1)), id);
    }

    /** Records that the operator's command has been told of a job's end, unless the job has been deleted since. */
    public void markAnnounced(String id, List<LogLine> lines) {
        database.write(session -> {
            session.update("UPDATE jobs SET announced = 1 WHERE id = ?", id);
            appendLog(session, id, lines);
        });
    }

    public void delete(String id) {
        writeUsingReserve(session -> {
            session.update("DELETE FROM jobs WHERE id = ?", id);
            session.script("PRAGMA incremental_vacuum");
        });
    }

    private void writeUsingReserve(Database.Change change) {
        try {
            write(change);
        } catch (StoreException e) {
            if (!reserve.release()) {
                throw e;
            }
            write(change);
        }
    }

    private void write(Database.Change change) {
        try {
            database.write(change);
        } catch (RuntimeException | OutOfMemoryError e) {
            histories.clear();
            throw e;
        }
    }

    public Optional<JobSnapshot> find(String id) {
        return first(JobRows.SELECT + "WHERE id = ?", JobRows::job, id);
    }

    /** The ids of the jobs of a name, latest first. */
    public List<String> idsNamed(String name) {
        return all("SELECT id FROM jobs WHERE name = ? ORDER BY sequence DESC", row -> row.getString(1), name);
    }

    /** The latest job of the same name that was submitted earlier and has a solution. */
    public Optional<JobSnapshot> previousPlan(JobSnapshot job) {
        String earlier = "WHERE name = ? AND best > 0 AND sequence < (SELECT sequence FROM jobs WHERE id = ?)";
        return first(
                JobRows.SELECT + earlier + " ORDER BY sequence DESC LIMIT 1",
                JobRows::job,
                job.spec().name(),
                job.id());
    }

    public List<String> idsStartingWith(String start) {
        return all(
                "SELECT id FROM jobs WHERE substr(id, 1, length(?1)) = ?1 ORDER BY sequence DESC",
                row -> row.getString(1),
                start);
    }

    /** The ended jobs of which the operator's command has not been told, in the order of their ends. */
    public List<JobSnapshot> unannounced() {
        return all(JobRows.SELECT + "WHERE ended IS NOT NULL AND NOT announced ORDER BY ended", JobRows::job);
    }

    /** In the order of their ends. */
    public List<String> idsToExplain() {
        return all("SELECT id FROM jobs WHERE facts ->> 'explaining' ORDER BY ended", row -> row.getString(1));
    }

    public List<LogLine> log(String id) {
        return all(
                "SELECT at, text FROM log WHERE job = ? ORDER BY number",
                row -> new LogLine(Instant.ofEpochMilli(row.getLong(1)), row.getString(2)),
                id);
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
                "SELECT number, objective, heuristic, seconds, work FROM incumbents"
                        + " WHERE job = ? AND number > ? AND number <= ? ORDER BY number",
                JobRows::incumbent,
                id,
                after,
                upTo);
    }

    /** An incumbent with its values, if there is one of that number and they have been kept; clean, if a turn ended with it. */
    public Optional<Found> incumbent(String id, int number) {
        return database.read(session -> FinalPlanRows.read(session, id, number)).or(() -> asFound(id, number));
    }

    private Optional<Found> asFound(String id, int number) {
        return database.read(session -> PointHistory.read(session, id, number))
                .flatMap(point ->
                        incumbents(id, number - 1, number).stream().findFirst().map(each -> new Found(each, point)));
    }

    /** The first incumbent after a given one whose values have been kept. */
    public Optional<Integer> nextKept(String id, int number) {
        return first(
                "SELECT number FROM points WHERE job = ? AND number > ? ORDER BY number LIMIT 1",
                row -> row.getInt(1),
                id,
                number);
    }

    public Optional<Found> alternative(String id, int number) {
        return first("SELECT * FROM alternatives WHERE job = ? AND number = ?", JobStore::found, id, number);
    }

    public List<Found> alternatives(String id) {
        return all("SELECT * FROM alternatives WHERE job = ? ORDER BY number", JobStore::found, id);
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
