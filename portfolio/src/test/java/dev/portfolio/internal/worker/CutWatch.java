package dev.portfolio.internal.worker;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import dev.portfolio.api.Heuristic;
import dev.portfolio.api.Search;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.igma.Igma1;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.SolveListener;
import dev.portfolio.internal.solvers.dispatch.Solvers;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Shows from outside a worker what objective cut IGMA1 has. For each of two incumbents it lets IGMA1 pose one NLP under its cut, and
 * writes the cut's level to a file. No NLP is solved, so every incumbent comes from elsewhere.
 *
 * <p>Where {@link #ONES} is set it plays the other part: it offers a point once the first cut is on file. The model must have no
 * rows, and an objective that is 0 at the origin.
 */
public final class CutWatch implements Heuristic {
    /** The file of levels, one a line, in the working folder. */
    public static final String LEVELS = "levels.txt";

    /** The system property that says how many of the first variables are 1 in the point to offer. */
    public static final String ONES = "portfolio.test.ones";

    private static final double AMPLE_SECONDS = 60;

    private dev.portfolio.internal.heuristics.Heuristic igma;
    private double watchedAt = Double.POSITIVE_INFINITY;
    private int written;
    private double lastLevel = Double.POSITIVE_INFINITY;

    @Override
    public String name() {
        return "cut-watch";
    }

    @Override
    public Next step(Search search) {
        Integer ones = Integer.getInteger(ONES);
        return ones == null ? watch(((UserHeuristic.View) search).context()) : offer(search, ones);
    }

    private Next watch(Context context) {
        if (igma == null) {
            igma = Igma1.TYPE.factory().apply(watched(context));
        }
        if (context.board().best() < watchedAt) {
            watchedAt = context.board().best();
            int before = written;
            igma.run(Slice.of(AMPLE_SECONDS, Deadline.after(AMPLE_SECONDS, () -> written > before)));
        }
        return written < 2 ? Next.CONTINUE : Next.DONE;
    }

    private static Next offer(Search search, int ones) {
        if (!Files.exists(Path.of(LEVELS))) {
            return Next.CONTINUE;
        }
        double[] point = new double[search.variableCount()];
        Arrays.fill(point, 0, ones, 1);
        search.offer(point);
        return Next.DONE;
    }

    private NlpResult pose(Problem nlp, double[] start, NlpOptions options, Deadline deadline) {
        double[] origin = new double[nlp.variableCount()];
        for (Row cut : nlp.rows()) {
            double level = cut.upper() - cut.body().value(origin);
            if (level == lastLevel) {
                continue; // A solve that was paused goes on under its own cut.
            }
            lastLevel = level;
            try {
                Files.writeString(Path.of(LEVELS), level + "\n", CREATE, APPEND);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            written++;
        }
        // The origin lies above every cut, so the tree puts its root back and poses it again.
        return NlpResult.of(NlpResult.Status.STOPPED, nlp, origin, 0);
    }

    private Context watched(Context context) {
        return new Context(
                context.model(),
                context.reformulation(),
                context.structure(),
                context.settings(),
                context.random(),
                context.board(),
                new Solvers(this::pose, SolveListener.NONE),
                context.completer(),
                context.relaxation());
    }
}
