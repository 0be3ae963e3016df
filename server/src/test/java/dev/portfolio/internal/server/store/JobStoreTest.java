package dev.portfolio.internal.server.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.model.plan.Prices;
import dev.portfolio.internal.server.store.JobStore.Found;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobStoreTest {
    private static final Instant NOW = Instant.parse("2030-01-01T18:00:00Z");
    private static final JobSnapshot JOB = JobSnapshot.queued(
            "a1",
            new JobSpec(
                    "it's",
                    2,
                    -3,
                    new Timing(null, NOW.plusSeconds(60), NOW),
                    Settings.DEFAULTS.with("seed", "4"),
                    2,
                    1,
                    true),
            JobFacts.submitted("abc", List.of("A warning."), "00ff"),
            NOW);
    private static final JobInputs INPUTS =
            new JobInputs(new byte[] {1, 2}, "x\ny\n", "", new double[] {Double.NaN, 1});
    private static final Found FOUND =
            new Found(new StoredIncumbent(1, 0.1 + 0.2, "fp1", 0.5, 0), new double[] {1e-300, 7});

    @TempDir
    Path folder;

    @Test
    void everythingComesBackExactlyAfterReopening() {
        JobSnapshot ended = JOB.starting(NOW)
                .having(Duration.ofSeconds(3), List.of(new HeuristicTotals("fp1", 2.5, 4, 1)))
                .improved(FOUND.incumbent())
                .ended(JobState.STOPPED, new JobOutcome(NOW.plusSeconds(3), "feasible", "interrupted", null));
        try (JobStore store = new JobStore(folder)) {
            store.add(JOB, INPUTS, List.of());
            assertThat(store.unfinished()).containsExactly(JOB);
            store.save(ended, List.of(FOUND), List.of());
        }
        try (JobStore store = new JobStore(folder)) {
            assertThat(store.ended(10)).containsExactly(ended);
            assertThat(store.inputs("a1").orElseThrow().start()).containsExactly(INPUTS.start());
            assertThat(store.incumbent("a1", 1).orElseThrow().point()).containsExactly(FOUND.point());
            assertThat(store.endedBefore(NOW)).isEmpty();
            assertThat(store.endedBefore(NOW.plusSeconds(4))).containsExactly("a1");
        }
    }

    @Test
    void aSaveThatFailsChangesNothing() {
        try (JobStore store = new JobStore(folder)) {
            store.add(JOB, INPUTS, List.of());
            assertThatThrownBy(() -> store.save(JOB.starting(NOW), List.of(FOUND, FOUND), List.of()))
                    .isInstanceOf(StoreException.class);
            assertThat(store.find("a1")).contains(JOB);
            assertThat(store.incumbents("a1", 0, 9)).isEmpty();
        }
    }

    @Test
    void deletingAJobGivesItsSpaceBack() {
        byte[] model = new byte[2_000_000];
        new Random(1).nextBytes(model);
        try (JobStore store = new JobStore(folder)) {
            store.add(JOB, new JobInputs(model, "", "", null), List.of());
            store.save(JOB, List.of(FOUND), List.of());
            store.delete("a1");
            assertThat(store.incumbent("a1", 1)).isEmpty();
        }
        assertThat(folder.resolve("portfolio.db").toFile().length()).isLessThan(200_000);
    }

    @Test
    void migrationsKeepJobsAreAllOrNothingAndAreNeverUndone() throws SQLException {
        try (JobStore store = new JobStore(folder)) {
            store.add(JOB, INPUTS, List.of());
        }
        assertThatThrownBy(() -> migrated("ALTER TABLE jobs ADD owner TEXT;", "nonsense;"))
                .isInstanceOf(SQLException.class);
        try (Database newer = migrated("ALTER TABLE jobs ADD owner TEXT;")) {
            List<JobSnapshot> jobs = newer.read(session -> session.query(JobRows.SELECT, JobRows::job));
            assertThat(jobs).containsExactly(JOB);
        }
        assertThatThrownBy(() -> new JobStore(folder)).hasMessageContaining("Use the newer Portfolio");
    }

    @Test
    void aDamagedDatabaseIsRefusedAndLeftAsItIs() throws IOException {
        Path file = Files.writeString(folder.resolve("portfolio.db"), "not a database, though long enough to be one");
        assertThatThrownBy(() -> new JobStore(folder)).hasMessageContaining("restore it from a backup");
        assertThat(file).content().startsWith("not a database");
    }

    private Database migrated(String... more) throws SQLException {
        return new Database(
                folder.resolve("portfolio.db"),
                Stream.concat(
                                Schema.MIGRATIONS.stream(),
                                Stream.of(more).<Database.Change>map(sql -> session -> session.script(sql)))
                        .toList());
    }

    @Test
    void theTightestBoundOutlastsARestartUntilASolutionRefutesIt() {
        JobSnapshot job =
                JOB.improved(FOUND.incumbent()).bounded(9).bounded(4).bounded(6).bounded(0.1);
        try (JobStore store = new JobStore(folder)) {
            store.add(JOB, INPUTS, List.of());
            store.save(job, List.of(FOUND), List.of());
        }
        try (JobStore store = new JobStore(folder)) {
            JobSnapshot back = store.find("a1").orElseThrow();
            assertThat(back.evidence().bound()).isEqualTo(4);
            assertThat(back.improved(new StoredIncumbent(2, 4.000001, "fp1", 1, 0))
                            .evidence()
                            .bound())
                    .isEqualTo(4.000001);
            assertThat(back.improved(new StoredIncumbent(2, 5, "fp1", 1, 0))
                            .evidence()
                            .bound())
                    .isNull();
        }
    }

    @Test
    void theNearestPointOfAllTurnsIsKeptUntilThereIsASolution() {
        List<UnmetRequirement> near = List.of(new UnmetRequirement("row", "a", 2.0, null, 1.0, 1.0, "near"));
        List<UnmetRequirement> far = List.of(new UnmetRequirement("row", "b", null, null, 1.0, null, "far"));
        try (JobStore store = new JobStore(folder)) {
            store.add(JOB, INPUTS, List.of());
            store.save(JOB.nearlySolved(far).nearlySolved(near).nearlySolved(far), List.of(), List.of());
            JobSnapshot back = store.find("a1").orElseThrow();
            assertThat(back.evidence().violations()).isEqualTo(near);
            assertThat(back.improved(FOUND.incumbent()).evidence().violations()).isEmpty();
        }
    }

    @Test
    void theCleanPlanAndItsPricesOutlastATurnThatHadNoTimeForThem() {
        StoredIncumbent clean = new StoredIncumbent(1, 0.3, "fp1", 0.5, 0);
        Prices prices = new Prices(new double[] {80}, new double[] {0, -2});
        JobSnapshot paused = JOB.starting(NOW).improved(FOUND.incumbent()).paused();
        try (JobStore store = new JobStore(folder)) {
            store.add(JOB, INPUTS, List.of());
            store.save(paused, List.of(FOUND), List.of());
            store.saveFinalPlan("a1", new Found(clean, new double[] {0, 7}, Optional.of(prices), ""));
            store.saveFinalPlan("a1", new Found(clean, new double[] {0, 7}, Optional.empty(), "no time"));
            assertThat(store.find("a1").orElseThrow().best()).isEqualTo(FOUND.incumbent());

            store.save(
                    paused.ended(JobState.STOPPED, new JobOutcome(NOW, "feasible", "interrupted", null)),
                    List.of(),
                    List.of());
            Found back = store.incumbent("a1", 1).orElseThrow();
            assertThat(store.find("a1").orElseThrow().best()).isEqualTo(clean).isEqualTo(back.incumbent());
            assertThat(back.point()).containsExactly(0, 7);
            assertThat(back.prices().orElseThrow().duals()).containsExactly(80);
        }
    }

    @Test
    void aLongLogKeepsItsBeginningAndItsEnd() {
        List<LogLine> lines = IntStream.rangeClosed(1, 2500)
                .mapToObj(k -> new LogLine(NOW, "" + k))
                .toList();
        try (JobStore store = new JobStore(folder)) {
            store.add(JOB, INPUTS, lines);
            assertThat(store.log("a1"))
                    .hasSize(2000)
                    .containsSequence(lines.get(999), lines.get(1500))
                    .startsWith(lines.get(0))
                    .endsWith(lines.get(2499));
        }
    }
}
