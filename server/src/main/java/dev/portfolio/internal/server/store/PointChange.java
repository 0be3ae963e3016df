package dev.portfolio.internal.server.store;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.stream.IntStream;

/**
 * The exact difference between two points: the exclusive or of their values' bits. A whole point is its difference from
 * all zeros. Changes add up in any order, so two stored ones merge without the points that they lead to.
 *
 * <p>Stored, it is the number of values, the number that changed, the steps between their indices, and then the first
 * bytes of all their words, the second bytes and so on, deflated. A value that moved little has zeros in its first
 * bytes, and those then stand together.
 */
final class PointChange {
    private static final int SEVEN_BITS = 0x7F;
    private static final int MORE = 0x80;

    private long[] words = new long[0];

    /** Returns the change that leads from all zeros to a point. */
    static PointChange to(double[] point) {
        return new PointChange().add(point);
    }

    PointChange add(double[] point) {
        requireSize(point.length);
        for (int j = 0; j < point.length; j++) {
            words[j] ^= Double.doubleToRawLongBits(point[j]);
        }
        return this;
    }

    PointChange addPacked(byte[] packed) throws SQLException {
        ByteBuffer in = ByteBuffer.wrap(Blobs.unpack(packed));
        requireSize(readCount(in));
        int[] changed = new int[readCount(in)];
        for (int k = 0, j = 0; k < changed.length; k++) {
            j += readCount(in);
            changed[k] = j;
        }
        for (int shift = Long.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
            for (int j : changed) {
                words[j] ^= Byte.toUnsignedLong(in.get()) << shift;
            }
        }
        return this;
    }

    /** Returns where this change leads from all zeros. */
    double[] point() {
        double[] point = new double[words.length];
        for (int j = 0; j < point.length; j++) {
            point[j] = Double.longBitsToDouble(words[j]);
        }
        return point;
    }

    byte[] pack() {
        int[] changed =
                IntStream.range(0, words.length).filter(j -> words[j] != 0).toArray();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        writeCount(words.length, out);
        writeCount(changed.length, out);
        for (int k = 0; k < changed.length; k++) {
            writeCount(changed[k] - (k == 0 ? 0 : changed[k - 1]), out);
        }
        byte[] plane = new byte[changed.length];
        for (int shift = Long.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
            for (int k = 0; k < changed.length; k++) {
                plane[k] = (byte) (words[changed[k]] >>> shift);
            }
            out.writeBytes(plane);
        }
        return Blobs.pack(out.toByteArray());
    }

    private void requireSize(int values) {
        if (words.length == 0) {
            words = new long[values];
        } else if (words.length != values) {
            throw new IllegalArgumentException("A change of " + values + " values among those of " + words.length);
        }
    }

    private static void writeCount(int count, ByteArrayOutputStream out) {
        int rest = count;
        for (; rest > SEVEN_BITS; rest >>>= 7) {
            out.write((rest & SEVEN_BITS) | MORE);
        }
        out.write(rest);
    }

    private static int readCount(ByteBuffer in) {
        int count = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = in.get();
            count |= (next & SEVEN_BITS) << shift;
            if ((next & MORE) == 0) {
                return count;
            }
        }
    }
}
