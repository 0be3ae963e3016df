package dev.portfolio.internal.actors.planning;

import dev.portfolio.internal.engine.Incumbent;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * How far the stages of a run have come: its checkpoint. As bytes it is a mark, these fields and a checksum. Any other bytes are
 * taken for the checkpoint of a first stage, which is what a run without stages writes.
 *
 * @param reached the goals whose stages are over
 * @param bound that of the first goal's search, once that is over; not finite if there is none
 * @param spent how much of the budget the next goal's stage has had
 * @param stage the checkpoint of that stage
 * @param alternatives those chosen for the pool so far
 * @param proven whether each of them is the best that there was to choose
 */
record Progress(
        List<Reached> reached,
        double bound,
        double spent,
        Optional<byte[]> stage,
        List<Incumbent> alternatives,
        boolean proven) {
    /** "PLN" and the version. */
    private static final int MARK = 0x504C4E01;

    /** The worst value that later stages may give a goal, and whether its own stage proved its optimum. */
    record Reached(double worst, boolean proven) {}

    static Progress of(Optional<byte[]> checkpoint) {
        return checkpoint
                .flatMap(Progress::decode)
                .orElse(new Progress(List.of(), Double.NaN, 0, checkpoint, List.of(), true));
    }

    Progress after(Reached goal, double firstBound) {
        List<Reached> all = new ArrayList<>(reached);
        all.add(goal);
        return new Progress(List.copyOf(all), firstBound, 0, Optional.empty(), List.of(), true);
    }

    Progress inStage(double more, Optional<byte[]> checkpoint) {
        return new Progress(reached, bound, spent + more, checkpoint.or(() -> stage), alternatives, proven);
    }

    Progress withAlternatives(List<Incumbent> chosen, boolean allProven) {
        return new Progress(reached, bound, spent, stage, List.copyOf(chosen), allProven);
    }

    byte[] encode() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            out.writeInt(MARK);
            out.writeInt(reached.size());
            for (Reached goal : reached) {
                out.writeDouble(goal.worst());
                out.writeBoolean(goal.proven());
            }
            out.writeInt(alternatives.size());
            for (Incumbent plan : alternatives) {
                ByteBuffer values = ByteBuffer.allocate(plan.point().length * Double.BYTES);
                values.asDoubleBuffer().put(plan.point());
                out.writeUTF(plan.heuristic());
                write(values.array(), out);
            }
            out.writeDouble(bound);
            out.writeDouble(spent);
            write(stage.orElse(new byte[0]), out);
            out.writeBoolean(proven);
            out.writeLong(checksum(bytes.toByteArray(), bytes.size()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** The alternatives come without their objectives, which verifying them gives. */
    private static Optional<Progress> decode(byte[] bytes) {
        int length = bytes.length - Long.BYTES;
        ByteBuffer whole = ByteBuffer.wrap(bytes);
        if (length < Integer.BYTES || whole.getInt() != MARK || whole.getLong(length) != checksum(bytes, length)) {
            return Optional.empty();
        }
        try (DataInputStream in =
                new DataInputStream(new ByteArrayInputStream(Arrays.copyOfRange(bytes, Integer.BYTES, length)))) {
            List<Reached> reached = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                reached.add(new Reached(in.readDouble(), in.readBoolean()));
            }
            List<Incumbent> alternatives = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                String heuristic = in.readUTF();
                byte[] values = in.readNBytes(in.readInt());
                double[] point = new double[values.length / Double.BYTES];
                ByteBuffer.wrap(values).asDoubleBuffer().get(point);
                alternatives.add(new Incumbent(0, Double.NaN, heuristic, point));
            }
            return Optional.of(new Progress(
                    List.copyOf(reached),
                    in.readDouble(),
                    in.readDouble(),
                    Optional.of(in.readNBytes(in.readInt())).filter(stage -> stage.length > 0),
                    List.copyOf(alternatives),
                    in.readBoolean()));
        } catch (IOException damaged) {
            return Optional.empty();
        }
    }

    private static void write(byte[] bytes, DataOutputStream out) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static long checksum(byte[] bytes, int length) {
        CRC32 sum = new CRC32();
        sum.update(bytes, 0, length);
        return sum.getValue();
    }
}
