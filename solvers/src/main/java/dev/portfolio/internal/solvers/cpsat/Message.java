package dev.portfolio.internal.solvers.cpsat;

import java.util.Arrays;

/**
 * A protocol buffer, written field by field. OR-Tools' generated classes take half a second to load, so only their field numbers are
 * used, which the compiler copies.
 */
final class Message {
    private static final int VARINT = 0;
    private static final int FIXED_64 = 1;
    private static final int DELIMITED = 2;

    private byte[] bytes = new byte[32];
    private int size;

    Message add(int field, long value) {
        return varint(field << 3 | VARINT).varint(value);
    }

    Message addDouble(int field, double value) {
        varint(field << 3 | FIXED_64);
        for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
            put((int) (Double.doubleToLongBits(value) >>> shift));
        }
        return this;
    }

    Message addAll(int field, long... values) {
        Message packed = new Message();
        for (long value : values) {
            packed.varint(value);
        }
        return add(field, packed);
    }

    Message add(int field, Message inner) {
        return varint(field << 3 | DELIMITED).varint(inner.size).merge(inner);
    }

    /** Takes over the fields of another message of the same type. */
    Message merge(Message other) {
        reserve(other.size);
        System.arraycopy(other.bytes, 0, bytes, size, other.size);
        size += other.size;
        return this;
    }

    byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    private Message varint(long value) {
        long rest = value;
        while ((rest & ~0x7FL) != 0) {
            put((int) (rest | 0x80));
            rest >>>= 7;
        }
        put((int) rest);
        return this;
    }

    private void put(int value) {
        reserve(1);
        bytes[size++] = (byte) value;
    }

    private void reserve(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (size + more));
        }
    }
}
