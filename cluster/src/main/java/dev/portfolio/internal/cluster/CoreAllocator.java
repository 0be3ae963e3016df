package dev.portfolio.internal.cluster;

import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.actors.pool.WorkerLink;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Shares the nodes' cores evenly among the runs under way. A run is known by its door, which admits a worker. Thread-safe. */
final class CoreAllocator {
    /** A node, and the source of its workers. */
    record Machine(String name, int cores, Launcher workers) {}

    private final Consumer<String> log;
    private final Deque<Machine> freeCores = new ArrayDeque<>();
    private final Map<Consumer<Launcher>, Deque<Loan>> loans = new LinkedHashMap<>();
    private boolean shut;

    CoreAllocator(Consumer<String> log) {
        this.log = log;
    }

    synchronized void add(Machine machine) {
        log.accept("Node " + machine.name() + " joined with " + machine.cores()
                + (machine.cores() == 1 ? " core" : " cores"));
        freeCores.addAll(Collections.nCopies(machine.cores(), machine));
        balance();
    }

    synchronized void remove(Machine machine) {
        if (shut) {
            return;
        }
        log.accept("Node " + machine.name() + " is gone");
        freeCores.removeIf(machine::equals);
        for (Deque<Loan> lent : loans.values()) {
            lent.stream().filter(loan -> loan.machine.equals(machine)).forEach(Loan::recall);
            lent.removeIf(loan -> loan.recalled);
        }
        balance();
    }

    synchronized void open(Consumer<Launcher> door) {
        loans.put(door, new ArrayDeque<>());
        balance();
    }

    /** Takes back the cores of a run that has ended, and so has closed its workers. */
    synchronized void close(Consumer<Launcher> door) {
        Objects.requireNonNull(loans.remove(door)).forEach(loan -> freeCores.add(loan.machine));
        balance();
    }

    /** From now on it is no news that a node goes. */
    synchronized void shut() {
        shut = true;
    }

    private void balance() {
        Comparator<Map.Entry<Consumer<Launcher>, Deque<Loan>>> bySize =
                Comparator.comparingInt(run -> run.getValue().size());
        while (!loans.isEmpty()) {
            Map.Entry<Consumer<Launcher>, Deque<Loan>> poorest = Collections.min(loans.entrySet(), bySize);
            Deque<Loan> richest = Collections.max(loans.entrySet(), bySize).getValue();
            if (!freeCores.isEmpty()) {
                Loan loan = new Loan(freeCores.remove());
                poorest.getValue().add(loan);
                poorest.getKey().accept(loan);
            } else if (richest.size() > poorest.getValue().size() + 1) {
                Loan loan = richest.removeLast();
                loan.recall();
                freeCores.add(loan.machine);
            } else {
                return;
            }
        }
    }

    /** One core, lent to one run. If its worker dies the run launches another. */
    private final class Loan implements Launcher {
        private final Machine machine;
        private Runnable endWorker = () -> {};
        private boolean recalled;

        Loan(Machine machine) {
            this.machine = machine;
        }

        @Override
        public WorkerLink launch(Consumer<Report> reports) {
            synchronized (CoreAllocator.this) {
                WorkerLink link = machine.workers().launch(reports);
                endWorker = () -> {
                    link.send(new Order.Close());
                    reports.accept(new Report.Departed());
                };
                if (recalled) {
                    endWorker.run();
                }
                return link;
            }
        }

        void recall() {
            recalled = true;
            endWorker.run();
        }
    }
}
