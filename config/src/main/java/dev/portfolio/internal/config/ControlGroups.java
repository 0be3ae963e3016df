package dev.portfolio.internal.config;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The limits that Linux puts on this process through its control groups, of version 1 or 2. A group's parents limit it too, as a
 * systemd slice or a Slurm job does, and some JDKs look at the process's own group alone. What cannot be read limits nothing.
 */
final class ControlGroups {
    private static final double NONE = Double.POSITIVE_INFINITY;

    private final Path root;
    private final List<String> memberships;
    private final List<String> mounts;

    /** The root is that of the file system. */
    ControlGroups(Path root) {
        this.root = root;
        memberships = lines(root.resolve("proc/self/cgroup"));
        mounts = lines(root.resolve("proc/self/mountinfo"));
    }

    /** Returns the tightest limit, or infinity. Beyond {@code memory.high} a group is slowed to a crawl, so that counts. */
    double memoryBytes() {
        double least = NONE;
        for (Path group : groups("memory")) {
            for (String file : List.of("memory.max", "memory.high", "memory.limit_in_bytes")) {
                least = Math.min(least, number(group.resolve(file), 0));
            }
        }
        return least;
    }

    /** Returns the tightest quota, which may be a fraction, or infinity. */
    double processors() {
        double least = NONE;
        for (Path group : groups("cpu")) {
            Path both = group.resolve("cpu.max");
            least = Math.min(least, quota(number(both, 0), number(both, 1)));
            least = Math.min(
                    least,
                    quota(number(group.resolve("cpu.cfs_quota_us"), 0), number(group.resolve("cpu.cfs_period_us"), 0)));
        }
        return least;
    }

    private static double quota(double time, double period) {
        return period < NONE ? time / period : NONE;
    }

    /** Returns the folders of this process's group and of its parents, as far up as they are mounted. */
    private List<Path> groups(String controller) {
        List<Path> folders = new ArrayList<>();
        for (String membership : memberships) {
            // Such as "4:cpu,cpuacct:/jobs/7", or in version 2 "0::/jobs/7".
            String[] fields = membership.split(":", 3);
            if (fields.length == 3 && (fields[1].isEmpty() || lists(fields[1], controller))) {
                for (String mount : mounts) {
                    if (isMountOf(mount, fields[1].isEmpty() ? "" : controller)) {
                        addGroups(mount.split(" ", -1), fields[2], folders);
                    }
                }
            }
        }
        return folders;
    }

    private static boolean isMountOf(String mount, String controller) {
        return controller.isEmpty()
                ? mount.contains(" - cgroup2 ")
                : mount.contains(" - cgroup ") && lists(mount.substring(mount.lastIndexOf(' ') + 1), controller);
    }

    /** A mount's fourth field is the group that it shows, and the fifth its place. A container may see its own group alone. */
    private void addGroups(String[] mount, String group, List<Path> folders) {
        try {
            Path shown = Path.of(mount[3].replace("\\134", "\\"));
            Path top = root.resolve(mount[4].substring(1));
            Path own = Path.of(group).startsWith(shown) ? top.resolve(shown.relativize(Path.of(group))) : top;
            for (Path folder = own.normalize(); folder != null && folder.startsWith(top); folder = folder.getParent()) {
                folders.add(folder);
            }
        } catch (InvalidPathException e) {
            // A name that this locale cannot spell.
        }
    }

    private static boolean lists(String names, String name) {
        return ("," + names + ",").contains("," + name + ",");
    }

    /** No limit is written as "max" or -1. */
    private static double number(Path file, int word) {
        String[] words = String.join(" ", lines(file)).split(" ", -1);
        try {
            double value = word < words.length ? Double.parseDouble(words[word]) : NONE;
            return value > 0 ? value : NONE;
        } catch (NumberFormatException e) {
            return NONE;
        }
    }

    static List<String> lines(Path file) {
        try {
            return Files.isReadable(file) ? Files.readAllLines(file, StandardCharsets.ISO_8859_1) : List.of();
        } catch (IOException e) {
            return List.of();
        }
    }
}
