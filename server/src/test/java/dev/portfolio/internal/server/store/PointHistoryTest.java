package dev.portfolio.internal.server.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.server.store.JobStore.Found;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PointHistoryTest {
    private static final JobSnapshot JOB = JobSnapshot.queued(
                    "a1",
                    new JobSpec(
                            "plan", 1, 0, new Timing(Duration.ofHours(8), null, null), Settings.DEFAULTS, 0, 0, false),
                    JobFacts.NONE,
                    Instant.EPOCH)
            .starting(Instant.EPOCH);

    @TempDir
    Path folder;

    @Test
    void smallChangesCostWhatChangedAndAllComeBackExactly() {
        int[] hashes = improve(PointHistory.ALLOWANCE, 5000, 400, 50);
        assertThat(size()).isLessThan(400 * 5000 * Double.BYTES / 20);
        assertThat(keptExactly(hashes, 1)).hasSize(400);
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 2000})
    void aHistoryThatOutgrowsItsAllowanceKeepsTheFirstTheLatestAndSomeBetween(int changed) {
        int[] hashes = improve(500_000, 2000, 600, changed);
        assertThat(size()).isLessThan(1_000_000);
        List<Integer> kept = keptExactly(hashes, 1);
        assertThat(kept)
                .hasSizeLessThan(600)
                .startsWith(1)
                .containsSequence(585, 586)
                .endsWith(599, 600);
        assertThat(kept).anyMatch(number -> number > 1 && number < 400);
        try (JobStore store = new JobStore(folder)) {
            assertThat(store.incumbents("a1", 0, 600)).hasSize(600);
            assertThat(store.nextKept("a1", 2)).contains(kept.get(1));
        }
    }

    /** The figures in operations.md. */
    @Test
    @EnabledIfSystemProperty(named = "night.changed", matches = "\\d+")
    void aNightFitsIn200Megabytes() {
        int[] hashes = improve(PointHistory.ALLOWANCE, 100_000, 10_000, Integer.getInteger("night.changed"));
        int sampled = keptExactly(hashes, 101).size();
        System.out.println(size() / 1_000_000 + " MB, with the values of " + sampled + " of 100 sampled incumbents");
        assertThat(size()).isLessThan(200_000_000);
    }

    @Test
    void aChainGoesOnAfterAFailedSaveAndARestart() {
        double[] odd = {-0.0, Double.MIN_VALUE, 1e300};
        try (JobStore store = new JobStore(folder)) {
            store.add(JOB, new JobInputs(new byte[0], "", "", null), List.of());
            store.save(JOB, List.of(found(1, new double[] {1, 2, 3})), List.of());
            Found lost = found(2, new double[] {4, 5, 6});
            assertThatThrownBy(() -> store.save(JOB, List.of(lost, lost), List.of()))
                    .isInstanceOf(StoreException.class);
            store.save(JOB, List.of(found(2, new double[] {1, 7, 3})), List.of());
        }
        try (JobStore store = new JobStore(folder)) {
            store.save(JOB, List.of(found(3, odd)), List.of());
            assertThat(store.incumbent("a1", 2).orElseThrow().point()).containsExactly(1, 7, 3);
            assertThat(Arrays.equals(store.incumbent("a1", 3).orElseThrow().point(), odd))
                    .isTrue();
            assertThat(store.incumbent("a1", 4)).isEmpty();
        }
    }

    @Test
    void everyPointThatRelease010StoredSurvivesTheMigration() throws IOException, SQLException {
        record Old(String job, int number, double[] point) {}
        Path file = folder.resolve("portfolio.db");
        try (InputStream released = getClass().getResourceAsStream("/dev/portfolio/internal/server/schema-1.db")) {
            Files.copy(released, file);
        }
        List<Old> before;
        try (Database old = new Database(file, Schema.MIGRATIONS.subList(0, 1))) {
            before = old.read(session -> session.query(
                    "SELECT job, number, point FROM incumbents",
                    row -> new Old(row.getString(1), row.getInt(2), Blobs.unpackPoint(row.getBytes(3)))));
        }
        try (JobStore store = new JobStore(folder)) {
            assertThat(before)
                    .anyMatch(old -> old.number() > 1)
                    .allSatisfy(old -> assertThat(store.incumbent(old.job(), old.number())
                                    .orElseThrow()
                                    .point())
                            .containsExactly(old.point()));
            assertThat(store.unannounced()).isEmpty();
        }
    }

    /** Stores incumbents that each give so many neighbouring variables random values, and returns their hashes. */
    private int[] improve(long allowance, int variables, int improvements, int changed) {
        Random random = new Random(1);
        double[] point = random.doubles(variables).toArray();
        int[] hashes = new int[improvements + 1];
        try (JobStore store = new JobStore(folder, allowance)) {
            store.add(JOB, new JobInputs(new byte[0], "", "", null), List.of());
            List<Found> news = new ArrayList<>();
            for (int number = 1; number <= improvements; number++) {
                int first = random.nextInt(variables);
                for (int k = 0; k < changed; k++) {
                    point[(first + k) % variables] = random.nextDouble();
                }
                hashes[number] = Arrays.hashCode(point);
                news.add(found(number, point.clone()));
                if (number % 10 == 0) {
                    store.save(JOB, news, List.of());
                    news.clear();
                }
            }
        }
        return hashes;
    }

    private List<Integer> keptExactly(int[] hashes, int step) {
        List<Integer> kept = new ArrayList<>();
        try (JobStore store = new JobStore(folder)) {
            for (int number = 1; number < hashes.length; number += step) {
                Optional<Found> found = store.incumbent("a1", number);
                if (found.isPresent()) {
                    assertThat(Arrays.hashCode(found.get().point())).isEqualTo(hashes[number]);
                    kept.add(number);
                }
            }
        }
        return kept;
    }

    private static Found found(int number, double[] point) {
        return new Found(new StoredIncumbent(number, -number, "fp1", number, 0), point);
    }

    private long size() {
        return folder.resolve("portfolio.db").toFile().length();
    }
}
