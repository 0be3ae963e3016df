package dev.portfolio.internal.server.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Optional;

/** The parts of a job's result that are too large to be read with every look at the job. Each is deflated JSON. */
public final class Documents {
    /** A name in the database, and what it holds. */
    public record Kind<T>(String name, Class<T> type) {}

    public static final Kind<SearchStatistics> STATISTICS = new Kind<>("statistics", SearchStatistics.class);

    /** As {@code portfolio explain --json} writes it. */
    public static final Kind<JsonNode> EXPLANATION = new Kind<>("explanation", JsonNode.class);

    private final Database database;

    Documents(Database database) {
        this.database = database;
    }

    public <T> void save(String job, Kind<T> kind, T content) {
        byte[] packed = Blobs.pack(JobRows.JSON.valueToTree(content).toString().getBytes(UTF_8));
        database.write(session ->
                session.update("REPLACE INTO documents (job, kind, body) VALUES (?, ?, ?)", job, kind.name(), packed));
    }

    public <T> Optional<T> find(String job, Kind<T> kind) {
        String sql = "SELECT body FROM documents WHERE job = ? AND kind = ?";
        return database
                .read(session -> session.query(sql, row -> read(row.getBytes(1), kind), job, kind.name()))
                .stream()
                .findFirst();
    }

    private static <T> T read(byte[] packed, Kind<T> kind) throws SQLException {
        try {
            return JobRows.JSON.readValue(Blobs.unpack(packed), kind.type());
        } catch (IOException e) {
            throw new SQLException("the " + kind.name() + " of a job cannot be read", e);
        }
    }
}
