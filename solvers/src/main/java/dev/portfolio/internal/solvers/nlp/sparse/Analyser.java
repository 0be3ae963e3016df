package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.solvers.Deadline;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Works out an {@link Analysis}, with pauses if need be. */
public final class Analyser {
    private final Pattern pattern;
    private @Nullable MinimumDegree ordering;
    private @Nullable Analysis analysis;
    private boolean done;

    public Analyser(Pattern pattern) {
        this.pattern = pattern;
    }

    Analyser(Analysis known) {
        pattern = known.pattern;
        analysis = known;
        done = true;
    }

    /** Goes on until the deadline, and says whether the work is done. */
    public boolean run(Deadline deadline) {
        if (!done) {
            if (ordering == null) {
                ordering = new MinimumDegree(pattern);
            }
            if (ordering.run(deadline)) {
                analysis = Analysis.of(pattern, ordering.order()).orElse(null);
                done = true;
            }
        }
        return done;
    }

    /** Empty until the work is done, and if the factor would be too large to hold. */
    public Optional<Analysis> result() {
        return Optional.ofNullable(analysis);
    }
}
