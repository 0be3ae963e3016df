package dev.portfolio.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ControlGroupsTest {
    @TempDir
    Path root;

    private void write(String file, String text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text + "\n");
    }

    @Test
    void inVersionTwoTheTightestParentCounts() throws IOException {
        write("proc/self/cgroup", "0::/batch.slice/job/step");
        write("proc/self/mountinfo", "30 24 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate");
        write("sys/fs/cgroup/batch.slice/job/step/memory.max", "max");
        write("sys/fs/cgroup/batch.slice/job/step/cpu.max", "max 100000");
        write("sys/fs/cgroup/batch.slice/job/memory.max", "8000");
        write("sys/fs/cgroup/batch.slice/memory.high", "6000");
        write("sys/fs/cgroup/batch.slice/cpu.max", "250000 100000");
        write("sys/fs/cgroup/other.slice/memory.max", "1");

        assertThat(new ControlGroups(root).memoryBytes()).isEqualTo(6000);
        assertThat(new ControlGroups(root).processors()).isEqualTo(2.5);
    }

    @Test
    void inVersionOneEachControllerHasItsOwnTreeOfWhichAContainerSeesAPart() throws IOException {
        write("proc/self/cgroup", "5:cpuset:/\n4:memory:/docker/7/inner\n2:cpu,cpuacct:/jobs/3\n0::/");
        write("proc/self/mountinfo", """
                40 36 0:36 /docker/7 /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory
                41 36 0:37 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset
                42 36 0:38 / /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct""");
        write("sys/fs/cgroup/memory/inner/memory.limit_in_bytes", "9223372036854771712");
        write("sys/fs/cgroup/memory/memory.limit_in_bytes", "5000");
        write("sys/fs/cgroup/cpu,cpuacct/jobs/3/cpu.cfs_quota_us", "-1");
        write("sys/fs/cgroup/cpu,cpuacct/jobs/3/cpu.cfs_period_us", "100000");
        write("sys/fs/cgroup/cpu,cpuacct/jobs/cpu.cfs_quota_us", "150000");
        write("sys/fs/cgroup/cpu,cpuacct/jobs/cpu.cfs_period_us", "50000");

        assertThat(new ControlGroups(root).memoryBytes()).isEqualTo(5000);
        assertThat(new ControlGroups(root).processors()).isEqualTo(3);
    }

    @Test
    void whatCannotBeReadLimitsNothing() {
        assertThat(new ControlGroups(root).memoryBytes()).isInfinite();
        assertThat(new ControlGroups(root).processors()).isInfinite();
    }
}
