package dev.portfolio.internal.worker.wire;

import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.board.Experience;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.patch.Change;
import java.util.ArrayList;
import java.util.List;

/** The binary form of what heuristics say: notes and outcomes. */
final class NoteCodec {
    private enum NoteTag {
        FOUND,
        NEAR_MISS,
        BOUND,
        RELAXED_OPTIMUM,
        CUT,
        COMPLETED,
        CLAIM,
        REMARK,
        GUIDE,
        SEARCHED,
        CHANGED,
        TIGHTENED,
        BRANCHED
    }

    private enum OutcomeTag {
        PAUSED,
        IDLE,
        SKIPPED,
        EXHAUSTED,
        INFEASIBLE,
        UNBOUNDED
    }

    private NoteCodec() {}

    static FrameWriter writeNotes(List<Note> notes, Baseline line, FrameWriter out) {
        out.count(notes.size());
        notes.forEach(note -> writeNote(note, line, out));
        return out;
    }

    static List<Note> readNotes(FrameReader in, Baseline line) {
        List<Note> notes = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            notes.add(readNote(in, line));
        }
        return notes;
    }

    static FrameWriter writeOutcome(Outcome outcome, FrameWriter out) {
        if (outcome instanceof Outcome.Paused) {
            return out.tag(OutcomeTag.PAUSED);
        } else if (outcome instanceof Outcome.Idle) {
            return out.tag(OutcomeTag.IDLE);
        } else if (outcome instanceof Outcome.Skipped skipped) {
            return out.tag(OutcomeTag.SKIPPED).text(skipped.reason());
        } else if (outcome instanceof Outcome.Exhausted) {
            return out.tag(OutcomeTag.EXHAUSTED);
        } else if (outcome instanceof Outcome.Infeasible infeasible) {
            return out.tag(OutcomeTag.INFEASIBLE).text(infeasible.reason());
        } else if (outcome instanceof Outcome.Unbounded) {
            return out.tag(OutcomeTag.UNBOUNDED);
        }
        throw new IllegalArgumentException("No binary form for " + outcome);
    }

    static Outcome readOutcome(FrameReader in) {
        return switch (in.tag(OutcomeTag.class)) {
            case PAUSED -> Outcome.PAUSED;
            case IDLE -> Outcome.IDLE;
            case SKIPPED -> new Outcome.Skipped(in.text());
            case EXHAUSTED -> new Outcome.Exhausted();
            case INFEASIBLE -> new Outcome.Infeasible(in.text());
            case UNBOUNDED -> new Outcome.Unbounded();
        };
    }

    private static void writeNote(Note note, Baseline line, FrameWriter out) {
        if (note instanceof Note.Found found) {
            line.write(found.solution().point(), out.tag(NoteTag.FOUND))
                    .number(found.solution().objective());
        } else if (note instanceof Note.NearMiss miss) {
            out.tag(NoteTag.NEAR_MISS).numbers(miss.point());
        } else if (note instanceof Note.Bound bound) {
            out.tag(NoteTag.BOUND).number(bound.value());
        } else if (note instanceof Note.RelaxedOptimum relaxed) {
            writeSolution(relaxed.solution(), out.tag(NoteTag.RELAXED_OPTIMUM));
        } else if (note instanceof Note.Guide guide) {
            out.tag(NoteTag.GUIDE).numbers(guide.point());
        } else if (note instanceof Note.Cut cut) {
            out.tag(NoteTag.CUT)
                    .indices(cut.variables())
                    .numbers(cut.coefficients())
                    .number(cut.upper());
        } else if (note instanceof Note.Completed completed) {
            out.tag(NoteTag.COMPLETED).whole(completed.assignment());
        } else if (note instanceof Note.Claim claim) {
            out.tag(NoteTag.CLAIM).text(claim.work()).whole(claim.ticket());
        } else if (note instanceof Note.Remark remark) {
            out.tag(NoteTag.REMARK).text(remark.text());
        } else if (note instanceof Note.Searched searched) {
            out.tag(NoteTag.SEARCHED)
                    .whole(searched.ticket())
                    .flag(searched.searching())
                    .whole(searched.round())
                    .count(searched.trials().size());
            searched.trials()
                    .forEach(trial -> out.text(trial.bandit())
                            .text(trial.option())
                            .whole(trial.steps())
                            .number(trial.reward())
                            .number(trial.seconds())
                            .number(trial.logSize()));
        } else if (note instanceof Note.Changed changed) {
            Change change = changed.change();
            out.tag(NoteTag.CHANGED)
                    .indices(change.variables())
                    .numbers(change.before())
                    .numbers(change.after());
        } else if (note instanceof Note.Tightened bounds) {
            out.tag(NoteTag.TIGHTENED)
                    .number(bounds.level())
                    .indices(bounds.variables())
                    .numbers(bounds.lower())
                    .numbers(bounds.upper());
        } else if (note instanceof Note.Branched branched) {
            out.tag(NoteTag.BRANCHED).indices(branched.sides()).numbers(branched.costs());
        } else {
            throw new IllegalArgumentException("No binary form for " + note);
        }
    }

    private static Note readNote(FrameReader in, Baseline line) {
        return switch (in.tag(NoteTag.class)) {
            case FOUND -> new Note.Found(new Solution(line.read(in), in.number()));
            case NEAR_MISS -> new Note.NearMiss(in.numbers());
            case BOUND -> new Note.Bound(in.number());
            case RELAXED_OPTIMUM -> new Note.RelaxedOptimum(new Solution(in.numbers(), in.number()));
            case GUIDE -> new Note.Guide(in.numbers());
            case CUT -> new Note.Cut(in.indices(), in.numbers(), in.number());
            case COMPLETED -> new Note.Completed(in.whole());
            case CLAIM -> new Note.Claim(in.text(), in.whole());
            case REMARK -> new Note.Remark(in.text());
            case SEARCHED -> new Note.Searched(in.whole(), in.flag(), in.whole(), readTrials(in));
            case TIGHTENED -> new Note.Tightened(in.number(), in.indices(), in.numbers(), in.numbers());
            case BRANCHED -> new Note.Branched(in.indices(), in.numbers());
            case CHANGED -> new Note.Changed(new Change(in.indices(), in.numbers(), in.numbers()));
        };
    }

    private static void writeSolution(Solution solution, FrameWriter out) {
        out.numbers(solution.point()).number(solution.objective());
    }

    private static List<Experience.Trial> readTrials(FrameReader in) {
        List<Experience.Trial> trials = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            trials.add(new Experience.Trial(
                    in.text(), in.text(), (int) in.whole(), in.number(), in.number(), in.number()));
        }
        return trials;
    }
}
