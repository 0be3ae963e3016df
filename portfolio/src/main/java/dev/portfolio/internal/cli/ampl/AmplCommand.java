package dev.portfolio.internal.cli.ampl;

import dev.portfolio.internal.cli.log.LogFormat;
import dev.portfolio.internal.cli.process.Exit;
import dev.portfolio.internal.cli.process.Version;
import dev.portfolio.internal.cli.search.Ending;
import dev.portfolio.internal.cli.search.Launch;
import dev.portfolio.internal.cli.search.Search;
import dev.portfolio.internal.cli.search.SearchOrder;
import dev.portfolio.internal.display.Table;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.ResultSol;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.text.Numbers;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code portfolio [-s] STUB [-AMPL] [key=value]...}: the way in which modelling languages call a solver. */
public final class AmplCommand {
    private static final String AMPL = "-AMPL";
    private static final String LIST_OPTIONS = "-=";
    private static final String WRITE_SOL = "-s";

    // The bits of wantsol.
    private static final int WRITE = 1;
    private static final int PRINT_POINT = 2;
    private static final int PRINT_DUALS = 4;
    private static final int NO_MESSAGE = 8;

    private final Launch launch;
    private final Map<String, String> environment;

    public AmplCommand(Launch launch, Map<String, String> environment) {
        this.launch = launch;
        this.environment = environment;
    }

    /** Whether these arguments follow the protocol. A stub may be named like a command if {@code -AMPL} follows it. */
    public static boolean recognises(List<String> words, Set<String> commands) {
        if (words.isEmpty()) {
            return false;
        }
        String first = words.get(0);
        return (words.size() > 1 && words.get(1).startsWith(AMPL))
                || first.equals(LIST_OPTIONS)
                || first.equals(WRITE_SOL)
                || (!commands.contains(first) && new File(modelName(first)).isFile());
    }

    public int call(List<String> words) {
        if (words.get(0).equals(LIST_OPTIONS)) {
            System.out.print(AmplOptions.listing());
            return 0;
        }
        int at = words.get(0).equals(WRITE_SOL) ? 1 : 0;
        if (at == words.size()) {
            throw new InputException("No model was named. Write \"portfolio -s STUB\" to solve STUB.nl.");
        }
        boolean called = words.size() > at + 1 && words.get(at + 1).startsWith(AMPL);
        AmplOptions options = new AmplOptions(
                environment.getOrDefault("portfolio_options", ""), words.subList(at + (called ? 2 : 1), words.size()));
        int wanted = options.get(AmplOptions.WANTSOL) | (called || at > 0 ? WRITE : 0);
        Ending ending = new Search(order(Path.of(modelName(words.get(at))), options, wanted), launch).complete();
        if (called) {
            // The caller shows the message, and reads the .sol only after the exit code 0.
            return ending.saved() ? 0 : ending.exitCode();
        }
        print(ending, wanted);
        return ending.exitCode();
    }

    private static SearchOrder order(Path model, AmplOptions options, int wanted) {
        if (wanted == 0) {
            Exit.complain("No .sol file will be written. For one, use \"portfolio run " + model + "\" or wantsol=1.");
        }
        return new SearchOrder(
                model,
                options.settings(),
                options.get(AmplOptions.CONFIG),
                options.get(AmplOptions.START),
                Optional.of(model.resolveSibling(SearchOrder.stem(model) + ".sol"))
                        .filter(file -> (wanted & WRITE) != 0),
                options.get(AmplOptions.SOLUTION_STUB),
                options.get(AmplOptions.JSON),
                options.get(AmplOptions.CSV),
                options.get(AmplOptions.ROWS),
                options.get(AmplOptions.REPORT),
                options.get(AmplOptions.OUTLEV) > 0 ? LogFormat.TEXT : LogFormat.NONE);
    }

    private static void print(Ending ending, int wanted) {
        Result result = ending.result();
        if ((wanted & NO_MESSAGE) == 0) {
            System.out.println(new ResultSol(Version.solverName(), result).message());
        }
        if ((wanted & PRINT_POINT) != 0) {
            result.best()
                    .ifPresent(
                            best -> print("Variable|>Value", ending.model().orElseThrow()::variableName, best.point()));
        }
        if ((wanted & PRINT_DUALS) != 0) {
            result.prices()
                    .ifPresent(prices -> print("Row|>Dual", ending.model().orElseThrow()::rowName, prices.duals()));
        }
    }

    private static void print(String headings, IntFunction<String> name, double[] values) {
        Table table = Table.of(
                headings,
                IntStream.range(0, values.length).boxed().toList(),
                k -> List.of(name.apply(k), Numbers.format(values[k])));
        System.out.print("\n" + table.toText());
    }

    /** AMPL passes a stub, and the others a whole name. */
    private static String modelName(String stub) {
        boolean whole = stub.matches("(?is).*\\.nl(\\.gz)?");
        return whole
                ? stub
                : Stream.of(stub + ".nl", stub + ".nl.gz", stub)
                        .filter(name -> new File(name).isFile())
                        .findFirst()
                        .orElse(stub + ".nl");
    }
}
