package dev.portfolio.internal.heuristics.board;

import dev.portfolio.internal.heuristics.toolkit.proofs.Proofs;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.SolutionPool;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.analysis.patch.Patch;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.solvers.dense.BranchHistory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * One worker's view of the blackboard, in the variables of the search. Every read takes in the newest notes first, and
 * what this worker finds counts here at once. For one thread, but {@link #receive} may interrupt any other method, and so only queues.
 */
public final class Board {

    private static final int MOST_RELAXED_OPTIMA = 8;
    private static final int MOST_GUIDES = 4;
    private static final int MOST_CUTS = 2000;
    private static final int MOST_CUTS_OF_A_PATCH = 200;

    private final Problem problem;
    private final boolean exact;
    private final Verifier verifier;
    private final UnaryOperator<double[]> lift;
    private final Consumer<Note> outbox;
    private final PendingNotes inbox = new PendingNotes();
    private final SolutionPool pool;
    private final ChangeLog changeLog;
    private final Claims claims;
    private final List<Solution> relaxedOptima = new ArrayList<>();
    private final List<double[]> guides = new ArrayList<>();
    private final List<Row> cuts = new ArrayList<>();
    private final Assignments completed;
    private final Experience experience;
    private final Domain domain;
    private final PseudoCosts pseudoCosts;
    private final BranchHistory history;
    private final Supplier<List<Row>> inheritedCuts;
    private double bound = Double.NEGATIVE_INFINITY;
    private double gained;
    private boolean found;
    private double leastViolation = Double.POSITIVE_INFINITY;

    public Board(Model model, Reformulation reformulation, int poolSize, long ticket, Consumer<Note> outbox) {

        problem = reformulation.problem();
        exact = reformulation.isExact();
        verifier = new Verifier(model, reformulation);
        lift = reformulation::lift;
        pool = new SolutionPool(model.integer(), poolSize);
        this.outbox = outbox;
        changeLog = new ChangeLog(problem, outbox);
        claims = new Claims(ticket, outbox);
        completed = new Assignments(problem, outbox);
        experience = new Experience(ticket, outbox);
        inheritedCuts = List::of;
        domain = new Domain(problem, outbox);
        pseudoCosts = new PseudoCosts(problem.variableCount(), outbox);
        history = pseudoCosts;
    }

    /** A board of its own for a part of the search problem. Nobody else hears of it. */
    public Board(Problem part) {
        this(part, new Assignments(part, note -> {}), List::of, BranchHistory.NONE);
    }

    private Board(Problem part, Assignments completed, Supplier<List<Row>> inheritedCuts, BranchHistory history) {
        this.history = history;
        this.completed = completed;
        this.inheritedCuts = inheritedCuts;
        experience = new Experience();
        boolean[] integer = new boolean[part.variableCount()];
        Arrays.stream(part.freeIntegers()).forEach(j -> integer[j] = true);
        problem = part;
        exact = true;
        verifier = new Verifier(part);
        lift = point -> point;
        pool = new SolutionPool(integer, 1);
        outbox = note -> {};
        changeLog = new ChangeLog(problem, outbox);
        claims = new Claims(0, outbox);
        domain = new Domain(part, outbox);
        pseudoCosts = new PseudoCosts(0, outbox);
    }

    /** Returns a board for a patch, which knows this one's pseudo-costs, newest cuts and completed assignments. */
    public Board on(Patch patch) {
        return new Board(
                patch.problem(),
                completed.on(patch),
                () -> patch.restrict(cuts.subList(Math.max(0, cuts.size() - MOST_CUTS_OF_A_PATCH), cuts.size())),
                history.on(patch.variables()));
    }

    /** Like {@link #on}, with only the pseudo-costs, since the rest costs a pass over the model. */
    public Board onRegion(Patch patch) {
        return new Board(
                patch.problem(), new Assignments(patch.problem(), note -> {}), List::of, history.on(patch.variables()));
    }

    public void receive(Note note) {
        if (note instanceof Note.Claim claim) {
            claims.receive(claim);
            return;
        }
        inbox.add(note);
        if (note instanceof Note.Found elsewhere) {
            changeLog.heardOf(elsewhere.solution().objective());
        }
    }

    public Optional<Solution> incumbent() {
        catchUp();
        return pool.best();
    }

    /** Returns the incumbent's objective, or infinity. */
    public double best() {
        return incumbent().map(Solution::objective).orElse(Double.POSITIVE_INFINITY);
    }

    /** Whether a feasible point has been offered here. */
    public boolean hasFound() {
        return found;
    }

    /** Whether any worker has a solution. */
    public boolean hasSolution() {
        return found || changeLog.hasRival();
    }

    public ChangeLog changeLog() {
        catchUp();
        return changeLog;
    }

    /** Returns by how much this worker's own solutions have lowered the incumbent's objective, in all. */
    public double gained() {
        return gained;
    }

    /** Returns the best solutions with distinct integers, best first. */
    public List<Solution> pool() {
        catchUp();
        return pool.solutions();
    }

    /** Checks a point on the model as read, with its integers rounded, and shares it if it is worth keeping. */
    public Optional<Solution> offer(double[] point) {
        Optional<Solution> solution = admit(point);
        solution.ifPresent(changeLog::foundHere);
        return solution;
    }

    /** Like {@link #offer}, for a point whose changes are in the {@link #changeLog} already. */
    public Optional<Solution> offerRecorded(double[] point) {
        Optional<Solution> solution = admit(point);
        solution.ifPresent(changeLog::remember);
        return solution;
    }

    private Optional<Solution> admit(double[] point) {
        catchUp();
        double[] rounded = problem.round(point);
        Verdict verdict = verifier.check(rounded);
        if (!verdict.isFeasible()) {
            if (verdict.violation() < leastViolation && pool.best().isEmpty()) {
                if (verdict.violation() < leastViolation / 2 && problem.fractionality(point) == 0) {
                    shareGuide(rounded);
                }
                leastViolation = verdict.violation();
                outbox.accept(new Note.NearMiss(verdict.point()));
            }
            return Optional.empty();
        }
        if (verdict.objective() <= best()
                && verifier.hasRunAway(rounded, verdict)
                && pool.best().isPresent()
                && bound() == Double.NEGATIVE_INFINITY) {
            return Optional.empty();
        }
        Solution solution = new Solution(rounded, verdict.objective());
        found = true;
        gained += pool.best()
                .map(best -> Math.max(0, best.objective() - solution.objective()))
                .orElse(0.0);
        if (pool.offer(solution)) {
            outbox.accept(new Note.Found(new Solution(verdict.point(), verdict.objective())));
        }
        return Optional.of(solution);
    }

    /** Returns the known local optima of the continuous relaxation, best first. */
    public List<Solution> relaxedOptima() {
        catchUp();
        return List.copyOf(relaxedOptima);
    }

    public void shareRelaxedOptimum(Solution optimum) {
        if (addRelaxedOptimum(optimum)) {
            outbox.accept(new Note.RelaxedOptimum(optimum));
        }
    }

    /** Returns the newest infeasible points that are worth working from, newest last. */
    public List<double[]> guides() {
        catchUp();
        return List.copyOf(guides);
    }

    public void shareGuide(double[] point) {
        Note.Guide note = new Note.Guide(problem.clamp(point));
        addGuide(note.point());
        outbox.accept(note);
    }

    /** Returns the newest of the linear rows that every solution is known to obey. */
    public List<Row> cuts() {
        catchUp();
        return cuts.isEmpty() ? inheritedCuts.get() : List.copyOf(cuts);
    }

    /** Shares the row {@code cut <= 0}, which must be linear and hold for every solution. */
    public void shareCut(Formula cut) {
        Note.Cut note = new Note.Cut(
                IntStream.range(0, cut.size()).map(cut::variable).toArray(),
                IntStream.range(0, cut.size()).mapToDouble(cut::linear).toArray(),
                -cut.constant());
        addCut(note);
        outbox.accept(note);
    }

    /** Returns the best proven lower bound on the objective that no solution has refuted, or minus infinity. */
    public double bound() {
        if (Tolerance.refutes(best(), bound)) {
            bound = Double.NEGATIVE_INFINITY;
        }
        return bound;
    }

    /** Takes a bound that {@link Proofs} would accept. It says nothing about a model that the search problem only approximates. */
    public void shareBound(double value) {
        if (exact && value > bound() && Double.isFinite(value) && !Tolerance.refutes(best(), value)) {
            bound = value;
            outbox.accept(new Note.Bound(value));
        }
    }

    public Assignments completed() {
        catchUp();
        return completed;
    }

    public Experience experience() {
        catchUp();
        return experience;
    }

    public Domain domain() {
        catchUp();
        return domain;
    }

    /** Returns what branching on this board's variables has cost. */
    public BranchHistory history() {
        return history;
    }

    /** Tells the other workers what this one's neighbourhood search has learnt, and that it is searching. */
    public void tellLessons() {
        tell(true);
    }

    /** Tells them the rest, and that it has stopped. A pause for a merge is no stop, or the ranks of all would change with each. */
    public void endSlice() {
        if (experience.isSearching()) {
            tell(false);
        }
    }

    private void tell(boolean searching) {
        experience().tell(searching);
        pseudoCosts.tell();
    }

    public Claims claims() {
        return claims;
    }

    public void remark(String text) {
        outbox.accept(new Note.Remark(text));
    }

    public Verifier verifier() {
        return verifier;
    }

    private void catchUp() {
        for (Note note : inbox.drain()) {
            if (note instanceof Note.Found found && pool.hasRoomFor(found.solution())) {
                Solution lifted = new Solution(
                        lift.apply(found.solution().point()), found.solution().objective());
                pool.offer(lifted);
                changeLog.foundElsewhere(lifted);
            } else if (note instanceof Note.RelaxedOptimum relaxed) {
                addRelaxedOptimum(relaxed.solution());
            } else if (note instanceof Note.Guide guide) {
                addGuide(guide.point());
            } else if (note instanceof Note.Cut cut) {
                addCut(cut);
            } else if (note instanceof Note.Completed done) {
                completed.hear(done.assignment());
            } else if (note instanceof Note.Searched searched) {
                experience.hear(searched);
            } else if (note instanceof Note.Tightened bounds) {
                domain.hear(bounds);
            } else if (note instanceof Note.Branched branched) {
                pseudoCosts.hear(branched);
            } else if (note instanceof Note.Changed changed) {
                changeLog.hear(changed.change());
            } else if (note instanceof Note.Bound proven) {
                double best = pool.best().map(Solution::objective).orElse(Double.POSITIVE_INFINITY);
                bound = Tolerance.refutes(best, bound) ? proven.value() : Math.max(bound, proven.value());
            }
        }
    }

    private boolean addRelaxedOptimum(Solution optimum) {
        double same = 1e-6 * Math.max(1, Math.abs(optimum.objective()));
        if (relaxedOptima.stream().anyMatch(known -> Math.abs(known.objective() - optimum.objective()) <= same)) {
            return false;
        }
        relaxedOptima.add(optimum);
        relaxedOptima.sort(Comparator.comparingDouble(Solution::objective));
        return relaxedOptima.size() <= MOST_RELAXED_OPTIMA
                || !Arrays.equals(relaxedOptima.remove(MOST_RELAXED_OPTIMA).point(), optimum.point());
    }

    private void addGuide(double[] point) {
        guides.add(point);
        if (guides.size() > MOST_GUIDES) {
            guides.remove(0);
        }
    }

    private void addCut(Note.Cut cut) {
        FormulaBuilder body = Formula.builder();
        for (int k = 0; k < cut.variables().length; k++) {
            body.linear(cut.coefficients()[k], cut.variables()[k]);
        }
        if (cuts.size() == MOST_CUTS) {
            cuts.subList(0, MOST_CUTS / 4).clear();
        }
        cuts.add(Row.atMost(body.build(), cut.upper()));
    }
}
