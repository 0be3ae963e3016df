package dev.portfolio.internal.server.store;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import org.sqlite.SQLiteConfig;

/** One writer, whose commits are on the disk when they return, and a few readers that never wait for it. */
final class Database implements AutoCloseable {
    private static final int READERS = 4;
    private static final int KEPT_LOG_BYTES = 8 << 20;

    private final List<SqlConnection> sessions = new ArrayList<>();
    private final SqlConnection writer;
    private final Queue<SqlConnection> idleReaders = new ConcurrentLinkedQueue<>();
    private final Semaphore readerPermits = new Semaphore(READERS);

    interface Query<T> {
        T run(SqlConnection session) throws SQLException;
    }

    interface Change {
        void apply(SqlConnection session) throws SQLException;
    }

    Database(Path file, List<Change> migrations) throws SQLException {
        try {
            writer = connect(file);
            // Incremental vacuum gives the space of deleted jobs back. It must be chosen before the first write.
            writer.script("PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = "
                    + KEPT_LOG_BYTES);
            transact(session -> Schema.migrate(session, migrations));
            for (int i = 0; i < READERS; i++) {
                idleReaders.add(connect(file));
            }
        } catch (SQLException | RuntimeException e) {
            close();
            throw e;
        }
    }

    private SqlConnection connect(Path file) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        config.setTempStore(SQLiteConfig.TempStore.MEMORY);
        config.enforceForeignKeys(true);
        config.setBusyTimeout(30_000);
        SqlConnection session = new SqlConnection(config.createConnection("jdbc:sqlite:" + file.toUri()));
        sessions.add(session);
        return session;
    }

    <T> T read(Query<T> query) {
        readerPermits.acquireUninterruptibly();
        SqlConnection session = idleReaders.remove();
        try {
            return query.run(session);
        } catch (SQLException e) {
            throw new StoreException("read", e);
        } finally {
            idleReaders.add(session);
            readerPermits.release();
        }
    }

    synchronized void write(Change change) {
        try {
            transact(change);
        } catch (SQLException e) {
            throw new StoreException("write to", e);
        }
    }

    private void transact(Change change) throws SQLException {
        writer.script("BEGIN IMMEDIATE");
        try {
            change.apply(writer);
            writer.script("COMMIT");
        } catch (SQLException | RuntimeException | OutOfMemoryError e) {
            try {
                writer.script("ROLLBACK");
            } catch (SQLException alreadyRolledBack) {
                e.addSuppressed(alreadyRolledBack);
            }
            throw e;
        }
    }

    @Override
    public synchronized void close() {
        for (SqlConnection session : sessions) {
            try {
                session.connection().close();
            } catch (SQLException e) {
                throw new StoreException("close", e);
            }
        }
    }
}
