package dev.portfolio.internal.bench.score;

import dev.portfolio.internal.bench.results.Configuration;
import dev.portfolio.internal.bench.results.RecordedRun;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Shares out the wall time of a campaign: each moment goes to the runs then under way, in proportion to their cores.
 * Throughput is thus measured even where configurations take turns or a campaign was interrupted.
 */
final class MachineTime {
    private record Edge(double seconds, Configuration configuration, boolean starts) {}

    private MachineTime() {}

    static Map<String, Double> byConfiguration(List<RecordedRun> runs) {
        List<Edge> edges = new ArrayList<>();
        for (RecordedRun run : runs) {
            double start = run.startedAt() / 1000.0;
            edges.add(new Edge(start, run.configuration(), true));
            edges.add(new Edge(start + run.measurement().wall(), run.configuration(), false));
        }
        edges.sort(Comparator.comparingDouble(Edge::seconds));
        Map<String, Double> shares = new HashMap<>();
        List<Configuration> running = new ArrayList<>();
        double since = 0;
        for (Edge edge : edges) {
            int cores = running.stream().mapToInt(Configuration::cores).sum();
            for (Configuration configuration : running) {
                shares.merge(
                        configuration.name(), (edge.seconds() - since) * configuration.cores() / cores, Double::sum);
            }
            since = edge.seconds();
            if (edge.starts()) {
                running.add(edge.configuration());
            } else {
                running.remove(edge.configuration());
            }
        }
        return shares;
    }
}
