package dev.portfolio.internal.heuristics.lns;

import dev.portfolio.internal.heuristics.board.Experience;
import dev.portfolio.internal.model.util.Throttle;
import dev.portfolio.internal.model.util.Work;

/**
 * A solve of the whole incumbent. It takes as long as hundreds of steps, and a second one at the same time adds nothing. So it falls to
 * the first of the searching workers, and all of them rest from it, whoever did it last.
 */
final class Chore {
    private static final String CHORES = "chores";

    private final Experience experience;
    private final String name;
    private final Experience.Arm record;
    private final Throttle throttle;
    private double secondsRestedFrom;

    /** After the chore, {@code rest} times as long goes to other things. */
    Chore(Experience experience, String name, int rest) {
        this.experience = experience;
        this.name = name;
        record = experience.arm(CHORES, name);
        throttle = new Throttle(rest);
        secondsRestedFrom = record.secondsEver();
    }

    /** Acts as if the chore had just taken that long. */
    void postpone(double seconds) {
        throttle.postpone(seconds);
    }

    boolean isDue() {
        if (record.secondsEver() > secondsRestedFrom) {
            secondsRestedFrom = record.secondsEver();
            restFrom(record.meanSeconds());
        }
        return experience.rank() == 0 && throttle.isDue();
    }

    void run(Runnable solve) {
        long begun = Work.ticks();
        solve.run();
        double seconds = Work.secondsSince(begun);
        experience.record(new Experience.Trial(CHORES, name, 1, 0, seconds, 0));
        secondsRestedFrom = record.secondsEver();
        restFrom(seconds);
    }

    /** More searchers move the incumbent faster, and can spare more time for it. */
    private void restFrom(double seconds) {
        throttle.postpone(seconds / Math.max(1, experience.searchers() / 2.0));
    }
}
