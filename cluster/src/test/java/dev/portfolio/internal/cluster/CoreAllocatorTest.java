package dev.portfolio.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.actors.pool.WorkerLink;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class CoreAllocatorTest {
    private static final WorkerLink DEAF = new WorkerLink() {
        @Override
        public void send(Order order) {}

        @Override
        public void kill() {}
    };

    /** A run that counts its borrowed workers. */
    private static final class Borrower implements Consumer<Launcher> {
        int workers;

        @Override
        public void accept(Launcher launcher) {
            workers++;
            launcher.launch(report -> workers -= report instanceof Report.Departed ? 1 : 0);
        }
    }

    private final CoreAllocator allocator = new CoreAllocator(sentence -> {});
    private final Borrower first = new Borrower();
    private final Borrower second = new Borrower();

    @Test
    void runsShareTheCoresEvenlyAsTheyComeAndGo() {
        allocator.add(new CoreAllocator.Machine("a", 8, reports -> DEAF));
        allocator.open(first);
        assertThat(first.workers).isEqualTo(8);
        allocator.open(second);
        assertThat(List.of(first.workers, second.workers)).containsExactly(4, 4);
        allocator.close(first);
        assertThat(second.workers).isEqualTo(8);
    }

    @Test
    void aMachineThatGoesTakesOnlyItsOwnCores() {
        CoreAllocator.Machine going = new CoreAllocator.Machine("a", 3, reports -> DEAF);
        allocator.open(first);
        allocator.add(going);
        allocator.add(new CoreAllocator.Machine("b", 2, reports -> DEAF));
        allocator.remove(going);
        assertThat(first.workers).isEqualTo(2);
    }
}
