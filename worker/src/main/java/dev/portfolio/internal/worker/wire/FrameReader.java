package dev.portfolio.internal.worker.wire;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.OptionalLong;

/** Reads what a {@link FrameWriter} wrote. */
final class FrameReader {
    private final ByteBuffer buffer;

    FrameReader(byte[] frame) {
        buffer = ByteBuffer.wrap(frame);
    }

    <E extends Enum<E>> E tag(Class<E> type) {
        return Enum.valueOf(type, text());
    }

    boolean flag() {
        return buffer.get() != 0;
    }

    int count() {
        return buffer.getInt();
    }

    long whole() {
        return buffer.getLong();
    }

    OptionalLong optional() {
        boolean present = flag();
        long value = whole();
        return present ? OptionalLong.of(value) : OptionalLong.empty();
    }

    double number() {
        return buffer.getDouble();
    }

    String text() {
        return new String(bytes(), StandardCharsets.UTF_8);
    }

    byte[] bytes() {
        byte[] values = new byte[length(1)];
        buffer.get(values);
        return values;
    }

    int[] indices() {
        int[] values = new int[length(Integer.BYTES)];
        buffer.asIntBuffer().get(values);
        buffer.position(buffer.position() + values.length * Integer.BYTES);
        return values;
    }

    double[] numbers() {
        double[] values = new double[length(Double.BYTES)];
        buffer.asDoubleBuffer().get(values);
        buffer.position(buffer.position() + values.length * Double.BYTES);
        return values;
    }

    private int length(int itemBytes) {
        int length = count();
        if (length > buffer.remaining() / itemBytes) {
            throw new IllegalArgumentException("A message claims more items than it holds");
        }
        return length;
    }
}
