package dev.portfolio.internal.model.io;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Derivatives;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.SharedFiles;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Hessian;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.io.text.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares with the AMPL Solver Library. {@code -Dportfolio.allInstances} takes every instance, not a sample. */
class AmplLibraryTest {
    private static final int SAMPLE = 12;

    @TempDir
    Path folder;

    private static List<Path> instances() throws IOException {
        try (Stream<Path> files = Files.list(SharedFiles.path("minlplib/nl"))) {
            return files.sorted().toList();
        }
    }

    @Test
    void everyInstanceLoadsWithItsListedSizes() throws IOException {
        List<String> listed = Files.readAllLines(SharedFiles.path("minlplib/instances.csv"));
        for (String line : listed.subList(1, listed.size())) {
            String[] fields = line.split(",", -1);
            NlSource source = NlSource.read(SharedFiles.path("minlplib/nl/" + fields[0] + ".nl.gz"));
            Model model = source.parse();

            assertThat(List.of(
                            model.variableCount(),
                            source.header().orElseThrow().integers(),
                            model.constraints().size()))
                    .as(fields[0])
                    .map(String::valueOf)
                    .containsExactly(fields[5], fields[6], fields[7]);
            assertThat(model.maximises()).isEqualTo(fields[2].equals("max"));
        }
    }

    @Test
    void everyCaseLoadsOrIsRefusedAsExpected() throws IOException {
        List<String> listed = Files.readAllLines(SharedFiles.path("cases/expected.csv"));
        for (String line : listed.subList(1, listed.size())) {
            String[] fields = line.split(",", 2);
            Path file = SharedFiles.path("cases/" + fields[0]);
            if (fields[1].startsWith("refuse:")) {
                assertThatThrownBy(() -> NlSource.read(file).parse())
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(
                                fields[1].substring("refuse:".length()).strip());
            } else {
                assertThat(NlSource.read(file).parse().variableCount()).isPositive();
            }
        }
    }

    @Test
    void valuesAndDerivativesAgreeOnRealInstances() throws Exception {
        List<Path> files = new ArrayList<>(instances());
        Collections.shuffle(files, new Random(6));
        boolean all = System.getProperty("portfolio.allInstances") != null;
        for (Path file : all ? files : files.subList(0, SAMPLE)) {
            assertAgrees(file);
        }
    }

    @Test
    void theLibraryReadsTheModelsThatWeWrite() throws Exception {
        Random random = new Random(7);
        for (int trial = 0; trial < 6; trial++) {
            new NlWriter(NlWriterTest.randomModel(random)).save(folder.resolve("a.nl"));
            assertAgrees(folder.resolve("a.nl"));
        }
    }

    /** The library's release of 2019 crashes on the four operators that are left out. */
    @Test
    void operatorsAndSolutionsThatWeWriteMeanTheSameToTheLibrary() throws Exception {
        ModelBuilder builder = new ModelBuilder();
        Expression x = builder.continuous("x", 0, 1);
        Expression n = builder.integer("n", 0, 3);
        double[] point = {0.3, 2};
        for (Op op : Op.values()) {
            if ((op.arity() == 1 || op.arity() == 2)
                    && !List.of(Op.QUOTIENT, Op.ROUND, Op.TRUNCATE, Op.PRECISION)
                            .contains(op)) {
                Expression body =
                        op.arity() == 2 ? Expression.of(op, x, n) : Expression.of(op, op == Op.ACOSH ? n : x, 1.5);
                builder.equal(op.name(), body, Term.of(body).value(point));
            }
        }
        Path file = folder.resolve("a.nl");
        Path solution = folder.resolve("a.sol");
        NlWriter writer =
                new NlWriter(builder.minimise(Expression.ifThenElse(x, n, x)).build());
        writer.save(file);
        Model model = NlSource.read(file).parse();

        SolFile.write(solution, model, "done", 402, Optional.of(writer.order().toFile(point)));
        assertThat(SharedFiles.nlcheck(file, solution)).contains("\"feasible\": true, \"objective\": 2,");
        SolFile.write(solution, model, "none", 472, Optional.empty());
        assertThat(SharedFiles.nlcheck(file, solution)).contains("no point");
    }

