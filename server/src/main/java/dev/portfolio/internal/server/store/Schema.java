package dev.portfolio.internal.server.store;

import dev.portfolio.internal.model.InputException;
import java.sql.SQLException;
import java.util.List;

/** The tables. SQLite's {@code user_version} counts the migrations applied; a released migration never changes. */
final class Schema {
    /** Times are milliseconds since the epoch; points are deflated big-endian doubles; models are deflated. */
    static final List<String> MIGRATIONS = List.of("""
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
            """, """
            ALTER TABLE jobs ADD bound REAL;
            ALTER TABLE jobs ADD violations TEXT NOT NULL DEFAULT '[]';
            ALTER TABLE jobs ADD caveat TEXT;
            UPDATE jobs
                SET caveat = 'An earlier release gave this status without checking its proof. '
                    || 'Submit the model again to confirm it.'
                WHERE status IN ('optimal', 'infeasible', 'unbounded');
            """);

    private Schema() {}

    /** Applies the migrations that are missing. The caller's transaction makes that all or nothing. */
    static void migrate(SqlConnection session, List<String> migrations) throws SQLException {
        int version = session.query("PRAGMA user_version", row -> row.getInt(1)).get(0);
        if (version > migrations.size()) {
            throw new InputException("The database has schema version " + version + ", but this Portfolio knows only "
                    + migrations.size() + ". Use the newer Portfolio that wrote it, or restore a backup.");
        }
        for (int next = version; next < migrations.size(); next++) {
            session.script(migrations.get(next) + "PRAGMA user_version = " + (next + 1));
        }
    }
}
