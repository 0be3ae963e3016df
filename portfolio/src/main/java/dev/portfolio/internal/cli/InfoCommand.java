package dev.portfolio.internal.cli;

import dev.portfolio.internal.cli.log.Wording;
import dev.portfolio.internal.cli.process.Exit;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Convexity;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.io.ModelFormat;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.nl.NlHeader;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code portfolio info}. */
@Command(description = "Describe a model: its size, its kind, its convexity and what presolve makes of it.")
final class InfoCommand implements Callable<Integer> {
    private static final List<String> DEGREES = List.of("linear", "quadratic", "general nonlinear");

    @Parameters(paramLabel = "MODEL", description = "A .nl, .lp or .mps file, plain or gzipped.")
    private Path file;

    @Option(names = "--objno", paramLabel = "N", description = "Which objective to describe. Default: 1.")
    private int objno = 1;

    @Override
    public Integer call() {
        NlSource source = NlSource.read(file).withObjective(objno);
        Model model = source.parse();
        source.warnings().forEach(Exit::complain);
        long[] rows = new long[DEGREES.size()];
        long nonzeros = 0;
        for (Model.Constraint row : model.constraints()) {
            Formula body = Formula.of(row.body());
            // In an LP or MPS file, indicators and semicontinuous variables count as linear.
            rows[(source.format() == ModelFormat.NL || QuadraticModel.isNonlinear(row.body())) ? degree(body) : 0]++;
            nonzeros += body.size();
        }
        int objective = degree(Formula.of(model.objective()));
        long equations = model.constraints().stream()
                .filter(row -> row.lower() == row.upper())
                .count();
        print("Model", source.name());
        print("Kind", kind(model, objective, rows));
        print("Objective", source.objective() == 0 ? "none" : Wording.sense(model) + ", " + DEGREES.get(objective));
        print("Variables", Wording.variables(model));
        print(
                "Rows",
                Wording.count(model.constraints().size(), "row") + Wording.parts(DEGREES, rows) + ", "
                        + Wording.count(equations, "equation") + ", "
                        + Wording.count(
                                source.header().map(NlHeader::jacobianNonzeros).orElse(nonzeros), "nonzero"));
        if (source.format() != ModelFormat.NL) {
            printIfAny("Special", countRows(model, Op.IF), "indicator row");
            printIfAny("Special", countRows(model, Op.MIN), "semicontinuous variable");
        }
        printIfAny("Special", model.orderedSets().size(), "ordered set");
        printIfAny("Special", model.complements().size(), "complementarity condition");
        printIfAny(
                "Start", Arrays.stream(model.start()).filter(Double::isFinite).count(), "value");
        printPresolve(model, Reformulation.of(model));
        return ExitCode.OK;
    }

    private static void printPresolve(Model model, Reformulation presolved) {
        if (presolved.infeasibility().isPresent()) {
            print("Presolve", "infeasible. " + presolved.infeasibility().get());
            return;
        }
        Problem problem = presolved.problem();
        long fixed = count(model, j -> problem.isFixed(j) && model.lower()[j] < model.upper()[j]);
        long tightened = count(
                model,
                j -> !problem.isFixed(j)
                        && (problem.lower(j) > model.lower()[j] || problem.upper(j) < model.upper()[j]));
        long unbounded = count(model, j -> Double.isInfinite(problem.upper(j) - problem.lower(j)));
        print(
                "Presolve",
                "fixes " + Wording.count(fixed, "variable") + ", tightens " + tightened + " and leaves " + unbounded
                        + " unbounded");
        print(
                "Searched",
                Wording.count(problem.variableCount(), "variable") + " and "
                        + Wording.count(problem.rows().size(), "row") + ", with "
                        + Wording.count(problem.freeIntegers().length, "free integer"));
        print("Convexity", convexity(problem));
    }

    private static String convexity(Problem problem) {
        Convexity convexity = Convexity.of(problem);
        if (convexity.isConvex()) {
            return "the continuous relaxation is convex";
        }
        long rows = IntStream.range(0, problem.rows().size())
                .filter(i -> (Double.isFinite(problem.rows().get(i).upper())
                                && !convexity.row(i).isConvex())
                        || (Double.isFinite(problem.rows().get(i).lower())
                                && !convexity.row(i).isConcave()))
                .count();
        String objective = convexity.objective().isConvex() ? "" : rows > 0 ? "the objective and " : "the objective";
        return "not proven convex, because of " + objective + (rows > 0 ? Wording.count(rows, "row") : "");
    }

    private static String kind(Model model, int objective, long[] rows) {
        String program = objective == 2 || rows[2] > 0 ? "NLP" : rows[1] > 0 ? "QCP" : objective == 1 ? "QP" : "LP";
        boolean discrete = count(model, j -> model.integer()[j]) > 0
                || !model.orderedSets().isEmpty();
        return discrete ? "MI" + program : program;
    }

    /** Returns an index of {@link #DEGREES}. */
    private static int degree(Formula formula) {
        return formula.termCount() > 0 ? 2 : formula.productCount() > 0 ? 1 : 0;
    }

    private static long count(Model model, IntPredicate variable) {
        return IntStream.range(0, model.variableCount()).filter(variable).count();
    }

    private static long countRows(Model model, Op op) {
        return model.constraints().stream().filter(row -> row.body().op() == op).count();
    }

    private static void printIfAny(String label, long count, String noun) {
        if (count > 0) {
            print(label, Wording.count(count, noun));
        }
    }

    private static void print(String label, String text) {
        System.out.printf("%-10s %s%n", label, Wording.printable(text));
    }
}
