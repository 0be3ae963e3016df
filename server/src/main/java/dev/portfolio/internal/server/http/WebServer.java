package dev.portfolio.internal.server.http;

import dev.portfolio.internal.config.SettingException;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.server.local.Token;
import dev.portfolio.internal.server.messages.Log;
import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.metrics.Metrics;
import dev.portfolio.internal.server.store.StoreException;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.server.AbstractConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/** Serves the {@link Api} and the page: the socket, the token, the headers and the form of errors. */
public final class WebServer implements AutoCloseable {
    private static final int FEWEST_THREADS = 8;
    private static final int MOST_THREADS = EventStreams.MOST_READERS + Api.MOST_WAITING_UPLOADS + 128;
    private static final int IDLE_THREAD_MILLIS = 20_000;
    private static final int STOP_MILLIS = 500;
    private static final String BEARER = "Bearer ";
    private static final Map<String, String> HEADERS = Map.of(
            "Content-Security-Policy",
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
                    + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
            "X-Content-Type-Options",
            "nosniff",
            "Referrer-Policy",
            "no-referrer",
            "Cache-Control",
            "no-store");

    private final Token token;
    private final Metrics metrics;
    private final Log log;
    private final Javalin javalin;

    /** Where to listen. Port 0 takes any that is free. */
    public record Socket(
            InetAddress host, int port, @Nullable SSLContext tls) {}

    public WebServer(Socket socket, Token token, Api api, Metrics metrics, Log log) {
        this.token = token;
        this.metrics = metrics;
        this.log = log;
        javalin = Javalin.create(config -> {
            configure(config, socket);
            route(config.routes, api);
            explainErrors(config.routes);
        });
        try {
            javalin.start();
        } catch (RuntimeException e) {
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new InputException(
                    "Cannot listen on " + socket.host().getHostAddress() + " port " + socket.port() + ": "
                            + cause.getMessage() + ". Choose another with --port or --host.",
                    e);
        }
    }

    public int port() {
        return javalin.port();
    }

    private static void configure(JavalinConfig config, Socket socket) {
        config.startup.showJavalinBanner = false;
        config.startup.showOldJavalinVersionWarning = false;
        config.startup.startupWatcherEnabled = false;
        config.http.compressionStrategy = CompressionStrategy.NONE;
        config.http.prefer405over404 = true;
        QueuedThreadPool threads = new QueuedThreadPool(MOST_THREADS, FEWEST_THREADS, IDLE_THREAD_MILLIS);
        threads.setName("portfolio-http");
        threads.setMaxEvictCount(MOST_THREADS);
        threads.setStopTimeout(STOP_MILLIS);
        config.jetty.threadPool = threads;
        config.jetty.addConnector((server, http) -> connector(server, http, socket));
    }

    private static ServerConnector connector(Server server, HttpConfiguration http, Socket socket) {
        SslContextFactory.Server tls = null;
        if (socket.tls() != null) {
            tls = new SslContextFactory.Server();
            tls.setSslContext(socket.tls());
            // There is one certificate, and local clients reach it by an address that it need not name.
            http.addCustomizer(new SecureRequestCustomizer(false));
        }
        http.setSendServerVersion(false);
        ServerConnector connector = new ServerConnector(
                server, 1, 1, AbstractConnectionFactory.getFactories(tls, new HttpConnectionFactory(http)));
        connector.setHost(socket.host().getHostAddress());
        connector.setPort(socket.port());
        connector.setAcceptQueueSize(MOST_THREADS);
        return connector;
    }

    private void route(RoutesConfig routes, Api api) {
        routes.before(this::guard);
        routes.after(context -> metrics.count(Metrics.Count.RESPONSES, Integer.toString(context.statusCode())));
        routes.get("/", context -> WebFiles.send(WebFiles.INDEX, context));
        WebFiles.PUBLIC.forEach(name -> routes.get("/" + name, context -> WebFiles.send(name, context)));
        Api.ROUTES.forEach(
                route -> routes.addHttpHandler(route.method(), route.path(), context -> answer(route, api, context)));
    }

    private void guard(Context context) {
        HEADERS.forEach(context::header);
        String path = context.path();
        boolean open = path.equals("/") || path.equals(Api.HEALTH) || WebFiles.PUBLIC.contains(path.substring(1));
        String header = String.valueOf(context.header("Authorization"));
        boolean bearer = header.regionMatches(true, 0, BEARER, 0, BEARER.length());
        if (!open && !(bearer && token.matches(header.substring(BEARER.length()).strip()))) {
            context.header("WWW-Authenticate", "Bearer");
            throw new Refusal(
                    401,
                    "The token is missing or wrong. Send \"Authorization: Bearer TOKEN\", with the"
                            + " daemon's PORTFOLIO_TOKEN or the content of the file \"token\" in its data folder.");
        }
    }

    private void answer(Api.Route route, Api api, Context context) throws IOException {
        long began = System.nanoTime();
        try {
            route.action().answer(api, context);
        } catch (OutOfMemoryError e) {
            throw new Refusal(503, "The daemon has too little memory for this request. Give it a larger heap.");
        } finally {
            if (!route.path().equals(Api.EVENTS)) {
                metrics.time(
                        Metrics.Time.REQUEST,
                        route.method().name() + " " + route.path(),
                        Duration.ofNanos(System.nanoTime() - began));
            }
        }
    }

    private void explainErrors(RoutesConfig routes) {
        routes.exception(Refusal.class, (e, context) -> refuse(context, e.status(), e.getMessage()));
        routes.exception(InputException.class, (e, context) -> refuse(context, 400, e.getMessage()));
        routes.exception(SettingException.class, (e, context) -> refuse(context, 400, e.getMessage()));
        routes.exception(StoreException.class, (e, context) -> refuse(context, 507, e.getMessage()));
        routes.exception(IOException.class, (e, context) -> refuse(context, 400, "The request was cut short."));
        routes.exception(
                HttpResponseException.class,
                (e, context) -> refuse(
                        context,
                        e.getStatus(),
                        "There is no route " + context.method().name() + " " + context.path()
                                + ". /api/openapi.json lists them."));
        routes.exception(Exception.class, (e, context) -> {
            log.bug("answering " + context.path(), e);
            refuse(context, 500, "An internal error, of which the daemon's log has more.");
        });
    }

    private static void refuse(Context context, int status, @Nullable String message) {
        if (status == 429) {
            context.header("Retry-After", "10");
        }
        if (context.method().equals(HandlerType.POST)) {
            // An unread body ends the connection. A client that is not told so would use it again.
            context.header("Connection", "close");
        }
        Api.reply(context.status(status), JobJson.object().put("error", message));
    }

    @Override
    public void close() {
        javalin.stop();
    }
}
