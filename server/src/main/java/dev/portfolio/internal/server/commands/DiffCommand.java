package dev.portfolio.internal.server.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.PointFiles;
import dev.portfolio.internal.model.util.NamePatterns;
import dev.portfolio.internal.server.client.Client;
import dev.portfolio.internal.server.client.DiffText;
import dev.portfolio.internal.server.diff.Plan;
import dev.portfolio.internal.server.diff.PlanDiff;
import dev.portfolio.internal.server.diff.PlanFiles;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code portfolio diff}: what changed between two plans. Two files need no daemon. */
@Command(
        name = "diff",
        description = "Show what changed between two jobs or two solution files, by family of variables.")
public final class DiffCommand extends ClientCommand {
    /** About a screen. */
    private static final int LISTED_UNASKED = 40;

    @Parameters(
            paramLabel = "PLAN",
            arity = "1..2",
            description = "A solution file or a job. One job alone is compared with the previous one of its name.")
    private List<String> plans;

    @Option(
            names = "--model",
            paramLabel = "MODEL",
            description = "The model of the files. Default: one beside them with the same stem.")
    private @Nullable Path model;

    @Option(
            names = "--only",
            paramLabel = "PATTERNS",
            description = "Compare only these variables, such as 'make[*,3];stock*'.")
    private String only = "";

    @Option(
            names = "--limit",
            paramLabel = "N",
            description = "List at most N changes. Default: " + LISTED_UNASKED + ", or all with --only or --json.")
    private @Nullable Integer limit;

    @Option(names = "--json", description = "Print JSON, as the HTTP API gives it.")
    private boolean json;

    @Override
    boolean runAlone() {
        if (limit() < 0) {
            throw new InputException("--limit is " + limit + ", but it must be a whole number from 0.");
        } else if (!plans.stream().allMatch(DiffCommand::isFile)) {
            return false;
        } else if (plans.size() == 1) {
            throw new InputException("A file needs a second plan to be compared with: portfolio diff OLD NEW");
        }
        Path first = Path.of(plans.get(0));
        Path second = Path.of(plans.get(1));
        Optional<Model> before = modelOf(first);
        Optional<Model> after = model == null ? modelOf(second) : before;
        if (before.isEmpty() && after.isEmpty()) {
            remark("Without --model, whole values pass for integers, and those of a .sol file have no names.");
            List<Plan> both = PlanFiles.readWithoutModel(first, second);
            show(both.get(0), both.get(1));
        } else {
            show(
                    PlanFiles.read(first, before.or(() -> after).orElseThrow(), this::remark),
                    PlanFiles.read(second, after.or(() -> before).orElseThrow(), this::remark));
        }
        return true;
    }

    @Override
    int run(Client client) throws IOException {
        String first = plans.get(0);
        String last = plans.get(plans.size() - 1);
        if (isFile(first) || isFile(last)) {
            compareWithFile(client, isFile(first) ? last : first, Path.of(isFile(first) ? first : last));
        } else {
            String from = plans.size() == 1 ? "" : "&from=" + id(client.find(first));
            String chosen = "&only=" + URLEncoder.encode(only, UTF_8);
            show(client.part(id(client.find(last)), "diff?limit=" + Math.min(limit(), 999_999_999) + chosen + from));
        }
        return SUCCESS;
    }

    private void compareWithFile(Client client, String name, Path file) throws IOException {
        JsonNode job = client.find(name);
        Model jobs = client.model(job).parse();
        String sol =
                client.solution(id(job), "incumbent=" + job.path("incumbents").asInt());
        Plan stored = Plan.of(
                id(job),
                jobs,
                PointFiles.parse(name, sol.getBytes(UTF_8), jobs).values(),
                job.path("objective").asDouble());
        Plan saved = PlanFiles.read(file, modelOf(file).orElse(jobs), this::remark);
        boolean fileFirst = isFile(plans.get(0));
        show(fileFirst ? saved : stored, fileFirst ? stored : saved);
    }

    private Optional<Model> modelOf(Path file) {
        return model == null
                ? PlanFiles.modelBeside(file)
                : Optional.of(NlSource.read(model).parse());
    }

    /** A mistyped file name should be reported as that, and not as a daemon that is missing. */
    private static boolean isFile(String plan) {
        Path path = Path.of(plan);
        return (Files.exists(path) && !Files.isDirectory(path)) || plan.matches("(?i).*\\.(sol|csv|json)(\\.gz)?");
    }

    private void show(Plan from, Plan to) {
        show(new PlanDiff(from, to, NamePatterns.parse(only)).toJson(limit()));
    }

    private int limit() {
        return limit != null ? limit : json || !only.isBlank() ? Integer.MAX_VALUE : LISTED_UNASKED;
    }

    private void show(JsonNode diff) {
        diff.path("unmatched")
                .forEach(pattern -> remark("No variable matches " + pattern + ". A * stands for any text."));
        print(json ? diff.toPrettyString() : String.join(System.lineSeparator(), DiffText.lines(diff)));
    }
}
