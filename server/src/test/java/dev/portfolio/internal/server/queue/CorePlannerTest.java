package dev.portfolio.internal.server.queue;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CorePlannerTest {
    private static final Instant EVENING = Instant.parse("2030-01-01T18:00:00Z");
    private static final Duration STEP = ofMinutes(1);

    private final List<Simulated> jobs = new ArrayList<>();
    private Instant now = EVENING;

    @Test
    void budgetJobsRunByPriorityThenAgeWithoutDisplacingEachOther() {
        Simulated first = budget(2, 0, 0, 60);
        Simulated low = budget(2, 0, 1, 10);
        Simulated laterLow = budget(2, 0, 2, 10);
        Simulated high = budget(2, 5, 3, 10);
        simulate(2, 2);
        assertThat(List.of(first, high, low, laterLow))
                .extracting(job -> job.firstMinute)
                .containsExactly(0L, 60L, 70L, 80L);
        assertThat(jobs).allMatch(job -> job.turns == 1);
    }

    @Test
    void aJobWaitsForItsNotBeforeTimeWithoutBlockingOthers() {
        Simulated late = budget(1, 9, 120, 10);
        Simulated early = budget(1, 0, 0, 10);
        simulate(1, 3);
        assertThat(early.firstMinute).isZero();
        assertThat(late.firstMinute).isEqualTo(120);
    }

    @Test
    void aLoneDeadlineJobHasTheWholeNightInOneTurn() {
        Simulated job = deadline(8, 0, 0, 720);
        simulate(8, 12);
        assertThat(job.used).isEqualTo(ofHours(12));
        assertThat(job.turns).isOne();
    }

    @Test
    void equalJobsShareTheNightEquallyInFewTurns() {
        for (int i = 0; i < 3; i++) {
            deadline(8, 0, 0, 720);
        }
        simulate(8, 12);
        assertThat(jobs).allSatisfy(job -> {
            assertThat(job.used).isBetween(ofHours(3), ofHours(5));
            assertThat(job.turns).isLessThanOrEqualTo(3);
            assertThat(job.firstMinute).isLessThan(360);
        });
    }

    @Test
    void aHigherPriorityGetsALargerShare() {
        Simulated ordinary = deadline(4, 0, 0, 720);
        Simulated important = deadline(4, 2, 0, 720);
        simulate(4, 12);
        assertThat(ordinary.used).isGreaterThan(ofHours(2));
        assertThat(important.used).isGreaterThan(ordinary.used.multipliedBy(2));
    }

    @Test
    void aDeadlineJobDisplacesALongJobWhichStillGetsItsWholeBudget() {
        Simulated longJob = budget(8, 5, 0, 600);
        Simulated urgent = deadline(8, 0, 120, 150);
        simulate(8, 12);
        assertThat(urgent.firstMinute).isEqualTo(120);
        assertThat(urgent.used).isGreaterThanOrEqualTo(ofMinutes(10));
        assertThat(longJob.used).isEqualTo(ofHours(10));
    }

    @Test
    void aShortJobDoesNotWaitForTheMorning() {
        Simulated night = deadline(8, 0, 0, 720);
        Simulated quick = budget(8, 0, 5, 2);
        simulate(8, 12);
        assertThat(quick.firstMinute).isLessThanOrEqualTo(10);
        assertThat(night.used).isEqualTo(ofMinutes(718));
    }

    @Test
    void aFloodOfBudgetJobsLeavesADeadlineJobItsHalf() {
        Simulated night = deadline(2, 0, 0, 720);
        for (int i = 0; i < 200; i++) {
            budget(2, 0, 0, 10);
        }
        simulate(2, 12);
        assertThat(night.used).isBetween(ofHours(5), ofHours(7));
    }

    @Test
    void narrowJobsFillGapsButDoNotStarveAWideOne() {
        budget(1, 0, 0, 30);
        Simulated wide = budget(2, 0, 1, 10);
        Simulated filler = budget(1, 0, 2, 20);
        Simulated tooLong = budget(1, 0, 3, 60);
        simulate(2, 3);
        assertThat(filler.firstMinute).isEqualTo(2);
        assertThat(wide.firstMinute).isEqualTo(30);
        assertThat(tooLong.firstMinute).isEqualTo(40);
    }

    @Test
    void everyDeadlineJobGetsTimeOnRandomNights() {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            int cores = 1 + random.nextInt(16);
            jobs.clear();
            now = EVENING;
            for (int i = 2 + random.nextInt(14); i > 0; i--) {
                int width = 1 + random.nextInt(cores);
                int priority = random.nextInt(7) - 3;
                int arrival = random.nextBoolean() ? 0 : random.nextInt(600);
                if (random.nextInt(3) == 0) {
                    budget(width, priority, arrival, 1 + random.nextInt(900));
                } else {
                    deadline(width, priority, arrival, Math.min(720, arrival + 60 + random.nextInt(900)));
                }
            }
            simulate(cores, 12);
            assertThat(jobs)
                    .as("night %d", seed)
                    .filteredOn(job -> job.deadline != null)
                    .allSatisfy(job -> assertThat(job.used).isGreaterThanOrEqualTo(ofMinutes(3)));
        }
    }

    private Simulated budget(int cores, int priority, int readyMinute, int minutes) {
        Simulated job = new Simulated(cores, priority, readyMinute);
        job.budget = ofMinutes(minutes);
        return job;
    }

    @Test
    void aRepeatableJobIsNeverPaused() {
        Simulated repeatable = budget(2, 0, 0, 120);
        repeatable.unbroken = true;
        Simulated urgent = deadline(2, 9, 1, 180);
        simulate(2, 3);
        assertThat(repeatable.turns).isOne();
        assertThat(urgent.firstMinute).isEqualTo(120);
    }

    @Test
    void theLineForetellsTheOrderInWhichJobsBegin() {
        budget(2, 0, 0, 60).step(true);
        budget(2, 0, 0, 10);
        budget(2, 9, 200, 10);
        budget(2, 5, 30, 10);
        budget(2, 1, 0, 10);
        budget(2, 0, 0, 10);
        List<CoreDemand> line = new CorePlanner(2, () -> now)
                .line(jobs.stream().map(Simulated::demand).toList());
        simulate(2, 4);
        assertThat(line)
                .map(CoreDemand::id)
                .containsExactly("job3", "job4", "job1", "job5", "job2")
                .isEqualTo(jobs.stream()
                        .skip(1)
                        .sorted(Comparator.comparing(job -> job.firstMinute))
                        .map(job -> job.id)
                        .toList());
    }

    private Simulated deadline(int cores, int priority, int readyMinute, int deadlineMinute) {
        Simulated job = new Simulated(cores, priority, readyMinute);
        job.deadline = EVENING.plus(ofMinutes(deadlineMinute));
        return job;
    }

    private void simulate(int cores, int hours) {
        CorePlanner planner = new CorePlanner(cores, () -> now);
        for (; now.isBefore(EVENING.plus(ofHours(hours))); now = now.plus(STEP)) {
            List<CoreDemand> plan = planner.plan(jobs.stream()
                    .map(Simulated::demand)
                    .filter(demand -> demand.left().compareTo(Duration.ZERO) > 0)
                    .toList());
            assertThat(plan.stream().mapToInt(CoreDemand::cores).sum()).isLessThanOrEqualTo(cores);
            List<String> running = plan.stream().map(CoreDemand::id).toList();
            jobs.forEach(job -> job.step(running.contains(job.id)));
        }
    }

    private final class Simulated {
        final String id = "job" + jobs.size();
        final int cores;
        final int priority;
        final Instant ready;
        Duration budget;
        Instant deadline;
        Duration used = Duration.ZERO;
        Instant since;
        long firstMinute = -1;
        int turns;
        boolean unbroken;

        Simulated(int cores, int priority, int readyMinute) {
            this.cores = cores;
            this.priority = priority;
            ready = EVENING.plus(ofMinutes(readyMinute));
            jobs.add(this);
        }

        CoreDemand demand() {
            Duration left = deadline == null ? budget.minus(used) : Duration.between(now, deadline);
            return new CoreDemand(id, cores, priority, ready, deadline, left, used, since, unbroken);
        }

        void step(boolean runs) {
            if (!runs) {
                since = null;
                return;
            }
            if (since == null) {
                since = now;
                if (turns++ == 0) {
                    firstMinute = Duration.between(EVENING, now).toMinutes();
                }
            }
            used = used.plus(STEP);
        }
    }
}
