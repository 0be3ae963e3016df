package dev.portfolio.internal.worker;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.heuristics.settings.SearchSettings;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.plan.PricedPlan;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import dev.portfolio.internal.solvers.duals.Pricer;
import dev.portfolio.internal.worker.wire.Report;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Prices the incumbent between slices, if this worker found it. Either it is still the incumbent at the end, which then needs no
 * solve, or the coordinator has learnt how long that solve takes. A repeatable run needs neither. Times are seconds on the wall since
 * the run began. For the compute thread.
 */
final class EarlyPricer {
    /** An incumbent is priced once it has stood for this many times as long as pricing takes, which bounds the share of the time. */
    private static final double STANDING = 25;

    /** If none has been priced by this part of the run, one is, however fresh. */
    private static final double LATEST_FIRST = 0.4;

    /** A solve may take this part of the run. One that needs more would not fit at the end either. */
    private static final double LONGEST = 0.12;

    /** What loading and compiling the code add to the first solve. */
    private static final double FIRST_SECONDS = 0.15;

    private final Settings settings;
    private final boolean wanted;
    private double best = Double.POSITIVE_INFINITY;
    private @Nullable Solution unpriced;
    private double foundAt;
    private double lastSeconds = Double.NaN;

    EarlyPricer(Settings settings) {
        this.settings = settings;
        wanted = settings.get(RunSettings.DUALS) && !RunSettings.countsWork(settings);
    }

    void hear(Note note, boolean own, double now) {
        if (wanted && note instanceof Note.Found found && found.solution().objective() < best) {
            best = found.solution().objective();
            unpriced = own ? found.solution() : null;
            foundAt = now;
        }
    }

    /** @param end when the search ends */
    Optional<Report> priceIfDue(Model model, double now, double end, Deadline deadline) {
        Solution incumbent = unpriced;
        boolean first = Double.isNaN(lastSeconds);
        double expected = first ? FIRST_SECONDS + Pricer.usualSeconds(model.size()) : lastSeconds;
        boolean due = now - foundAt >= STANDING * expected || (first && now >= LATEST_FIRST * end);
        if (incumbent == null
                || !due
                || expected > LONGEST * end
                || model.objective().isConstant()) {
            return Optional.empty();
        }
        unpriced = null;
        long began = System.nanoTime();
        Optional<PricedPlan> plan = price(model, incumbent, deadline.withinOnTheWall(LONGEST * end));
        lastSeconds = (System.nanoTime() - began) / 1e9;
        return Optional.of(new Report.PricedEarly(plan, incumbent.objective(), lastSeconds));
    }

    private Optional<PricedPlan> price(Model model, Solution incumbent, Deadline deadline) {
        try {
            return Pricer.price(
                    model,
                    incumbent.point(),
                    NlpSolvers.create(settings.get(SearchSettings.NLP_ENGINE)),
                    deadline.within(Pricer.mostWork(model.size())));
        } catch (RuntimeException | StackOverflowError | LinkageError | AssertionError e) {
            // The solve at the end will meet it again, and tell the user.
            return Optional.empty();
        }
    }
}
