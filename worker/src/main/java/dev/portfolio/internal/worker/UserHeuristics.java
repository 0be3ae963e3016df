package dev.portfolio.internal.worker;

import dev.portfolio.api.Heuristic;
import dev.portfolio.internal.config.SettingException;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.host.Registry;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** The user's own heuristics, which {@link ServiceLoader} finds alike in the coordinator and in each worker. */
public final class UserHeuristics {
    private static @Nullable List<HeuristicType> all;

    private UserHeuristics() {}

    public static synchronized List<HeuristicType> all() {
        if (all == null) {
            all = load();
        }
        return all;
    }

    static Optional<HeuristicType> find(String name) {
        return all().stream().filter(type -> type.name().equals(name)).findFirst();
    }

    private static List<HeuristicType> load() {
        List<HeuristicType> types = new ArrayList<>();
        try {
            ServiceLoader.load(Heuristic.class).stream().forEach(provider -> types.add(typeOf(provider, types)));
        } catch (ServiceConfigurationError e) {
            throw new SettingException("A heuristic of your own cannot be loaded: " + e.getMessage()
                    + ". It must be a public class on the class path, with a public constructor without parameters.");
        }
        return List.copyOf(types);
    }

    private static HeuristicType typeOf(ServiceLoader.Provider<Heuristic> provider, List<HeuristicType> earlier) {
        Heuristic sample = provider.get();
        String name = sample.name();
        boolean taken = name.equals(Incumbent.START)
                || Registry.find(name).isPresent()
                || earlier.stream().anyMatch(type -> type.name().equals(name));
        if (taken || !name.matches("[a-z][a-z0-9-]*")) {
            throw new SettingException("The heuristic " + provider.type().getName() + " is named \"" + name
                    + "\". Give it a name that no other has, of lower-case letters, digits and hyphens.");
        }
        return new HeuristicType(
                name,
                "Your own: " + provider.type().getName(),
                sample.needsIncumbent() ? HeuristicType.Role.IMPROVES : HeuristicType.Role.BOTH,
                false,
                List.of(),
                context -> new UserHeuristic(provider.get(), context));
    }
}
