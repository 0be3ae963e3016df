package dev.portfolio.internal.server.queue;

import dev.portfolio.internal.server.store.Timing;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which jobs hold the cores now. It keeps no state, so the plan after a restart is the plan before it.
 *
 * <p>Jobs with a budget form one line, by priority and then by age, and never displace each other. That line and each
 * job with a deadline share the machine in proportion to their weights: whoever is furthest behind its share goes
 * first. A pause costs a search all but its best solution, so a running job is safe until its turn is over, and turns
 * are as long as the waiting jobs' deadlines allow. A repeatable job has one turn, however long.
 */
public final class CorePlanner {
    /** Two turns each: every job has a solution by half time, should the machine be down for the rest. */
    private static final int TURNS_EACH = 2;

    /** The longest turn of a job with a deadline while jobs with a budget, or with no limit, wait. */
    private static final Duration BUDGET_PATIENCE = Duration.ofMinutes(10);

    /** A job that has run before does not cut another's turn below this, which would be spent on starting. */
    private static final Duration SHORTEST_REPEATED_TURN = Duration.ofSeconds(3);

    private final int cores;
    private final InstantSource clock;

    public CorePlanner(int cores, InstantSource clock) {
        this.cores = cores;
        this.clock = clock;
    }

    /**
     * Returns the jobs that should be running, whose cores never add up to more than the machine's.
     *
     * @param demands every unfinished job, oldest first, each asking for no more cores than there are
     */
    public List<CoreDemand> plan(List<CoreDemand> demands) {
        Instant now = clock.instant();
        List<CoreDemand> ready = demands.stream()
                .filter(job -> job.isRunning() || !job.ready().isAfter(now))
                .toList();
        return new Round(ready, now).grant();
    }

    /** Returns the waiting jobs in the order in which they will run, if none comes or ends early. */
    public List<CoreDemand> line(List<CoreDemand> demands) {
        Instant now = clock.instant();
        Round round = new Round(demands, now);
        List<CoreDemand> waiting = new ArrayList<>(round.waiting);
        waiting.sort(round.precedence());
        Instant free = now;
        for (CoreDemand job : demands) {
            free = free.plus(round.restOfTurn(job).dividedBy(cores).multipliedBy(job.cores()));
        }
        List<CoreDemand> line = new ArrayList<>();
        while (!waiting.isEmpty()) {
            int next = 0;
            for (int k = 1; k < waiting.size() && waiting.get(next).ready().isAfter(free); k++) {
                next = waiting.get(k).ready().isBefore(waiting.get(next).ready()) ? k : next;
            }
            CoreDemand job = waiting.remove(next);
            line.add(job);
            free = Collections.max(List.of(free, job.ready()))
                    .plus(job.left().dividedBy(cores).multipliedBy(job.cores()));
        }
        return line;
    }

    /** When the first blocked job will fit, and how many cores it will leave over. */
    private record Reservation(Duration delay, int spareCores) {}

    private final class Round {
        private final List<CoreDemand> jobs;
        private final List<CoreDemand> waiting;
        private final Instant now;
        private final double weightedLoad;
        private final long turnsInAWindow;
        private final List<CoreDemand> granted = new ArrayList<>();
        private int free = cores;
        private @Nullable Reservation reservation;

        Round(List<CoreDemand> jobs, Instant now) {
            this.jobs = jobs;
            this.now = now;
            waiting = jobs.stream().filter(job -> !job.isRunning()).toList();
            double load = 0;
            double weighted = 0;
            double budgetWeight = 0;
            for (CoreDemand job : jobs) {
                if (job.hasDeadline()) {
                    double width = 1.0 / Math.floorDiv(cores, job.cores());
                    load += width;
                    weighted += width * job.weight();
                } else {
                    budgetWeight = Math.max(budgetWeight, job.weight());
                }
            }
            weightedLoad = weighted + budgetWeight;
            turnsInAWindow = TURNS_EACH * Math.max(2, (long) Math.ceil(load + Math.signum(budgetWeight)));
        }

