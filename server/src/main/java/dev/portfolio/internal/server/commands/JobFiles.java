package dev.portfolio.internal.server.commands;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name the files for a job's solution. */
final class JobFiles {
    static final String SOL = "sol";

    @Option(
            names = "--sol",
            paramLabel = "FILE",
            description = "Write a .sol file; - is standard output. Default: the name and .sol.")
    private @Nullable Path sol;

    @Option(names = "--json", paramLabel = "FILE", description = "Write the solution by name as JSON.")
    private @Nullable Path json;

    @Option(names = "--csv", paramLabel = "FILE", description = "Write the variables by name as CSV.")
    private @Nullable Path csv;

    @Option(names = "--rows", paramLabel = "FILE", description = "Write each row's activity, slack and dual as CSV.")
    private @Nullable Path rows;

    @Option(names = "--report", paramLabel = "FILE", description = "Write a report of the ended job as one HTML page.")
    private @Nullable Path report;

    /** Returns the files that were named, by format. */
    Map<String, Path> named() {
        Map<String, Path> files = new LinkedHashMap<>();
        Optional.ofNullable(sol).ifPresent(file -> files.put(SOL, file));
        Optional.ofNullable(json).ifPresent(file -> files.put("json", file));
        Optional.ofNullable(csv).ifPresent(file -> files.put("csv", file));
        Optional.ofNullable(rows).ifPresent(file -> files.put("rows", file));
        Optional.ofNullable(report).ifPresent(file -> files.put("report", file));
        return files;
    }

    /** The name is the submitter's, and must not choose the folder. */
    static Path solNamedAfter(String jobName) {
        return Path.of(jobName.replaceAll("[^\\p{L}\\p{N} ._+-]", "_") + ".sol");
    }
}
