package dev.portfolio.internal.server.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** Disk space that is set aside, because even recording a failure or deleting a job needs some. */
final class DiskReserve {
    private static final int BYTES = 4 << 20;

    private final Path file;

    DiskReserve(Path file) {
        this.file = file;
    }

    /** Sets the space aside, if it is not already and the disk has plenty. */
    synchronized void restore() {
        try {
            if (!Files.exists(file)
                    && file.toAbsolutePath().resolveSibling(".").toFile().getUsableSpace() > 4L * BYTES) {
                // Zeros would take no space on a file system that compresses.
                byte[] noise = new byte[BYTES];
                new Random().nextBytes(noise);
                Files.write(file, noise);
            }
        } catch (IOException e) {
            release();
        }
    }

    /** Gives the space up, and says whether there was any. */
    synchronized boolean release() {
        return file.toFile().delete();
    }
}
