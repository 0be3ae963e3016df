package dev.portfolio.internal.actors.context;

import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.heuristics.board.Note;
import java.util.List;

/**
 * What a run has learnt that another on the same model and settings can go on from. Nobody changes its arrays.
 *
 * @param pool best first
 * @param notes all else that a new worker is told
 */
public record Checkpoint(List<Incumbent> pool, List<Note> notes, Experience experience) {

    /**
     * What the scheduler has learnt.
     *
     * @param seconds how long the search has lasted, over all the runs that it resumes
     */
    public record Experience(double seconds, List<Lesson> lessons) {}

    /** The time that a heuristic has used and what it gained by it, as the scheduler counts them. */
    public record Lesson(String heuristic, double seconds, double reward) {}
}