    private void assertAgrees(Path file) throws Exception {
        Model model = NlSource.read(file).parse();
        double[] x = pointInDomain(model);
        Path point = Files.writeString(
                folder.resolve("point"),
                Arrays.stream(x).mapToObj(Double::toString).collect(joining("\n")));
        Map<String, Double> theirs = new HashMap<>();
        SharedFiles.nlcheck(file, "--derivatives", point).lines().forEach(line -> {
            int split = line.lastIndexOf(' ');
            theirs.put(line.substring(0, split), Numbers.parse(line.substring(split + 1)));
        });
        Map<String, Double> ours = evaluate(model, x);

        assertThat(theirs).as(file.toString()).containsKey("f");
        assertThat(Stream.concat(ours.keySet().stream(), theirs.keySet().stream())
                        .filter(key -> !isClose(ours.getOrDefault(key, 0.0), theirs.getOrDefault(key, 0.0)))
                        .map(key -> key + ": " + ours.get(key) + ", not " + theirs.get(key))
                        .limit(5))
                .as(file.toString())
                .isEmpty();
        for (int i = 0; i < model.constraints().size(); i++) {
            double asRead = Term.of(model.constraints().get(i).body()).value(x);
            assertThat(isClose(asRead, theirs.get("g " + i)))
                    .as("%s, row %d", file, i)
                    .isTrue();
        }
    }

    private static boolean isClose(double ours, double theirs) {
        return Math.abs(ours - theirs) <= 1e-8 * Math.max(1, Math.abs(theirs));
    }

    /** Tries points inside the bounds, and then anywhere positive, until everything is defined. */
    private static double[] pointInDomain(Model model) {
        Random random = new Random(8);
        Checker checker = new Checker(model);
        for (int trial = 0; trial < 2000; trial++) {
            double[] x = new double[model.variableCount()];
            for (int j = 0; j < x.length; j++) {
                double least = Math.max(model.lower()[j], Math.min(0, model.upper()[j] - 1));
                double width = Math.min(model.upper()[j] - least, Math.pow(10, trial % 3));
                x[j] = trial < 1000 ? least + width * random.nextDouble(0.1, 0.9) : random.nextDouble(0.1, 0.9);
            }
            if (Double.isFinite(checker.checkUnrounded(x).violation())) {
                return x;
            }
        }
        throw new AssertionError("No point was found at which the model is defined");
    }

    private static Map<String, Double> evaluate(Model model, double[] x) {
        List<Row> rows = model.constraints().stream()
                .map(row -> new Row(Formula.of(row.body()), row.lower(), row.upper()))
                .toList();
        Problem problem =
                Problem.of(model.lower(), model.upper(), model.integer(), rows, Formula.of(model.objective()));
        Derivatives derivatives = new Derivatives(problem);
        Map<String, Double> values =
                new HashMap<>(Map.of("f", problem.objective().value(x)));
        double[] gradient = new double[x.length];
        derivatives.gradient(x, gradient);
        for (int j = 0; j < x.length; j++) {
            values.put("df " + j, gradient[j]);
        }
        double[] jacobian = new double[derivatives.jacobianSize()];
        derivatives.jacobian(x, jacobian);
        for (int i = 0; i < rows.size(); i++) {
            Formula body = rows.get(i).body();
            values.put("g " + i, body.value(x));
            for (int k = 0; k < body.size(); k++) {
                values.put("dg " + i + " " + body.variable(k), jacobian[derivatives.rowStart(i) + k]);
            }
        }
        Hessian hessian = derivatives.lagrangianHessian().orElseThrow();
        double[] ones = new double[rows.size() + 1];
        Arrays.fill(ones, 1);
        double[] entries = new double[hessian.size()];
        hessian.evaluate(x, ones, entries);
        for (int entry = 0; entry < entries.length; entry++) {
            values.put("h " + hessian.column(entry) + " " + hessian.row(entry), entries[entry]);
        }
        return values;
    }
}
