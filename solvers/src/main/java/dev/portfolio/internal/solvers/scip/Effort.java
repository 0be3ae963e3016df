package dev.portfolio.internal.solvers.scip;

import static dev.portfolio.internal.solvers.scip.ScipLibrary.*;

import dev.portfolio.internal.model.util.MemoryShare;

/** SCIP's parameters, by how long a solve is meant to last.  */
public enum Effort {
    /** A subproblem of a second or less: quick presolve, few cuts, little strong branching and no nested solves. */
    BRIEF,
    /** A search that is resumed again and again. */
    THOROUGH,
    /** One that is after a bound, with all of SCIP's cuts and strong branching. */
    PROVING;

    private static final int FAST = 2;

    /** At this part of the native solvers' memory SCIP ends its search with what it has. Its LPs and other solvers need the rest. */
    private static final double SHARE_OF_MEMORY = 0.7;

    static void configure(long scip, Effort effort, int seed) {
        SCIPsetMessagehdlrQuiet(scip, 1);
        check(SCIPsetIntParam(scip, "display/verblevel", 0));
        check(SCIPsetBoolParam(scip, "misc/catchctrlc", 0));
        check(SCIPsetBoolParam(scip, "misc/usevartable", 0));
        check(SCIPsetBoolParam(scip, "misc/useconstable", 0));
        check(SCIPsetBoolParam(scip, "timing/statistictiming", 0));
        check(SCIPsetIntParam(scip, "randomization/randomseedshift", seed & 0xFFFFF));
        // Symmetry detection cannot be interrupted, and its rows would cut off the solutions that others find.
        check(SCIPsetIntParam(scip, "misc/usesymmetry", 0));
        check(SCIPsetRealParam(scip, "limits/memory", SHARE_OF_MEMORY * (MemoryShare.nativeBytes() >> 20)));
        if (effort == PROVING) {
            // These two can probe for seconds with hardly a look at the clock, and other workers look for solutions.
            check(SCIPsetIntParam(scip, "heuristics/clique/freq", -1));
            check(SCIPsetIntParam(scip, "heuristics/vbounds/freq", -1));
            return;
        }
        check(SCIPsetSeparating(scip, FAST, 1));
        if (effort == BRIEF) {
            check(SCIPsetPresolving(scip, FAST, 1));
            check(SCIPsetHeuristics(scip, FAST, 1));
            check(SCIPsetSubscipsOff(scip, 1));
            check(SCIPsetIntParam(scip, "separating/maxroundsroot", 5));
            check(SCIPsetIntParam(scip, "separating/aggregation/freq", -1));
            check(SCIPsetIntParam(scip, "separating/gomory/freq", -1));
            check(SCIPsetIntParam(scip, "propagating/obbt/freq", -1));
            check(SCIPsetIntParam(scip, "presolving/maxrestarts", 0));
            check(SCIPsetIntParam(scip, "branching/pscost/priority", 100_000));
        } else {
            check(SCIPsetIntParam(scip, "separating/maxroundsroot", 15));
            check(SCIPsetRealParam(scip, "branching/relpscost/maxreliable", 1));
            check(SCIPsetRealParam(scip, "propagating/obbt/itlimitfactor", 1));
            check(SCIPsetLongintParam(scip, "propagating/obbt/minitlimit", 1000));
        }
    }
}
