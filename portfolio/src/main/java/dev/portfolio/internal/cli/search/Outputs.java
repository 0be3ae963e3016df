package dev.portfolio.internal.cli.search;

import static dev.portfolio.internal.cli.search.OutputFiles.requireFree;
import static dev.portfolio.internal.model.io.text.TextFiles.isDevice;
import static dev.portfolio.internal.model.io.text.TextFiles.isSame;

import dev.portfolio.internal.cli.process.Exit;
import dev.portfolio.internal.cli.process.Version;
import dev.portfolio.internal.cli.report.RunReport;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.ResultJson;
import dev.portfolio.internal.engine.ResultSol;
import dev.portfolio.internal.engine.SolStatus;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Violation;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.SolFile;
import dev.portfolio.internal.model.io.nl.NlHeader;
import dev.portfolio.internal.model.io.nl.SolSuffix;
import dev.portfolio.internal.model.io.solution.PlanCsv;
import dev.portfolio.internal.model.io.text.TextFiles;
import dev.portfolio.internal.model.plan.RowState;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The files that a search writes. Not thread-safe. */
final class Outputs {
    private static final int ROW_COLUMNS = 5;

    private final SearchOrder order;

    /** The files of the pool, by rank from 0. The best is among them only under AMPL's convention. */
    private final SortedMap<Integer, Path> pool = new TreeMap<>();

    private final List<Path> written = new ArrayList<>();
    private boolean failed;

    Outputs(SearchOrder order) {
        this.order = order;
        Optional<Path> sol = order.sol().filter(file -> !isDevice(file));
        for (int rank = 0; rank < order.settings().get(RunSettings.POOL); rank++) {
            String ending = (rank + 1) + ".sol";
            if (order.solutionStub().isPresent()) {
                pool.put(rank, Path.of(order.solutionStub().get() + ending));
            } else if (sol.isPresent() && rank > 0) {
                pool.put(rank, Path.of(sol.get().toString().replaceFirst("(\\.sol)?$", "." + ending)));
            }
        }
    }

    /** Fails now if a file could not be written later, or would replace an input or another output. */
    void requireUsable() {
        List<Path> taken = new ArrayList<>(OutputFiles.readWith(order.model()));
        order.config().ifPresent(taken::add);
        solutions().forEach(file -> requireFree(file, taken));
        taken.addAll(solutions());
        Stream.of(order.json(), order.csv()).flatMap(Optional::stream).forEach(file -> claim(file, taken));
        order.start().ifPresent(taken::add);
        Stream.of(order.rows(), order.report()).flatMap(Optional::stream).forEach(file -> claim(file, taken));
    }

    private static void claim(Path file, List<Path> taken) {
        requireFree(file, taken);
        taken.add(file);
    }

    /** Returns about how many numbers the end of the search writes out. */
    long numbersWritten(Model model) {
        long json = order.json().stream().count();
        long points = solutions().size()
                + json * order.settings().get(RunSettings.POOL)
                + order.csv().stream().count();
        long prices = order.sol().stream().count()
                + json
                + ROW_COLUMNS * order.rows().stream().count();
        return points * model.variableCount() + prices * model.constraints().size();
    }

    /** Removes what an earlier run left, so that it cannot pass for this one's. The user's start stays. */
    void discardStale() {
        Stream.concat(solutions().stream(), documents().stream())
                .filter(file -> Files.isRegularFile(file) && !isDevice(file) && !isStart(file))
                .forEach(file -> {
                    try {
                        // A link stays a link, and its target is what gets replaced.
                        if (Files.isSymbolicLink(file)) {
                            TextFiles.write(file, "");
                        } else {
                            Files.delete(file);
                        }
                    } catch (IOException e) {
                        throw new InputException("Cannot replace " + file + ". Remove it, or name another file.", e);
                    }
                });
    }

    /** Replaces the .sol during the search. A pipe or a device gets only the last. */
    void update(Model model, Optional<Incumbent> best) {
        SolStatus status = best.isPresent() ? SolStatus.IMPROVING : SolStatus.SEARCHING;
        order.sol()
                .filter(file -> !isDevice(file) && (best.isPresent() || !isStart(file)))
                .ifPresent(file -> TextFiles.write(file, sol(model, status, best)));
    }

