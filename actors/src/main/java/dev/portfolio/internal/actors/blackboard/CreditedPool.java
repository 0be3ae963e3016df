package dev.portfolio.internal.actors.blackboard;

import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.SolutionPool;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The best verified solutions with who found each and when, and the trace of improvements. For one thread at a time. */
final class CreditedPool {

    private static final int LONGEST_TRACE = 10_000;

    private final Model model;
    private final int wanted;
    private final SolutionPool pool;
    private final IdentityHashMap<Solution, Incumbent> credits = new IdentityHashMap<>();
    private List<Result.Improvement> trace = new ArrayList<>();
    private Optional<Incumbent> amended = Optional.empty();

    CreditedPool(Model model, int wanted) {
        this.model = model;
        this.wanted = wanted;
        pool = new SolutionPool(model.integer(), wanted);
    }

    boolean hasRoomFor(Solution solution) {
        return pool.hasRoomFor(solution);
    }

    /** Returns whether the solution has entered. */
    boolean offer(Solution solution, String heuristic, double now, double work) {
        double before = best();
        if (!pool.offer(solution)) {
            return false;
        }
        Incumbent credit =
                new Incumbent(now, model.flipIfMaximising(solution.objective()), heuristic, solution.point(), work);
        IdentityHashMap<Solution, Incumbent> all = new IdentityHashMap<>(credits);
        all.put(solution, credit);
        credits.clear();
        pool.solutions().forEach(kept -> credits.put(kept, all.get(kept)));
        if (best() < before) {
            extendTrace(credit);
        }
        return true;
    }

    /** Returns the best objective in the minimising sense, or infinity. */
    double best() {
        return incumbent().map(best -> model.flipIfMaximising(best.objective())).orElse(Double.POSITIVE_INFINITY);
    }

    Optional<Incumbent> incumbent() {
        return amended.or(() -> pool.best().map(credits::get));
    }

    /** Replaces the best solution, and whatever in the trace is no worse than the new one. The finder keeps the credit. */
    void amendBest(Solution solution, double seconds) {
        Incumbent old = incumbent().orElseThrow();
        Incumbent credit = new Incumbent(
                seconds, model.flipIfMaximising(solution.objective()), old.heuristic(), solution.point(), old.work());
        amended = Optional.of(credit);
        trace.removeIf(step -> model.flipIfMaximising(step.objective()) <= solution.objective());
        extendTrace(credit);
    }

    /** Returns all that it holds, best first. */
    List<Solution> all() {
        return pool.solutions();
    }

    /** Returns as many as the user asked for, best first. */
    List<Incumbent> wanted() {
        return Stream.concat(
                        incumbent().stream(), pool.solutions().stream().skip(1).map(credits::get))
                .limit(wanted)
                .toList();
    }

    /** Returns the best that together have at most so many values, and at least one. */
    List<Incumbent> bestWithin(int values) {
        int most = Math.max(1, values / Math.max(1, model.variableCount()));
        return pool.solutions().stream().limit(most).map(credits::get).toList();
    }

    List<Result.Improvement> trace() {
        return List.copyOf(trace);
    }

    private void extendTrace(Incumbent incumbent) {
        if (trace.size() == LONGEST_TRACE) {
            trace = new ArrayList<>(IntStream.range(0, LONGEST_TRACE / 2)
                    .map(k -> 2 * k)
                    .mapToObj(trace::get)
                    .toList());
        }
        trace.add(Result.Improvement.of(incumbent));
    }
}
