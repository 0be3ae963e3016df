package dev.portfolio.internal.server.store;

import dev.portfolio.internal.model.InputException;
import java.sql.SQLException;
import java.util.List;

/** The tables. SQLite's {@code user_version} counts the migrations applied; a released migration never changes. */
final class Schema {
    static final List<Database.Change> MIGRATIONS = List.of(Schema::toVersion1, Schema::toVersion2, Schema::toVersion3);

    /** Times are milliseconds since the epoch; points are deflated big-endian doubles; models are deflated. */
    private static final String VERSION_1 = """
            CREATE TABLE jobs (
                sequence INTEGER PRIMARY KEY,
                id TEXT NOT NULL UNIQUE,
                name TEXT NOT NULL,
                cores INTEGER NOT NULL,
                priority INTEGER NOT NULL,
                budget INTEGER,
                until INTEGER,
                not_before INTEGER,
                settings TEXT NOT NULL,
                variables INTEGER NOT NULL,
                constraints INTEGER NOT NULL,
                maximises INTEGER NOT NULL,
                submitted INTEGER NOT NULL,
                state TEXT NOT NULL DEFAULT 'queued',
                started INTEGER,
                turns INTEGER NOT NULL DEFAULT 0,
                used INTEGER NOT NULL DEFAULT 0,
                tallies TEXT NOT NULL DEFAULT '[]',
                best INTEGER,
                ended INTEGER,
                status TEXT,
                reason TEXT,
                message TEXT,
                CHECK ((budget IS NULL) <> (until IS NULL))
            ) STRICT;
            CREATE INDEX jobs_by_end ON jobs (ended);
            CREATE TABLE inputs (
                job TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
                column_names TEXT NOT NULL,
                row_names TEXT NOT NULL,
                start BLOB,
                model BLOB NOT NULL
            ) STRICT;
            CREATE TABLE incumbents (
                job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
                number INTEGER NOT NULL,
                objective REAL NOT NULL,
                heuristic TEXT NOT NULL,
                seconds REAL NOT NULL,
                point BLOB NOT NULL,
                PRIMARY KEY (job, number)
            ) STRICT;
            CREATE TABLE alternatives (
                job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
                number INTEGER NOT NULL,
                objective REAL NOT NULL,
                heuristic TEXT NOT NULL,
                seconds REAL NOT NULL,
                point BLOB NOT NULL,
                PRIMARY KEY (job, number)
            ) STRICT;
            """;

    /** The values of the incumbents move to {@code points}, which {@link PointHistory} keeps. */
    private static final String VERSION_2 = """
            ALTER TABLE jobs ADD bound REAL;
            ALTER TABLE jobs ADD violations TEXT NOT NULL DEFAULT '[]';
            ALTER TABLE jobs ADD caveat TEXT;
            UPDATE jobs
                SET caveat = 'An earlier release gave this status without checking its proof. '
                    || 'Submit the model again to confirm it.'
                WHERE status IN ('optimal', 'infeasible', 'unbounded');
            ALTER TABLE jobs ADD announced INTEGER NOT NULL DEFAULT 0;
            UPDATE jobs SET announced = ended IS NOT NULL;
            CREATE INDEX jobs_by_name ON jobs (name);
            CREATE TABLE points (
                job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
                number INTEGER NOT NULL,
                whole INTEGER NOT NULL,
                change BLOB NOT NULL,
                PRIMARY KEY (job, number)
            ) STRICT;
            CREATE TABLE checkpoints (
                job TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
                state BLOB NOT NULL
            ) STRICT;
            CREATE TABLE final_plans (
                job TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
                number INTEGER NOT NULL,
                objective REAL NOT NULL,
                why_no_prices TEXT NOT NULL,
                point BLOB NOT NULL,
                duals BLOB,
                reduced_costs BLOB
            ) STRICT;
            CREATE TABLE log (
                job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
                number INTEGER NOT NULL,
                at INTEGER NOT NULL,
                text TEXT NOT NULL,
                PRIMARY KEY (job, number)
            ) STRICT;
            """;

    /** The {@code facts} are {@link JobFacts}, and {@link Documents} keeps the table of that name. */
    private static final String VERSION_3 = """
            ALTER TABLE jobs ADD facts TEXT NOT NULL DEFAULT '{}';
            CREATE INDEX plans_by_name ON jobs (name, sequence) WHERE best > 0;
            ALTER TABLE incumbents ADD work REAL NOT NULL DEFAULT 0;
            ALTER TABLE alternatives ADD work REAL NOT NULL DEFAULT 0;
            CREATE TABLE documents (
                job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
                kind TEXT NOT NULL,
                body BLOB NOT NULL,
                PRIMARY KEY (job, kind)
            ) STRICT;
            """;

    private Schema() {}

    private static void toVersion1(SqlConnection session) throws SQLException {
        session.script(VERSION_1);
    }

    /** Every incumbent keeps its values, however many there are. */
    private static void toVersion2(SqlConnection session) throws SQLException {
        session.script(VERSION_2);
        for (String job : session.query("SELECT id FROM jobs", row -> row.getString(1))) {
            PointHistory history = new PointHistory(session, job);
            session.query(
                    "SELECT number, point FROM incumbents WHERE job = ? ORDER BY number",
                    row -> {
                        history.append(session, row.getInt(1), Blobs.unpackPoint(row.getBytes(2)));
                        return row.getInt(1);
                    },
                    job);
        }
        session.script("ALTER TABLE incumbents DROP COLUMN point; PRAGMA incremental_vacuum");
    }

    private static void toVersion3(SqlConnection session) throws SQLException {
        session.script(VERSION_3);
    }

    /** Applies the migrations that are missing. The caller's transaction makes that all or nothing. */
    static void migrate(SqlConnection session, List<Database.Change> migrations) throws SQLException {
        int version = session.query("PRAGMA user_version", row -> row.getInt(1)).get(0);
        if (version > migrations.size()) {
            throw new InputException("The database has schema version " + version + ", but this Portfolio knows only "
                    + migrations.size() + ". Use the newer Portfolio that wrote it, or restore a backup.");
        }
        for (int next = version; next < migrations.size(); next++) {
            migrations.get(next).apply(session);
            session.script("PRAGMA user_version = " + (next + 1));
        }
    }
}