        List<CoreDemand> grant() {
            List<CoreDemand> contenders = new ArrayList<>();
            for (CoreDemand job : jobs) {
                if (restOfTurn(job).isZero()) {
                    contenders.add(job);
                } else {
                    give(job);
                }
            }
            contenders.sort(precedence());
            contenders.forEach(this::consider);
            return granted;
        }

        Comparator<CoreDemand> precedence() {
            return Comparator.comparingDouble(this::servedShare)
                    .thenComparing(CoreDemand::deadline, Comparator.nullsLast(Comparator.naturalOrder()))
                    .thenComparing(job -> !job.isRunning())
                    .thenComparing(Comparator.comparingInt(CoreDemand::priority).reversed());
        }

        /** Lets a job pass a blocked one only if that does not delay it, so that wide jobs do not starve. */
        private void consider(CoreDemand job) {
            Reservation held = reservation;
            if (job.cores() > free) {
                reservation = held == null ? reserve(job) : held;
            } else if (held == null || job.isRunning() || job.left().compareTo(held.delay()) <= 0) {
                give(job);
            } else if (job.cores() <= held.spareCores()) {
                reservation = new Reservation(held.delay(), held.spareCores() - job.cores());
                give(job);
            }
        }

        private void give(CoreDemand job) {
            granted.add(job);
            free -= job.cores();
        }

        private Reservation reserve(CoreDemand blocked) {
            List<CoreDemand> holders = new ArrayList<>(granted);
            holders.sort(Comparator.comparing(holder -> holdsFor(holder, blocked)));
            int available = free;
            Duration delay = Duration.ZERO;
            for (int i = 0; available < blocked.cores(); i++) {
                available += holders.get(i).cores();
                delay = holdsFor(holders.get(i), blocked);
            }
            return new Reservation(delay, available - blocked.cores());
        }

        private Duration holdsFor(CoreDemand holder, CoreDemand blocked) {
            boolean yields = holder.hasDeadline() || blocked.hasDeadline();
            return yields ? shorter(holder.left(), restOfTurn(holder)) : holder.left();
        }

        /** The time a job has had over the time it was due so far. The line of budget jobs stands at 1. */
        private double servedShare(CoreDemand job) {
            if (!job.hasDeadline()) {
                return 1;
            }
            double elapsed = Math.max(1, Duration.between(job.ready(), now).toMillis());
            return job.used().toMillis() / (elapsed * Math.min(1, job.weight() / weightedLoad));
        }

        private Duration restOfTurn(CoreDemand job) {
            Instant since = job.runningSince();
            if (since == null) {
                return Duration.ZERO;
            }
            if (job.unbroken()) {
                return job.left();
            }
            Duration elapsed = Duration.between(since, now);
            Duration turn = elapsed.plus(job.left());
            for (CoreDemand other : waiting) {
                if (other.hasDeadline() || job.hasDeadline()) {
                    turn = shorter(turn, patience(other, since));
                }
            }
            return longer(Duration.ZERO, turn.minus(elapsed));
        }

        /** How long a turn that began at {@code since} may last while this job waits. */
        private Duration patience(CoreDemand job, Instant since) {
            Instant deadline = job.deadline();
            if (deadline == null || job.left().equals(Timing.UNLIMITED)) {
                return BUDGET_PATIENCE;
            }
            if (job.used().isZero()) {
                return Duration.between(since, deadline).dividedBy(turnsInAWindow);
            }
            return longer(
                    SHORTEST_REPEATED_TURN,
                    Duration.between(job.ready(), deadline).dividedBy(turnsInAWindow));
        }
    }

    private static Duration shorter(Duration a, Duration b) {
        return a.compareTo(b) <= 0 ? a : b;
    }

    private static Duration longer(Duration a, Duration b) {
        return a.compareTo(b) >= 0 ? a : b;
    }
}
