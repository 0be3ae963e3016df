package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.Work;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** Remembers the analyses of the patterns that were last used. For one thread. */
public final class AnalysisCache {
    /** In array entries: about 16 MB. The newest analysis is kept whatever its size. */
    private static final long CAPACITY = 4_000_000;

    private final Map<Pattern, Analysis> analyses = new LinkedHashMap<>(16, 0.75f, true);
    private long held;

    /** Returns an analyser, which is done at once if the pattern is known. */
    public Analyser analyser(Pattern pattern) {
        Work.charge(4L * pattern.entryCount());
        Analysis known = analyses.get(pattern);
        return known == null ? new Analyser(pattern) : new Analyser(known);
    }

    public void remember(Analysis analysis) {
        if (analyses.containsKey(analysis.pattern)) {
            return;
        }
        held += footprint(analysis);
        for (Iterator<Analysis> oldest = analyses.values().iterator(); held > CAPACITY && oldest.hasNext(); ) {
            held -= footprint(oldest.next());
            oldest.remove();
        }
        analyses.put(analysis.pattern, analysis);
    }

    private static long footprint(Analysis analysis) {
        return 100L + analysis.rows.length + 4L * analysis.pattern.entryCount() + 6L * analysis.pattern.size();
    }
}
