package dev.portfolio.internal.solvers.natives;

import com.sun.jna.Callback;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The clock that a native solver reads, replaced by ours.
 *
 * <p>HiGHS and SCIP offer no callback in presolve, inside the LPs of a MILP or in a nested search, and those can last minutes. But in
 * every long loop they look at the clock, for their time limit. So each look is answered by the {@link NativeCall} under way, which
 * charges work for it. Time stands still until the deadline, and then jumps past the limit. A solve thus stops at the same step on
 * every run, and no rule of the solver's sees how fast the machine is.
 *
 * <p>Where a library's clock cannot be replaced, it gets a limit on the wall, and the time that it takes is charged.
 */
public final class SolverClock {
    /** So short that SoPlex, which skips looks while the limit is far, takes one at each iteration. */
    private static final double LIMIT_SECONDS = 1e-3;

    /** Not 0, since HiGHS marks a running timer by the sign of its start. */
    private static final long STANDING_TIME = 1000;

    /** Past the limits that solvers set themselves for single steps too. */
    private static final long LATE_TIME = 100_000;

    /** A {@link Sampler} passes a look on after about this much work. */
    private static final long TICKS_PER_SAMPLE = 40_000;

    /** C++'s {@code system_clock::now}, in nanoseconds. */
    public interface Now extends Callback {
        long invoke();
    }

    /** C's {@code gettimeofday} and {@code times}. */
    public interface TimeWriter extends Callback {
        long invoke(long place);
    }

    /** The library keeps their addresses for good, so they must stay reachable. */
    private final List<Hand> hands = new ArrayList<>();

    private boolean replaced = true;

    private SolverClock() {
        Native.register(SolverClock.class, NativeLibrary.getProcess());
    }

    public static SolverClock ofHighs(Path path, NativeLibrary library) {
        SolverClock clock = new SolverClock();
        Hand hand = clock.new Hand(false);
        Now now = () -> hand.read() * 1_000_000_000;
        hand.replace(Imports.slot(path, library, "Highs_run", "_ZNSt6chrono3_V212system_clock3nowEv"), now);
        return clock;
    }

    /** SCIP reads the time of day. SoPlex reads the CPU time if it is told to, and so its looks can be told apart. */
    public static SolverClock ofScip(Path path, NativeLibrary library) {
        SolverClock clock = new SolverClock();
        for (String function : List.of("gettimeofday", "times")) {
            Hand hand = clock.new Hand(function.equals("times"));
            TimeWriter writer = address -> {
                Pointer place = new Pointer(address);
                place.setLong(0, hand.read());
                place.setLong(Long.BYTES, 0);
                return 0;
            };
            hand.replace(Imports.slot(path, library, "SCIPsolve", function), writer);
        }
        return clock;
    }

    public boolean isReplaced() {
        return replaced;
    }

    /** Returns the time limit to give the solver for its next call. */
    public double limit(Deadline deadline) {
        return replaced ? LIMIT_SECONDS : Math.max(LIMIT_SECONDS, deadline.secondsLeft());
    }

    public int run(NativeCall call, IntSupplier solve) {
        long begun = System.nanoTime();
        hands.forEach(Hand::reset);
        try {
            return call.run(solve);
        } finally {
            hands.forEach(Hand::reset);
            if (!replaced) {
                Work.charge(System.nanoTime() - begun);
            }
        }
    }

    /** Returns its first argument. A callback that is passed like this is called without reflection, at a third of the cost. */
    private static native Pointer memmove(Callback to, Callback from, long bytes);

    /** One of the functions by which a library reads the time. */
    private final class Hand {
        private final boolean ofSimplex;
        private final List<Callback> kept = new ArrayList<>();
        private @Nullable Sampler sampler;

        /** How many looks the next one that arrives stands for. */
        private int looks = 1;

        Hand(boolean ofSimplex) {
            this.ofSimplex = ofSimplex;
        }

        void replace(Optional<Pointer> slot, Callback clock) {
            hands.add(this);
            kept.add(clock);
            replaced &= slot.isPresent();
            if (slot.isPresent()) {
                Pointer function = memmove(clock, clock, 0);
                sampler = clock instanceof TimeWriter
                        ? Sampler.before(function, STANDING_TIME).orElse(null)
                        : null;
                slot.get().setPointer(0, sampler == null ? function : sampler.function());
            }
        }

        long read() {
            NativeCall call = NativeCall.inSolver();
            if (call == null) {
                expect(TICKS_PER_SAMPLE / 1000);
                return STANDING_TIME;
            }
            long ticks = call.ticksPerLook(ofSimplex);
            if (call.advance(looks * ticks)) {
                hands.forEach(Hand::reset);
                // It runs on, for the timers that start only now.
                return LATE_TIME + call.countLateLook();
            }
            expect(1 + TICKS_PER_SAMPLE / ticks);
            return STANDING_TIME;
        }

        void reset() {
            expect(1);
        }

        private void expect(long next) {
            if (sampler != null) {
                looks = (int) next;
                sampler.passOn(looks);
            }
        }
    }
}
