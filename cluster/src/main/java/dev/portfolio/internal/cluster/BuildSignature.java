package dev.portfolio.internal.cluster;

import static java.util.stream.Collectors.joining;

import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.worker.UserHeuristics;

/** What a node and its coordinator must have in common, since any worker may be given any heuristic. */
final class BuildSignature {
    private BuildSignature() {}

    /** Returns the version, followed by the names of the user's own heuristics if there are any. */
    static String of(String version) {
        String own =
                UserHeuristics.all().stream().map(HeuristicType::name).sorted().collect(joining(", "));
        return own.isEmpty() ? version : version + " with your own " + own;
    }
}
