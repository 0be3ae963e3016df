package dev.portfolio.internal.config;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;

/** What this process may use of its machine, as it was when the process first asked. */
public final class Hardware {
    private static final String TOTAL = "MemTotal:";
    private static final int PROCESSORS;
    private static final long MEMORY_BYTES;

    static {
        ControlGroups groups = new ControlGroups(Path.of("/"));
        PROCESSORS = (int) Math.min(Runtime.getRuntime().availableProcessors(), Math.ceil(groups.processors()));
        MEMORY_BYTES = (long) Math.min((double) installedBytes(), groups.memoryBytes());
    }

    private Hardware() {}

    public static int processors() {
        return PROCESSORS;
    }

    public static long memoryBytes() {
        return MEMORY_BYTES;
    }

    /** Java's own way takes a good part of a run's start-up, so it serves only where Linux does not say. */
    private static long installedBytes() {
        for (String line : ControlGroups.lines(Path.of("/proc/meminfo"))) {
            if (line.startsWith(TOTAL)) {
                return 1024
                        * Long.parseLong(
                                line.substring(TOTAL.length()).replace("kB", "").strip());
            }
        }
        return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    }
}