    /** Writes the files of a search that ended before its model had been parsed, or even its header read. */
    void finishUnloaded(Optional<NlHeader> header, Result result) {
        SolStatus status = SolStatus.of(result);
        order.sol()
                .filter(file -> !isStart(file))
                .ifPresent(file -> save(
                        file,
                        SolFile.text(header, status.message(Version.solverName(), Optional.empty()), status.code())
                                + poolCount(result)));
        written.clear();
        saveDocuments(String.valueOf(order.model().getFileName()), Optional.empty(), result, List.of());
    }

    /** Writes every file, the most precious first. */
    void finish(NlSource source, Model model, Result result, List<Violation> violations) {
        order.sol()
                .filter(file -> result.best().isPresent() || !isStart(file))
                .ifPresent(file -> save(
                        file,
                        new ResultSol(Version.solverName(), result).text(model, source.objective())
                                + poolCount(result)));
        if (result.best().isEmpty()) {
            written.clear();
        }
        pool.headMap(result.pool().size())
                .forEach((rank, file) -> save(
                        file,
                        sol(
                                model,
                                SolStatus.ALTERNATIVE,
                                Optional.of(result.pool().get(rank)))));
        saveTables(model, result);
        saveDocuments(source.name(), Optional.of(model), result, violations);
    }

    private void saveTables(Model model, Result result) {
        Optional<double[]> point = result.best().map(Incumbent::point);
        order.csv()
                .filter(file -> point.isPresent() || !isStart(file))
                .ifPresent(file -> save(file, PlanCsv.variables(model, point.orElse(new double[0]))));
        order.rows()
                .ifPresent(file -> save(
                        file,
                        PlanCsv.rows(point.map(x -> RowState.of(model, x, result.prices()))
                                .orElse(List.of()))));
    }

    /** Returns a suffix of the problem as a whole, with one value. */
    private String poolCount(Result result) {
        return order.solutionStub().isPresent()
                ? SolSuffix.count("nsol", result.pool().size())
                : "";
    }

    private void saveDocuments(String name, Optional<Model> model, Result result, List<Violation> violations) {
        order.json()
                .filter(file -> result.best().isPresent() || !isStart(file))
                .ifPresent(file -> save(file, json(name, model, result)));
        order.report().ifPresent(file -> save(file, new RunReport(name, model, result, violations).toHtml()));
    }

    /** Lists the files of the end that hold more than the word that nothing was found. */
    List<Path> written() {
        return List.copyOf(written);
    }

    /** Whether a file of the end could not be written where it was asked for. */
    boolean hasFailed() {
        return failed;
    }

    boolean isStart(Path file) {
        return order.start().filter(start -> isSame(start, file)).isPresent();
    }

    /** If the folder has vanished or filled up during the search, the result goes among the temporary files. */
    private void save(Path file, String text) {
        try {
            TextFiles.write(file, text);
            written.add(file);
        } catch (InputException e) {
            failed = true;
            Exit.complain(String.valueOf(e.getMessage()));
            try {
                Path rescue = Files.writeString(Files.createTempFile("portfolio-", "-" + file.getFileName()), text);
                Exit.complain("It has been saved as " + rescue + " instead.");
                written.add(rescue);
            } catch (IOException again) {
                Exit.complain("Nor can it be saved among the temporary files: " + again.getMessage());
            }
        }
    }

    private List<Path> solutions() {
        return Stream.concat(order.sol().stream(), pool.values().stream()).toList();
    }

    private List<Path> documents() {
        return Stream.of(order.json(), order.csv(), order.rows(), order.report())
                .flatMap(Optional::stream)
                .toList();
    }

    private static String sol(Model model, SolStatus status, Optional<Incumbent> solution) {
        return SolFile.text(
                model, status.message(Version.solverName(), solution), status.code(), solution.map(Incumbent::point));
    }

    private static String json(String name, Optional<Model> model, Result result) {
        StringWriter text = new StringWriter();
        try {
            ResultJson.write(result, name, model, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }
}
