package dev.portfolio.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.actors.ActorHost;
import dev.portfolio.internal.cli.process.Exit;
import dev.portfolio.internal.cli.search.Engines;
import dev.portfolio.internal.cli.search.Launch;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.RunHandle;
import dev.portfolio.internal.model.util.Daemons;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * {@code portfolio --session}: how the Pyomo plug-in makes one run after another on warm workers. It is no part of the public
 * command line. Both directions carry one JSON object a line, and the session ends with its input.
 *
 * <pre>
 * in    {"run": [FLAG...], "incumbents": true}     {"stop": true}
 * out   {"output": LINE}    {"errors": LINE}    {"incumbent": {..., "values": [...]}}    and last {"exit": CODE}
 * </pre>
 */
final class SessionCommand {
    static final String FLAG = "--session";

    private final AtomicReference<@Nullable ActorHost> booting = new AtomicReference<>(new ActorHost());
    private final ObjectMapper json = new ObjectMapper();
    private final Engines engines = new Engines(true);
    private final PrintStream out = System.out;
    private volatile CompletableFuture<?> delivered = CompletableFuture.completedFuture(null);

    int call() {
        System.setOut(new PrintStream(new Lines("output"), true, UTF_8));
        System.setErr(new PrintStream(new Lines("errors"), true, UTF_8));
        CompletableFuture<Void> stop = new CompletableFuture<>();
        try (BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                JsonNode order = json.readTree(line);
                stop.complete(null);
                if (order.has("run")) {
                    stop = begin(order);
                }
            }
            return Exit.FOUND;
        } catch (IOException e) {
            Exit.complain("The session's input cannot be read: " + e.getMessage());
            return Exit.BAD_INPUT;
        } finally {
            engines.close();
        }
    }

    /** Returns what stops the run. */
    private CompletableFuture<Void> begin(JsonNode order) {
        List<String> words = new ArrayList<>(List.of("run"));
        order.path("run").forEach(word -> words.add(word.asText()));
        boolean incumbents = order.path("incumbents").asBoolean();
        Launch launch = Launch.within(engines, this::actors, run -> {
            if (incumbents) {
                delivered = run.listen(event -> announce(event, run)).toCompletableFuture();
            }
        });
        Daemons.start("run", () -> {
            int code = Commands.execute(words, launch);
            delivered.join();
            send(json.createObjectNode().put("exit", code));
        });
        return launch.interrupted();
    }

    /** An engine takes its host over, so only the first gets the one that has been booting. */
    private ActorHost actors() {
        ActorHost first = booting.getAndSet(null);
        return first != null ? first : new ActorHost();
    }

    private void announce(Event event, RunHandle run) {
        if (event instanceof Event.Improved improved) {
            Incumbent found = improved.incumbent();
            ObjectNode message = json.createObjectNode();
            ObjectNode fields = message.putObject("incumbent")
                    .put("objective", found.objective())
                    .put("seconds", found.seconds())
                    .put("heuristic", found.heuristic());
            run.bound().ifPresent(bound -> fields.put("bound", bound));
            ArrayNode values = fields.putArray("values");
            Arrays.stream(found.point()).forEach(values::add);
            send(message);
        }
    }

    private void send(ObjectNode message) {
        byte[] line = (message + "\n").getBytes(UTF_8);
        out.write(line, 0, line.length);
        out.flush();
    }

    /** Sends each line that is written to it as a message. Its PrintStream keeps the threads apart. */
    private final class Lines extends OutputStream {
        private final String key;
        private final ByteArrayOutputStream line = new ByteArrayOutputStream();

        Lines(String key) {
            this.key = key;
        }

        @Override
        public void write(int next) {
            line.write(next);
            if (next == '\n') {
                send(json.createObjectNode().put(key, line.toString(UTF_8)));
                line.reset();
            }
        }

        @Override
        public void write(byte[] bytes, int from, int length) {
            for (int k = from; k < from + length; k++) {
                write(bytes[k]);
            }
        }
    }
}
