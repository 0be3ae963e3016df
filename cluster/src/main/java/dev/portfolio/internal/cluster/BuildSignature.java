package dev.portfolio.internal.cluster;

import static java.util.stream.Collectors.joining;

import dev.portfolio.internal.actors.worker.Guests;
import dev.portfolio.internal.heuristics.HeuristicType;

/** What a node and its coordinator must have in common, since any worker may be given any heuristic. */
final class BuildSignature {
    private BuildSignature() {}

    /** Returns the version, followed by the names of the user's own heuristics if there are any. */
    static String of(String version) {
        String guests = Guests.all().stream().map(HeuristicType::name).sorted().collect(joining(", "));
        return guests.isEmpty() ? version : version + " with your own " + guests;
    }
}
