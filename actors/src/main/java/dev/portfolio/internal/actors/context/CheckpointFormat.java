package dev.portfolio.internal.actors.context;

import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.worker.wire.Codec;
import dev.portfolio.internal.worker.wire.Order;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.zip.CRC32C;

/**
 * A {@link Checkpoint} as bytes that may be stored: the version, the scheduler's experience, the pool, the build that
 * wrote it, the notes as workers receive them, and a CRC-32C of all that. Version 1 had no checksum.
 *
 * <p>Only that build reads the notes. They speak of the variables that its presolve left, and a cut on other variables
 * would lead to false proofs.
 */
public final class CheckpointFormat {

    private static final int VERSION = 2;
    private static final int UNCHECKED_VERSION = 1;

    private CheckpointFormat() {}

    static byte[] write(Checkpoint checkpoint) {
        return write(checkpoint, ThisBuild.NAME);
    }

    static byte[] write(Checkpoint checkpoint, String build) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            out.writeInt(VERSION);
            out.writeDouble(checkpoint.experience().seconds());
            out.writeInt(checkpoint.experience().lessons().size());
            for (Checkpoint.Lesson lesson : checkpoint.experience().lessons()) {
                out.writeUTF(lesson.heuristic());
                out.writeDouble(lesson.seconds());
                out.writeDouble(lesson.reward());
            }
            out.writeInt(checkpoint.pool().size());
            for (Incumbent solution : checkpoint.pool()) {
                out.writeDouble(solution.seconds());
                out.writeDouble(solution.objective());
                out.writeUTF(solution.heuristic());
                writePoint(solution.point(), out);
            }
            out.writeUTF(build);
            out.write(Codec.encodeOrder(new Order.Relay(checkpoint.notes(), OptionalLong.empty())));
            out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Returns empty for a newer version's, and for bytes that are not those that were written. */
    public static Optional<Checkpoint> read(byte[] bytes) {
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
            int version = in.readInt();
            if (version != UNCHECKED_VERSION && !(version == VERSION && isIntact(bytes))) {
                return Optional.empty();
            }
            double seconds = in.readDouble();
            List<Checkpoint.Lesson> lessons = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                lessons.add(new Checkpoint.Lesson(in.readUTF(), in.readDouble(), in.readDouble()));
            }
            List<Incumbent> pool = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                pool.add(new Incumbent(in.readDouble(), in.readDouble(), in.readUTF(), readPoint(in)));
            }
            List<Note> notes = in.readUTF().equals(ThisBuild.NAME) && version == VERSION
                    ? ((Order.Relay) Codec.decodeOrder(in.readNBytes(in.available() - Integer.BYTES))).notes()
                    : List.of();
            return Optional.of(new Checkpoint(pool, notes, new Checkpoint.Experience(seconds, lessons)));
        } catch (IOException | RuntimeException damaged) {
            return Optional.empty();
        }
    }

    private static boolean isIntact(byte[] bytes) {
        int length = bytes.length - Integer.BYTES;
        return ByteBuffer.wrap(bytes).getInt(length) == checksum(bytes, length);
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32C sum = new CRC32C();
        sum.update(bytes, 0, length);
        return (int) sum.getValue();
    }

    private static void writePoint(double[] point, DataOutputStream out) throws IOException {
        ByteBuffer values = ByteBuffer.allocate(point.length * Double.BYTES);
        values.asDoubleBuffer().put(point);
        out.writeInt(values.capacity());
        out.write(values.array());
    }

    private static double[] readPoint(DataInputStream in) throws IOException {
        byte[] values = in.readNBytes(in.readInt());
        double[] point = new double[values.length / Double.BYTES];
        ByteBuffer.wrap(values).asDoubleBuffer().get(point);
        return point;
    }

    /** The sizes and dates of the jars that give a note its meaning. A version number stays the same between builds. */
    private static final class ThisBuild {
        static final String NAME = stamp(Model.class) + stamp(Note.class) + stamp(Codec.class);

        private static String stamp(Class<?> member) {
            try {
                Path jar = Path.of(member.getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI());
                return Files.size(jar) + " " + Files.getLastModifiedTime(jar) + " ";
            } catch (IOException | URISyntaxException | RuntimeException unknown) {
                return UUID.randomUUID() + " ";
            }
        }
    }
}
