package dev.portfolio.internal.worker;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** This process's memory as the system counts it, native solvers included. */
final class ResidentMemory {
    private ResidentMemory() {}

    /** Returns the peak so far, or 0 where the system is not Linux. */
    static long peakBytes() {
        return read("VmHWM:");
    }

    /** Returns what it holds now, without the files that it shares with other processes, or 0 where the system is not Linux. */
    static long ownBytes() {
        return read("RssAnon:");
    }

    private static long read(String label) {
        try {
            for (String line : Files.readAllLines(Path.of("/proc/self/status"), StandardCharsets.ISO_8859_1)) {
                if (line.startsWith(label)) {
                    return 1024
                            * Long.parseLong(line.substring(label.length())
                                    .replace("kB", "")
                                    .strip());
                }
            }
            return 0;
        } catch (IOException | NumberFormatException e) {
            return 0;
        }
    }
}
