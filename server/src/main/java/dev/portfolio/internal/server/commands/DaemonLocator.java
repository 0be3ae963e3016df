package dev.portfolio.internal.server.commands;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.text.TextFiles;
import dev.portfolio.internal.server.local.Address;
import dev.portfolio.internal.server.local.Environment;
import dev.portfolio.internal.server.local.Token;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which daemon a client command talks to. With none, it is the user's own. */
final class DaemonLocator {
    @Option(
            names = "--url",
            paramLabel = "URL",
            order = 100,
            description = "The daemon. Default: PORTFOLIO_URL, or the one that you run here.")
    private @Nullable String url;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            order = 101,
            description = "Use the daemon that runs on this data folder.")
    private @Nullable Path data;

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            order = 102,
            description = "The token. Default: a local daemon's own, or PORTFOLIO_TOKEN.")
    private @Nullable Path tokenFile;

    @Option(
            names = "--ca-cert",
            paramLabel = "FILE",
            order = 103,
            description = "Trust this PEM certificate for HTTPS.")
    private @Nullable Path certificate;

    Address find(Environment environment) {
        Optional<String> named = Optional.ofNullable(url).or(() -> data == null ? environment.url() : Optional.empty());
        Address found = named.map(text -> at(normal(text), environment)).orElseGet(() -> local(environment));
        return new Address(
                found.url(), fromFile().orElse(found.token()), certificate == null ? found.certificate() : certificate);
    }

    /** A local daemon's token goes to that daemon's address and to no other. */
    private Address at(String address, Environment environment) {
        Optional<Address> known = Address.all(environment).stream()
                .filter(local -> local.url().equals(address.replace("//localhost:", "//127.0.0.1:")))
                .findFirst();
        Optional<Token> token = fromFile().or(() -> environment.token().map(Token::new));
        return token.map(given -> new Address(
                        address, given, known.map(Address::certificate).orElse(null)))
                .or(() -> known)
                .orElseThrow(() -> new InputException(
                        "No token is known for " + address + ". Set PORTFOLIO_TOKEN, or give --token-file."));
    }

    private Address local(Environment environment) {
        Optional<Path> folder = Optional.ofNullable(data).or(environment::chosenDataFolder);
        if (folder.isPresent()) {
            return Address.in(folder.get())
                    .orElseThrow(() -> new InputException("No daemon of yours is running on " + folder.get()
                            + ". Start one with \"portfolio serve\", or give --url."));
        }
        List<Address> all =
                Address.in(environment.dataFolder()).map(List::of).orElseGet(() -> Address.all(environment));
        if (all.isEmpty()) {
            throw new InputException("No daemon of yours is running here. Start one with \"portfolio serve\", or name"
                    + " another's with --url and PORTFOLIO_TOKEN.");
        } else if (all.size() > 1) {
            throw new InputException("Several daemons are running: "
                    + all.stream().map(Address::url).collect(Collectors.joining(", "))
                    + ". Choose one with --url or --data.");
        }
        return all.get(0);
    }

    private Optional<Token> fromFile() {
        return Optional.ofNullable(tokenFile)
                .map(file -> new Token(TextFiles.read(file).strip()));
    }

    private static String normal(String text) {
        String address = (text.contains("://") ? text : "http://" + text).replaceFirst("/+$", "");
        if (!address.matches(
                "https?://([\\w.-]+|\\[[\\p{XDigit}:.]+])(:[1-5]?\\d{1,4}|:6[0-5]\\d{3})?(/[\\w./~-]*)?")) {
            throw new InputException("\"" + text + "\" is not a daemon's address. Write it like https://host:8642.");
        }
        return address;
    }
}
