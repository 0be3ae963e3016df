package dev.portfolio.internal.worker.wire;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.OptionalLong;

/** Builds the bytes of one message. {@link FrameReader} is its mirror. */
final class FrameWriter {
    /** Room for the small fields after a large array, which would otherwise double the buffer. */
    private static final int SPARE_BYTES = 256;

    private ByteBuffer buffer = ByteBuffer.allocate(SPARE_BYTES);

    FrameWriter tag(Enum<?> tag) {
        return text(tag.name());
    }

    FrameWriter flag(boolean value) {
        room(1).put((byte) (value ? 1 : 0));
        return this;
    }

    FrameWriter count(int value) {
        room(Integer.BYTES).putInt(value);
        return this;
    }

    FrameWriter whole(long value) {
        room(Long.BYTES).putLong(value);
        return this;
    }

    FrameWriter optional(OptionalLong value) {
        return flag(value.isPresent()).whole(value.orElse(0));
    }

    FrameWriter number(double value) {
        room(Double.BYTES).putDouble(value);
        return this;
    }

    FrameWriter text(String value) {
        return bytes(value.getBytes(StandardCharsets.UTF_8));
    }

    FrameWriter bytes(byte[] values) {
        count(values.length).room(values.length).put(values);
        return this;
    }

    FrameWriter indices(int[] values) {
        int size = Math.multiplyExact(values.length, Integer.BYTES);
        count(values.length).room(size).asIntBuffer().put(values);
        buffer.position(buffer.position() + size);
        return this;
    }

    FrameWriter numbers(double[] values) {
        int size = Math.multiplyExact(values.length, Double.BYTES);
        count(values.length).room(size).asDoubleBuffer().put(values);
        buffer.position(buffer.position() + size);
        return this;
    }

    byte[] toBytes() {
        return Arrays.copyOf(buffer.array(), buffer.position());
    }

    private ByteBuffer room(int size) {
        if (buffer.remaining() < size) {
            long wanted = Math.max(2L * buffer.capacity(), buffer.capacity() + (long) size + SPARE_BYTES);
            buffer = ByteBuffer.allocate((int) Math.min(wanted, Integer.MAX_VALUE - 8))
                    .put(buffer.flip());
        }
        return buffer;
    }
}
