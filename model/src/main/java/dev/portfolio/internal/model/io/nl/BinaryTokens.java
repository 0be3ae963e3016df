package dev.portfolio.internal.model.io.nl;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Tokens in the binary formats {@code b}, {@code z} and {@code h}, which differ in the widths of their integers. */
final class BinaryTokens extends Tokens {
    private final boolean bigEndian;
    private final int integerWidth;
    private final int opcodeWidth;

    BinaryTokens(String file, byte[] bytes, int at, char format, boolean bigEndian) {
        super(file, bytes, at);
        this.bigEndian = bigEndian;
        integerWidth = format == 'h' ? Long.BYTES : Integer.BYTES;
        opcodeWidth = format == 'b' ? Integer.BYTES : Short.BYTES;
    }

    @Override
    boolean atEnd() {
        return at == bytes.length;
    }

    @Override
    long integer() {
        return signed(integerWidth);
    }

    @Override
    long opcode() {
        return signed(opcodeWidth);
    }

    @Override
    double integerConstant(int width) {
        return (double) signed(width);
    }

    @Override
    double real() {
        return Double.longBitsToDouble(signed(Double.BYTES));
    }

    @Override
    String name() {
        long length = signed(Integer.BYTES);
        if (length < 0 || length > bytes.length - at) {
            throw truncated("a text of " + length + " bytes was announced");
        }
        at += (int) length;
        return new String(bytes, at - (int) length, (int) length, UTF_8);
    }

    @Override
    void endLine() {}

    @Override
    String place() {
        return "byte " + mark;
    }

    private long signed(int width) {
        mark = at;
        if (width > bytes.length - at) {
            throw truncated("a number was expected");
        }
        long value = bytes[bigEndian ? at : at + width - 1];
        for (int k = 1; k < width; k++) {
            value = (value << 8) | (bytes[bigEndian ? at + k : at + width - 1 - k] & 0xFF);
        }
        at += width;
        return value;
    }
}
