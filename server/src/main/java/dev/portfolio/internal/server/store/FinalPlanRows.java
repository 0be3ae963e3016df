package dev.portfolio.internal.server.store;

import dev.portfolio.internal.model.plan.Prices;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;

/** A job's best solution as its last turn left it: without noise, and with its prices. */
final class FinalPlanRows {
    private FinalPlanRows() {}

    /** A turn that had no time for prices leaves those that an earlier one has found for the same solution. */
    static void write(SqlConnection session, String id, JobStore.Found plan) throws SQLException {
        Optional<Prices> prices = plan.prices();
        session.update(
                """
                REPLACE INTO final_plans (job, number, objective, why_no_prices, point, duals, reduced_costs)
                SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7 WHERE ?6 IS NOT NULL
                    OR NOT EXISTS (SELECT 1 FROM final_plans WHERE job = ?1 AND number = ?2 AND duals IS NOT NULL)
                """,
                id,
                plan.incumbent().number(),
                plan.incumbent().objective(),
                plan.whyNoPrices(),
                Blobs.packPoint(plan.point()),
                prices.map(Prices::duals).map(Blobs::packPoint).orElse(null),
                prices.map(Prices::reducedCosts).map(Blobs::packPoint).orElse(null));
    }

    static Optional<JobStore.Found> read(SqlConnection session, String id, int number) throws SQLException {
        String sql = """
                SELECT final_plans.*, heuristic, seconds, work FROM final_plans JOIN incumbents USING (job, number)
                WHERE job = ? AND number = ?
                """;
        return session.query(sql, FinalPlanRows::plan, id, number).stream().findFirst();
    }

    private static JobStore.Found plan(ResultSet row) throws SQLException {
        byte[] duals = row.getBytes("duals");
        return new JobStore.Found(
                JobRows.incumbent(row),
                Blobs.unpackPoint(row.getBytes("point")),
                duals == null
                        ? Optional.empty()
                        : Optional.of(
                                new Prices(Blobs.unpackPoint(duals), Blobs.unpackPoint(row.getBytes("reduced_costs")))),
                row.getString("why_no_prices"));
    }
}
