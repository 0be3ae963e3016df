package dev.portfolio.internal.model.util;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Writes the numbers of a model compactly: most are small whole ones, which take a byte or two. {@link Unpacker} is its mirror. Only
 * the same build reads the bytes, so they are never stored.
 */
public final class Packer {
    // The first of a number's counts: one of these, or else a whole number above them.
    static final int BITS_FOLLOW = 0;
    static final int INFINITY = 1;
    static final int MINUS_INFINITY = 2;
    static final int NOT_A_NUMBER = 3;
    static final int WHOLE = 4;

    /** A whole number up to this size is written as a count. */
    private static final int LARGEST_WHOLE = 1 << 28;

    private byte[] bytes = new byte[1 << 12];
    private int size;

    /** Writes a number that is not negative, seven bits to a byte. */
    public Packer count(int value) {
        room(5);
        int rest = value;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            bytes[size++] = (byte) (rest | 0x80);
        }
        bytes[size++] = (byte) rest;
        return this;
    }

    @SuppressWarnings("EnumOrdinal") // Both ends are the same build.
    public Packer tag(Enum<?> value) {
        return count(value.ordinal());
    }

    public Packer flag(boolean value) {
        return count(value ? 1 : 0);
    }

    /** The sign of a zero is kept. */
    public Packer number(double value) {
        int whole = (int) value;
        long bits = Double.doubleToRawLongBits(value);
        if (Math.abs(value) <= LARGEST_WHOLE && Double.doubleToRawLongBits(whole) == bits) {
            return count(WHOLE + folded(whole));
        } else if (!Double.isFinite(value)) {
            return count(value > 0 ? INFINITY : value < 0 ? MINUS_INFINITY : NOT_A_NUMBER);
        }
        count(BITS_FOLLOW).room(Long.BYTES);
        for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
            bytes[size++] = (byte) (bits >>> shift);
        }
        return this;
    }

    public Packer numbers(double[] values) {
        count(values.length);
        for (double value : values) {
            number(value);
        }
        return this;
    }

    /** Writes each as its difference from the one before. */
    public Packer indices(int[] values) {
        count(values.length);
        int last = 0;
        for (int value : values) {
            count(folded(value - last));
            last = value;
        }
        return this;
    }

    public Packer flags(boolean[] values) {
        count(values.length);
        for (boolean value : values) {
            flag(value);
        }
        return this;
    }

    public Packer texts(List<String> values) {
        int[] ends = new int[values.size()];
        Arrays.setAll(ends, k -> (k == 0 ? 0 : ends[k - 1]) + values.get(k).length());
        byte[] joined = String.join("", values).getBytes(StandardCharsets.UTF_8);
        indices(ends).count(joined.length).room(joined.length);
        System.arraycopy(joined, 0, bytes, size, joined.length);
        size += joined.length;
        return this;
    }

    public <T> Packer list(List<T> values, Consumer<T> write) {
        count(values.size());
        values.forEach(write);
        return this;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    /** Counts 0, -1, 1, -2 and so on. */
    private static int folded(int value) {
        return (value << 1) ^ (value >> 31);
    }

    private void room(int more) {
        if (bytes.length - size < more) {
            bytes = Arrays.copyOf(bytes, Math.addExact(size + size / 2, more));
        }
    }
}
