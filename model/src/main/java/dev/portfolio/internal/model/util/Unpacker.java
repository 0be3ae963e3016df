package dev.portfolio.internal.model.util;

import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Reads what a {@link Packer} wrote. */
public final class Unpacker {
    private static final int[] NO_INDICES = {};
    private static final double[] NO_NUMBERS = {};

    /** A worker seldom asks for a name, and a string for each would take three times the room. */
    private static final class Texts extends AbstractList<String> {
        private final String joined;
        private final int[] ends;

        Texts(String joined, int[] ends) {
            this.joined = joined;
            this.ends = ends;
        }

        @Override
        public String get(int k) {
            return joined.substring(k == 0 ? 0 : ends[k - 1], ends[k]);
        }

        @Override
        public int size() {
            return ends.length;
        }
    }

    private final byte[] bytes;
    private int at;

    public Unpacker(byte[] bytes) {
        this.bytes = bytes;
    }

    public int count() {
        int value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes[at++];
            value |= (next & 0x7F) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }

    public <E extends Enum<E>> E tag(E[] values) {
        return values[count()];
    }

    public boolean flag() {
        return count() != 0;
    }

    public double number() {
        int first = count();
        return switch (first) {
            case Packer.BITS_FOLLOW -> Double.longBitsToDouble(bits());
            case Packer.INFINITY -> Double.POSITIVE_INFINITY;
            case Packer.MINUS_INFINITY -> Double.NEGATIVE_INFINITY;
            case Packer.NOT_A_NUMBER -> Double.NaN;
            default -> unfolded(first - Packer.WHOLE);
        };
    }

    public double[] numbers() {
        int length = count();
        double[] values = length == 0 ? NO_NUMBERS : new double[length];
        for (int k = 0; k < length; k++) {
            values[k] = number();
        }
        return values;
    }

    public int[] indices() {
        int length = count();
        int[] values = length == 0 ? NO_INDICES : new int[length];
        int last = 0;
        for (int k = 0; k < length; k++) {
            last += unfolded(count());
            values[k] = last;
        }
        return values;
    }

    public boolean[] flags() {
        boolean[] values = new boolean[count()];
        for (int k = 0; k < values.length; k++) {
            values[k] = flag();
        }
        return values;
    }

    public List<String> texts() {
        int[] ends = indices();
        int length = count();
        at += length;
        return new Texts(new String(bytes, at - length, length, StandardCharsets.UTF_8), ends);
    }

    public <T> List<T> list(Supplier<T> read) {
        int length = count();
        List<T> values = new ArrayList<>(length);
        while (values.size() < length) {
            values.add(read.get());
        }
        return List.copyOf(values);
    }

    private long bits() {
        long bits = 0;
        for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
            bits |= (bytes[at++] & 0xFFL) << shift;
        }
        return bits;
    }

    private static int unfolded(int count) {
        return (count >>> 1) ^ -(count & 1);
    }
}
